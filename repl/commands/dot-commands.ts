// The dot commands, for the terminal and for piped input alike.
import { homedir } from 'node:os';
import { ambient, LegworkError, printableLine, readBytes, savedLines } from '../../src/core/index.js';
import type { Dialogue } from '../../src/sockets/index.js';
import { helpOn, listed } from '../display/help.js';
import { styled } from '../display/screen.js';
import { show } from '../display/show.js';
import type { Input } from '../evaluate/entry-log.js';
import type { ReplSession } from '../evaluate/repl-session.js';
import { saveSession } from '../save/save-session.js';
import { SHEBANG } from '../save/saved-script.js';
import { isCommand } from '../syntax/entry.js';

/** What the terminal and the pipe each do in their own way. */
export interface Frontend {
  session: ReplSession;
  /** Writes a line to stderr. */
  remark(text: string): void;
  /** Holds the dialogue that `open` opens, with the user or with the next lines of input. */
  talk(open: () => Promise<Dialogue>): Promise<void>;
  exit(): void;
}

interface DotCommand {
  usage: string;
  summary: string;
  run(argument: string, frontend: Frontend): unknown;
}

const say = (text: string) => process.stdout.write(`${text}\n`);
const usage = (name: string) => new LegworkError('BAD_INPUT', `Type .${name} ${COMMANDS[name]?.usage}`);

/** Evaluates code and prints its result. */
async function evaluate(input: Input, { session, remark }: Frontend): Promise<void> {
  const result = await session.evaluate(input);
  if (result) return void say(await show(result.value));
  // Typed alone, such a variable is awaited and looks like its value, yet it has none of that value's properties.
  const name = session.log.entries.at(-1)?.held.find(({ path }) => path.length === 0)?.variable;
  if (name && process.stdout.isTTY)
    remark(styled('dim', `${name} is a promise; await gives its value`, process.stderr));
}

function fileIn(argument: string, command: string): string {
  if (!argument) throw usage(command);
  return argument.replace(/^(['"])(.*)\1$/, '$2').replace(/^~(?=\/)/, homedir());
}

async function load(argument: string, frontend: Frontend): Promise<void> {
  const file = fileIn(argument, 'load');
  const lines = await savedLines(await readBytes(file));
  // A saved script ends by leaving, which is not what loading it is for.
  const leaves = (line: string) => lines[0] === SHEBANG && /^await (globalThis\.)?exit\(\);$/.test(line);
  await evaluate({ text: lines.map((line) => (leaves(line) ? '' : line)).join('\n'), file }, frontend);
}

function trace(argument: string, { session, remark }: Frontend): void {
  if (!/^(on|off)?$/.test(argument)) throw usage('trace');
  const tracer = (line: string) =>
    remark(styled('dim', printableLine(session.knownSecrets.maskKnown(line)), process.stderr));
  if (argument) ambient.trace = argument === 'on' ? tracer : undefined;
  remark(`Tracing is ${ambient.trace ? 'on' : 'off'}`);
}

function talk(argument: string, frontend: Frontend): Promise<void> {
  const open = async () => {
    const words = argument.replace(/(^| )--tls(?= |$)/, '').trim();
    const [, address, file] = /^([^\s-]\S*)(?: +--ca[ =]+(.+))?$/.exec(words) ?? [];
    if (!address) throw usage('talk');
    const ca = file && (await readBytes(fileIn(file, 'talk')));
    const { connect } = await import('../../src/sockets/index.js');
    return connect(address, { tls: ca ? { ca } : words !== argument });
  };
  return frontend.session.cancellable(() => frontend.talk(open));
}

/** These are node:repl's own. */
const EDITOR_COMMANDS: [string, string][] = [
  ['.editor', 'type a block, ended by Ctrl-D'],
  ['.break', 'abandon unfinished input'],
];

function help(argument: string): void {
  const row = (name: string): [string, string] => [`.${name} ${COMMANDS[name]?.usage}`, `${COMMANDS[name]?.summary}`];
  const command = argument.replace(/^\./, '');
  if (COMMAND_NAMES.includes(command)) return void say(listed([row(command)]));
  if (argument) return void say(helpOn(argument));
  const rows = [...COMMAND_NAMES.map(row), ...(process.stdout.isTTY ? EDITOR_COMMANDS : [])];
  say(`${helpOn('')}\n\n${styled('bold', 'Commands')}\n${listed(rows)}\n`);
  say('Promises are awaited for you. _ is the last result and _error the last error.');
  say('Tab completes, Ctrl-R searches the history, Ctrl-C cancels and Ctrl-D leaves.');
}

const COMMANDS: Record<string, DotCommand> = {
  help: { usage: '[TOPIC]', summary: 'explain a topic or a name', run: help },
  trace: { usage: 'on|off', summary: 'show HTTP and socket traffic', run: trace },
  talk: { usage: 'HOST:PORT [--tls] [--ca FILE]', summary: 'talk to a server, until .exit', run: talk },
  save: {
    usage: 'FILE',
    summary: 'keep the lines that worked as a script',
    run: (argument, { session, remark }) => saveSession(session, fileIn(argument, 'save'), remark),
  },
  load: { usage: 'FILE', summary: 'run a file, keeping its variables', run: load },
  exit: { usage: '', summary: 'close what is open and leave', run: (_, { exit }) => exit() },
};

export const COMMAND_NAMES = Object.keys(COMMANDS);

/** Carries out one entry: a dot command or code. */
export async function perform(input: Input, frontend: Frontend): Promise<void> {
  // What a newcomer types first. The functions themselves would say nothing.
  const word = input.text.trim();
  if (/^(help|exit)$/.test(word) && !frontend.session.hasSet(word)) return perform({ text: `.${word}` }, frontend);
  if (!isCommand(word)) return evaluate(input, frontend);
  const [, name = '', argument = ''] = /^\.(\S+)\s*(.*)$/s.exec(word) ?? [];
  if (!COMMAND_NAMES.includes(name))
    throw new LegworkError('BAD_INPUT', `There is no command .${name}; .help lists them`);
  await COMMANDS[name]?.run(argument, frontend);
}
