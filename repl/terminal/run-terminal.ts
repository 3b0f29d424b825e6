import { clearScreenDown, moveCursor } from 'node:readline';
import { Recoverable } from 'node:repl';
import { codeOf } from '../../src/core/index.js';
import { COMMAND_NAMES, type Frontend, perform } from '../commands/dot-commands.js';
import { styled } from '../display/screen.js';
import { errorLine } from '../display/show.js';
import { describeLine } from '../evaluate/describe-line.js';
import type { ErrorOrigin, Input } from '../evaluate/entry-log.js';
import { ReplSession } from '../evaluate/repl-session.js';
import type { ReplOptions } from '../scope/host.js';
import { entryWork, leave, runtime } from '../scope/runtime.js';
import { setVariable } from '../scope/variables.js';
import { withoutPrompted } from '../secrets/known-secrets.js';
import { needsMore } from '../syntax/entry.js';
import { talkOnTerminal } from '../talk/talk-terminal.js';
import { complete } from './complete.js';
import { History } from './history.js';
import { interruptibly } from './interruptibly.js';
import type { Prompt } from './prompt.js';

/** An entry, and what brings the prompt back after it. */
interface SubmittedEntry {
  text: string;
  done(): void;
}

/** The REPL on a terminal. */
class Terminal implements Frontend {
  readonly session: ReplSession;
  readonly #prompt: Prompt;
  readonly #history: History;
  #handOver: ((submitted: SubmittedEntry | undefined) => void) | undefined;
  #atPrompt = true;
  #leaving = false;

  constructor(prompt: Prompt, session: ReplSession) {
    this.session = session;
    this.#prompt = prompt;
    this.#history = new History(session.knownSecrets, (message) => this.remark(`warning: ${message}`));
    const { server, keyboard, completion, hooks } = prompt;
    session.guard = interruptibly;
    keyboard.onInterrupt = () => session.cancel();
    runtime.pollKeyboard = () => keyboard.poll();
    completion.complete = complete;
    hooks.mask = withoutPrompted;
    hooks.evaluate = (typed, done) => {
      // Node.js 24 joins the lines of an entry with carriage returns.
      const code = typed.replace(/\r\n?/g, '\n');
      if (needsMore(code, keyboard.pending, COMMAND_NAMES)) done(new Recoverable(new SyntaxError('Unfinished input')));
      else this.#begin({ text: code, done: () => done(null) });
    };
    for (const name of COMMAND_NAMES) {
      server.defineCommand(name, (rest) =>
        this.#begin({ text: `.${name} ${rest}`, done: () => server.displayPrompt() }),
      );
    }
    server.on('exit', this.exit);
    process.stdin.on('end', this.exit).on('error', this.exit);
    process.on('SIGINT', () => session.cancel());
    process.on('SIGTERM', () => leave(143)).on('SIGHUP', () => leave(129));
    process.on('uncaughtException', (error) => this.#stray(error));
    process.on('unhandledRejection', (error, promise) => this.#stray(error, promise));
  }

  #begin(submitted: SubmittedEntry | undefined): void {
    const handOver = this.#handOver;
    this.#handOver = undefined;
    this.#atPrompt = false;
    this.#prompt.keyboard.hold();
    handOver?.(submitted);
  }

  readonly exit = (): void => {
    this.#leaving = true;
    this.session.cancel();
    this.#begin(undefined);
  };

  /** A line that comes while the user is typing goes above the prompt. */
  readonly remark = (text: string): void => {
    const { server, completion } = this.#prompt;
    if (!this.#atPrompt) return void process.stderr.write(`${text}\n`);
    completion.eraseHint();
    const { rows } = server.getCursorPos();
    moveCursor(process.stdout, -process.stdout.columns, -rows);
    clearScreenDown(process.stdout);
    process.stderr.write(`${text}\n${'\n'.repeat(rows)}`);
    server.prompt(true);
  };

  readonly talk: Frontend['talk'] = async (open) => talkOnTerminal(await open(), this.#prompt.keyboard.lend());

  #report(error: unknown, origin: ErrorOrigin | undefined, lead = ''): void {
    const { knownSecrets } = this.session;
    setVariable('_error', error);
    const place = origin ? `\n${styled('dim', `  at ${describeLine(origin, knownSecrets)}`, process.stderr)}` : '';
    this.remark(styled('red', lead + knownSecrets.maskKnown(errorLine(error)), process.stderr) + place);
  }

  #reportFailed(error: unknown, input: Input): void {
    const origin = this.session.originOf(error);
    const isLineAbove = origin?.input === input && !input.text.trim().includes('\n');
    this.#report(error, isLineAbove || codeOf(error) === 'ABORTED' ? undefined : origin);
  }

  #stray(error: unknown, promise?: object): void {
    // What Ctrl-C ended has been reported once already.
    const wasCancelled = codeOf(error) === 'ABORTED' && entryWork.getStore()?.controller.signal.aborted;
    if (wasCancelled || this.#leaving) return;
    this.#report(error, this.session.log.originOfStray(error, promise), 'In the background: ');
  }

  /** Entries run from this loop and not in node:repl's callback, whose domain would take over their late errors. */
  async run(): Promise<void> {
    const { server, keyboard } = this.#prompt;
    (server as unknown as { history: string[] }).history.push(...(await this.#history.load()));
    let submitted: SubmittedEntry | undefined;
    while (!this.#leaving) {
      const next = new Promise<SubmittedEntry | undefined>((resolve) => {
        this.#handOver = resolve;
      });
      this.#atPrompt = true;
      submitted?.done();
      keyboard.release();
      submitted = await next;
      if (!submitted) break;
      const written = this.#history.add(submitted.text);
      const input = { text: submitted.text };
      await perform(input, this).catch((error: unknown) => this.#reportFailed(error, input));
      await written;
      await this.#history.scrub();
    }
  }
}

/** Runs the REPL behind a prompt that is already showing, until the user leaves. */
export async function runTerminal(prompt: Prompt, options: ReplOptions): Promise<never> {
  await new Terminal(prompt, await ReplSession.start(options)).run();
  return leave(process.exitCode);
}
