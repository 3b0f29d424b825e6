// Definitions for the service managers of macOS and Windows.
import { LegworkError } from '../core/index.js';
import type { CheckedDefinition } from './checked-definition.js';

const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

function xml(text: string): string {
  if (/[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]/.test(text)) {
    throw new LegworkError('BAD_INPUT', 'XML cannot hold a control character; put the command in a script');
  }
  return text.replace(/[&<>"\t\n\r]/g, (character) => ENTITIES[character] ?? `&#${character.charCodeAt(0)};`);
}

const indented = (lines: string[]) => lines.map((line) => `  ${line}`);
const block = (tag: string, lines: string[]) => [`<${tag}>`, ...indented(lines), `</${tag}>`];
const string = (text: string) => `<string>${xml(text)}</string>`;
const entry = (key: string, ...value: string[]) => [`<key>${xml(key)}</key>`, ...value];

/** See launchd.plist(5). */
export function launchdPlist({ name, program, args, cwd, env, runAs, stopSeconds }: CheckedDefinition): string {
  const variables = env.flatMap(([key, value]) => entry(key, string(value)));
  const settings = [
    ...entry('Label', string(name)),
    ...entry('ProgramArguments', ...block('array', [program, ...args].map(string))),
    ...entry('WorkingDirectory', string(cwd)),
    ...(env.length > 0 ? entry('EnvironmentVariables', ...block('dict', variables)) : []),
    ...(runAs ? entry('UserName', string(runAs)) : []),
    ...entry('RunAtLoad', '<true/>'),
    ...entry('KeepAlive', ...block('dict', entry('SuccessfulExit', '<false/>'))),
    ...entry('ExitTimeOut', `<integer>${stopSeconds}</integer>`),
  ];
  const type = '<!DOCTYPE plist PUBLIC "-//Apple//DTD PLIST 1.0//EN" "http://www.apple.com/DTDs/PropertyList-1.0.dtd">';
  return [DECLARATION, type, '<plist version="1.0">', ...block('dict', settings), '</plist>', ''].join('\n');
}

/** As the C runtime of Windows splits a command line: backslashes are special only before a quote. */
function windowsWord(word: string): string {
  if (/^[^\s"]+$/.test(word)) return word;
  const escaped = word.replace(/\\+(?:"|$)?|"/g, (run, at: number) => {
    if (run.endsWith('"')) return `${run.slice(0, -1).repeat(2)}\\"`;
    return at + run.length === word.length ? run + run : run;
  });
  return `"${escaped}"`;
}

/** WinSW expands `%NAME%` everywhere and has no escape for it, so a percent sign comes from a variable of its own. */
export function winswDefinition({
  name,
  description,
  program,
  args,
  cwd,
  env,
  runAs,
  stopSeconds,
}: CheckedDefinition): string {
  if (runAs) throw new LegworkError('BAD_INPUT', 'For WinSW, choose the account in the Services console');
  const literal = (text: string) => xml(/%.*%/s.test(text) ? text.replaceAll('%', '%LEGWORK_PERCENT%') : text);
  const settings = [
    `<id>${name}</id>`,
    `<name>${name}</name>`,
    `<description>${literal(description)}</description>`,
    ...env.map(([key, value]) => `<env name="${key}" value="${literal(value)}"/>`),
    `<executable>${literal(program)}</executable>`,
    `<arguments>${literal(args.map(windowsWord).join(' '))}</arguments>`,
    `<workingdirectory>${literal(cwd)}</workingdirectory>`,
    '<startmode>Automatic</startmode>',
    '<onfailure action="restart" delay="10 sec"/>',
    `<stoptimeout>${stopSeconds} sec</stoptimeout>`,
  ];
  if (settings.some((line) => line.includes('%LEGWORK_PERCENT%')))
    settings.unshift('<env name="LEGWORK_PERCENT" value="%"/>');
  return [DECLARATION, ...block('service', settings), ''].join('\n');
}
