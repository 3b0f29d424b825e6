import { codeOf, exitStatus } from '../../src/core/index.js';
import { COMMAND_NAMES, type Frontend, perform } from '../commands/dot-commands.js';
import { errorLine } from '../display/show.js';
import { describeLine } from '../evaluate/describe-line.js';
import type { ErrorOrigin, Input } from '../evaluate/entry-log.js';
import { ReplSession } from '../evaluate/repl-session.js';
import type { ReplOptions } from '../scope/host.js';
import { leave } from '../scope/runtime.js';
import { setVariable } from '../scope/variables.js';
import { isCommand, needsMore } from '../syntax/entry.js';
import { talkPiped } from '../talk/talk-piped.js';
import { LineReader } from './line-reader.js';

async function nextEntry(lines: LineReader): Promise<string | undefined> {
  let text = await lines.next();
  while (text !== undefined && !isCommand(text) && needsMore(text, lines.following, COMMAND_NAMES)) {
    const line = await lines.next();
    if (line === undefined) break;
    text += `\n${line}`;
  }
  return text;
}

/** The lines up to `.exit`. They are all read first, so that none is taken for code if the server leaves early. */
async function linesToSend(lines: LineReader): Promise<string[]> {
  const taken: string[] = [];
  for (let line = await lines.next(); line !== undefined && line !== '.exit'; line = await lines.next()) {
    taken.push(`${line}\n`);
  }
  return taken;
}

/** Runs standard input an entry at a time. The exit status is that of the first to fail. */
export async function runPiped(options: ReplOptions): Promise<never> {
  const session = await ReplSession.start(options);
  const lines = new LineReader(process.stdin);
  let status: number | undefined;
  let leaving = false;
  const frontend: Frontend = {
    session,
    remark: (text) => process.stderr.write(`${text}\n`),
    async talk(open) {
      const input = await linesToSend(lines);
      await talkPiped(await open(), input);
    },
    exit() {
      leaving = true;
    },
  };
  const fail = (error: unknown, where: string) => {
    setVariable('_error', error);
    status ??= exitStatus(error, 1);
    process.exitCode = status;
    frontend.remark(`legwork: ${where}: ${session.knownSecrets.maskKnown(errorLine(error))}`);
  };
  const from = (origin?: ErrorOrigin) => (origin ? `, from ${describeLine(origin, session.knownSecrets)}` : '');
  const failEntry = (error: unknown, input: Input) => {
    const origin = session.originOf(error);
    if (origin?.input === input) fail(error, describeLine(origin, session.knownSecrets));
    else fail(error, `line ${input.firstLine}${from(origin)}`);
  };
  const stray = (error: unknown, promise?: object) =>
    fail(error, `in the background${from(session.log.originOfStray(error, promise))}`);
  process.on('uncaughtException', (error) => stray(error)).on('unhandledRejection', stray);
  process.on('beforeExit', () => session.cancel(new Error('This waits for a promise that nothing will settle')));
  process.stdout.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? status : 74));

  while (!leaving) {
    const first = lines.number + 1;
    const text = await nextEntry(lines).catch((error: unknown) => void fail(error, `from line ${first}`));
    if (text === undefined) break;
    session.knownSecrets.find(text);
    const input = { text, firstLine: first };
    await perform(input, frontend).catch((error: unknown) => failEntry(error, input));
  }
  // A rejection on the last line that nobody handles is reported only once the event loop turns.
  await new Promise(setImmediate);
  return leave(status ?? process.exitCode);
}
