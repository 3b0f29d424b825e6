// Quoting follows systemd.syntax(7) and "Command lines" in systemd.service(5).
import { dirname, resolve } from 'node:path';
import { LegworkError } from '../core/index.js';
import type { CheckedDefinition } from './checked-definition.js';

/** The first line of a unit. Only units that have it are ever replaced or removed. */
export const UNIT_MARK = '# Written by legwork service, format 1';

const SYSTEM_PATH = ['/usr/local/sbin', '/usr/local/bin', '/usr/sbin', '/usr/bin', '/sbin', '/bin'];

/** SIGHUP ends a process that has no handler for it. It is the lowest bit of the mask of handled signals in proc(5). */
const RELOAD_SCRIPT = [
  "if grep -q '^SigCgt:.*[13579bdf]$' /proc/$MAINPID/status",
  'then kill -HUP $MAINPID',
  "else echo 'Not reloaded: the job has no handler for SIGHUP' >&2",
  'exit 1',
  'fi',
].join('; ');

const withoutSpecifiers = (text: string) => text.replaceAll('%', '%%');

function quoted(text: string): string {
  if (/^[\w/.,:=+@-]+$/.test(text)) return text;
  const hex = (character: string) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  return `"${withoutSpecifiers(text)
    .replace(/["\\]/g, '\\$&')
    .replace(/[\x00-\x1f\x7f]/g, hex)}"`;
}

const argument = (word: string) => quoted(word.replaceAll('$', () => '$$'));

/** For a setting that takes the rest of its line as it stands, and so has no escapes. */
function bare(what: string, text: string): string {
  if (text === text.trim() && !/[\x00-\x1f\x7f]|\\$/.test(text)) return withoutSpecifiers(text);
  const rule = 'one line, with no space at either end and no backslash at its end';
  throw new LegworkError('BAD_INPUT', `For systemd, ${what} must be ${rule}`);
}

function commandLine({ program, args, cwd }: CheckedDefinition): string {
  const path = program.includes('/') ? resolve(cwd, program) : program;
  // systemd refuses some characters in the name of a program, and reads others before it as flags.
  const needsShell = /["'\\$\x00-\x1f\x7f]|^[-@:+!|]/.test(path);
  const words = [...(needsShell ? ['/bin/sh', '-c', 'exec "$@"', 'sh'] : []), path, ...args];
  return words.map(argument).join(' ');
}

export function systemdUnit(definition: CheckedDefinition): string {
  const { scope, description, cwd, runAs, stopSeconds } = definition;
  const isSystem = scope === 'system';
  // So that a script beginning `#!/usr/bin/env node` finds a Node.js that is not installed for the whole machine.
  const node = dirname(process.execPath);
  const path: [string, string][] = SYSTEM_PATH.includes(node) ? [] : [['PATH', [node, ...SYSTEM_PATH].join(':')]];
  return [
    UNIT_MARK,
    '[Unit]',
    `Description=${bare('the description', description)}`,
    ...(isSystem ? ['Wants=network-online.target', 'After=network-online.target'] : []),
    '',
    '[Service]',
    'Type=exec',
    `ExecStart=${commandLine(definition)}`,
    `ExecReload=${['/bin/sh', '-c', RELOAD_SCRIPT].map(argument).join(' ')}`,
    `WorkingDirectory=${bare('the folder', resolve(cwd))}`,
    ...[...new Map([...path, ...definition.env])].map(([key, value]) => `Environment=${quoted(`${key}=${value}`)}`),
    ...(runAs ? [`User=${runAs}`] : []),
    'Restart=on-failure',
    'RestartSec=10',
    '# systemd takes death by SIGHUP for a clean exit, and would leave the service down.',
    'RestartForceExitStatus=SIGHUP',
    '# Wrong usage, a refused login and a wrong configuration do not mend by trying again.',
    'RestartPreventExitStatus=64 77 78',
    `TimeoutStopSec=${stopSeconds}`,
    '# Lets runService report its state and ask for longer to stop.',
    'NotifyAccess=all',
    '',
    '[Install]',
    `WantedBy=${isSystem ? 'multi-user' : 'default'}.target`,
    '',
  ].join('\n');
}
