import { runInThisContext } from 'node:vm';
import { ambient, codeOf, LegworkError } from '../../src/core/index.js';
import { loadNamedIn } from '../modules/library.js';
import { secret } from '../scope/helpers.js';
import type { ReplOptions } from '../scope/host.js';
import { type EntryWork, entryWork, hostLibrary } from '../scope/runtime.js';
import { declare, installScope, namesInScope, setVariable, variable } from '../scope/variables.js';
import { KnownSecrets, secretVariables } from '../secrets/known-secrets.js';
import { type Entry, parseEntry, setBy } from '../syntax/entry.js';
import { CodeError, containsAwait, isLoop } from '../syntax/parse.js';
import { compile } from './compile.js';
import { EntryLog, type ErrorOrigin, type Input, type LoggedEntry } from './entry-log.js';
import { type HeldPromise, promisesHeld } from './held-promises.js';

/** Milliseconds that a cancelled call has to fail in its own words, which say what it was doing. */
const CANCEL_TIME = 200;

const newWork = (): EntryWork => ({ controller: new AbortController(), opened: [], begun: [] });
const isThenable = (value: unknown) => typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';

/** Evaluates entries, and keeps a log of them. Its variables are globals, so a process has only one. */
export class ReplSession {
  readonly log = new EntryLog();
  readonly knownSecrets = new KnownSecrets();
  /** The names that were in scope before the first entry. */
  readonly builtIn: ReadonlySet<string>;
  hasDemo = false;
  /** Wraps the part of an entry that runs before its first wait, which only a real SIGINT can stop. */
  guard = (run: () => unknown) => run();
  readonly #namesSet = new Set<string>();
  #lastFailure: { error: unknown; origin: ErrorOrigin } | undefined;
  #underscoreIsTaken = false;
  #definedSpinner = false;
  #cancel: ((reason: Error) => void) | undefined;

  private constructor(options: ReplOptions) {
    hostLibrary();
    installScope(options, `${process.cwd()}/`);
    this.builtIn = new Set(namesInScope().filter((name) => !name.startsWith('_')));
  }

  static async start(options: ReplOptions): Promise<ReplSession> {
    const session = new ReplSession(options);
    if (options.demo) {
      const { site, mailbox, close } = await options.startDemo();
      ambient.open?.add({ [Symbol.asyncDispose]: async () => void (await close()) });
      setVariable('site', site);
      setVariable('mailbox', mailbox);
      session.hasDemo = true;
    }
    return session;
  }

  /** Whether an entry has given this variable a value. */
  hasSet(name: string): boolean {
    return this.#namesSet.has(name);
  }

  /** Cancels the work under way. */
  cancel(reason: Error = new LegworkError('ABORTED', 'Cancelled')): void {
    this.#cancel?.(reason);
  }

