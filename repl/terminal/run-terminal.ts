import { clearScreenDown, moveCursor } from 'node:readline';
import { Recoverable } from 'node:repl';
import { codeOf } from '../../src/core/index.js';
import { COMMAND_NAMES, type Frontend, perform } from '../commands/dot-commands.js';
import { styled } from '../display/screen.js';
import { errorLine } from '../display/show.js';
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
  #take: ((turn: SubmittedEntry | undefined) => void) | undefined;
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
    process.on('unhandledRejection', (error) => this.#stray(error)).on('rejectionHandled', () => {});
  }

  #begin(turn: SubmittedEntry | undefined): void {
    const take = this.#take;
    this.#take = undefined;
    this.#atPrompt = false;
    this.#prompt.keyboard.hold();
    take?.(turn);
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

  #report(error: unknown, lead = ''): void {
    setVariable('_error', error);
    this.remark(styled('red', lead + this.session.knownSecrets.maskKnown(errorLine(error)), process.stderr));
  }

  #stray(error: unknown): void {
    // What Ctrl-C ended has been reported once already.
    const wasCancelled = codeOf(error) === 'ABORTED' && entryWork.getStore()?.controller.signal.aborted;
    if (!wasCancelled && !this.#leaving) this.#report(error, 'In the background: ');
  }

  /** Entries run from this loop and not in node:repl's callback, whose domain would take over their late errors. */
  async run(): Promise<void> {
    const { server, keyboard } = this.#prompt;
    (server as unknown as { history: string[] }).history.push(...(await this.#history.load()));
    let turn: SubmittedEntry | undefined;
    while (!this.#leaving) {
      const next = new Promise<SubmittedEntry | undefined>((resolve) => {
        this.#take = resolve;
      });
      this.#atPrompt = true;
      turn?.done();
      keyboard.release();
      turn = await next;
      if (!turn) break;
      const written = this.#history.add(turn.text);
      await perform(turn.text, this).catch((error: unknown) => this.#report(error));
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