  /** Runs `start` so that `cancel` aborts the library's calls in it, and those of `others`, and stops waiting for it. */
  async cancellable<T>(start: () => Promise<T>, work = newWork(), others: EntryWork[] = []): Promise<T> {
    let timer: NodeJS.Timeout | undefined;
    const givenUp = new Promise<never>((_, reject) => {
      this.#cancel = (reason) => {
        for (const { controller } of [work, ...others]) controller.abort(reason);
        timer ??= setTimeout(reject, CANCEL_TIME, reason);
      };
    });
    try {
      return await Promise.race([entryWork.run(work, start), givenUp]);
    } finally {
      clearTimeout(timer);
      this.#cancel = undefined;
      work.opened = [];
    }
  }

  /** The line that made `evaluate` fail with this error. */
  originOf(error: unknown): ErrorOrigin | undefined {
    return this.#lastFailure?.error === error ? this.#lastFailure?.origin : undefined;
  }

  /** Runs one entry. The result is boxed, and absent where there is nothing to show. */
  async evaluate(input: Input): Promise<{ value: unknown } | undefined> {
    try {
      const entry = parseEntry(input.text);
      const secretIsHelper = variable('secret') === secret;
      const file = this.log.nextFile;
      const { script, sourceLines } = compile(entry, file, secretIsHelper);
      const outcome = { awaited: false, isLast: false, failed: false, held: [], set: setBy(entry) };
      const logged: LoggedEntry = { input, entry, secretIsHelper, sourceLines, work: newWork(), ...outcome };
      this.log.entries.push(logged);
      return await this.#run(logged, () => runInThisContext(script, { filename: file, displayErrors: false }));
    } catch (error) {
      const logged = this.log.entries.at(-1);
      const line = logged?.input === input && logged.awaited ? logged.entry.result?.loc?.start.line : undefined;
      const fallback = { input, line: error instanceof CodeError ? error.line : (line ?? 1) };
      this.#lastFailure = { error, origin: this.log.placeOf(error) ?? fallback };
      throw error;
    }
  }

  async #run(logged: LoggedEntry, run: () => unknown): Promise<{ value: unknown } | undefined> {
    const { entry, work, set } = logged;
    const { opened } = work;
    const declared = entry.declarations.flatMap(({ names }) => names);
    const undeclare = declare(declared, entry.assigned);
    const before = set.map(variable);
    // Cancelling a wait for an earlier entry's promise cancels that entry's work.
    const awaitable = this.#promisesNamedIn(logged).flatMap(({ promise }) => this.log.holderOf(promise)?.work ?? []);
    const start = async () => {
      await loadNamedIn(entry.code);
      work.controller.signal.throwIfAborted();
      const box = (await (this.#maySpin(entry) ? this.guard(run) : run())) as { value: unknown } | undefined;
      this.log.claim(logged, this.#promisesNamedIn(logged));
      const result = entry.result && box?.value;
      logged.awaited = isThenable(result);
      return result;
    };
    try {
      const value = await this.cancellable(start, work, awaitable);
      const shown = value !== undefined || /^(Identifier|Member|Chain)/.test(entry.result?.expression.type ?? '');
      this.#underscoreIsTaken ||= declared.includes('_');
      logged.isLast = shown && !this.#underscoreIsTaken;
      if (logged.isLast) {
        setVariable('_', value);
        this.log.claim(logged, promisesHeld('_', value));
      }
      for (const name of set) this.#namesSet.add(name);
      return shown ? { value } : undefined;
    } catch (error) {
      logged.failed = true;
      logged.set = set.filter((name, at) => !Object.is(variable(name), before[at]));
      // A dialogue that a cancelled entry put in no variable could never be closed.
      if (codeOf(error) === 'ABORTED' && logged.set.length === 0) {
        const { Dialogue } = await import('../../src/sockets/index.js');
        for (const thing of opened) if (thing instanceof Dialogue) thing.destroy();
      }
      undeclare();
      throw error;
    } finally {
      for (const name of secretVariables(entry)) this.knownSecrets.learn(variable(name));
    }
  }

  /** Whether the entry may run for long without waiting: by its own code, or by what earlier entries defined. */
  #maySpin(entry: Entry): boolean {
    const spinners = entry.nodes.filter(({ node }) => 'regex' in node || (isLoop(node) && !containsAwait(node)));
    const imports = entry.nodes.some(({ node }) => node.type.startsWith('Import'));
    this.#definedSpinner ||= imports || spinners.some(({ topLevel }) => !topLevel);
    return spinners.length > 0 || (this.#definedSpinner && entry.mentions.some(({ name }) => !this.builtIn.has(name)));
  }

  /** The promises in the session's own variables that an entry names. */
  #promisesNamedIn({ entry, set }: LoggedEntry): HeldPromise[] {
    const names = new Set(entry.mentions.map(({ name }) => name));
    const own = [...names].filter((name) => !this.builtIn.has(name) || this.hasSet(name) || set.includes(name));
    return own.flatMap((name) => promisesHeld(name, variable(name)));
  }
}
