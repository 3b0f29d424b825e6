import { types } from 'node:util';
import { runInThisContext } from 'node:vm';
import { ambient, codeOf, LegworkError } from '../../src/core/index.js';
import { loadNamedIn } from '../modules/library.js';
import { secret } from '../scope/helpers.js';
import type { ReplOptions } from '../scope/host.js';
import { type EntryWork, entryWork, hostLibrary } from '../scope/runtime.js';
import { declare, installScope, namesInScope, setVariable, variable } from '../scope/variables.js';
import { KnownSecrets, secretVariables } from '../secrets/known-secrets.js';
import { type Entry, parseEntry, setBy } from '../syntax/entry.js';
import { containsAwait, isLoop } from '../syntax/parse.js';
import { compile } from './compile.js';

/** An entry that succeeded. */
export interface KeptEntry {
  entry: Entry;
  /** Its result was a promise, which the session awaited. */
  awaited: boolean;
  /** Its result became `_`. */
  isLast: boolean;
  secretIsHelper: boolean;
  /** The variables that it declared with a promise that it did not wait for. */
  promises: Map<string, Promise<unknown>>;
}

/** Milliseconds that a cancelled call has to fail in its own words, which say what it was doing. */
const CANCEL_TIME = 200;

const isThenable = (value: unknown) => typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';

/** Evaluates entries, and keeps those that succeeded. Its variables are globals, so a process has only one. */
export class ReplSession {
  readonly keptEntries: KeptEntry[] = [];
  readonly knownSecrets = new KnownSecrets();
  /** The names that were in scope before the first entry. */
  readonly builtIn: ReadonlySet<string>;
  hasDemo = false;
  /** Wraps the part of an entry that runs before its first wait, which only a real SIGINT can stop. */
  guard = (run: () => unknown) => run();
  /** The work that made each promise that a variable holds, so that a later wait for it can cancel it. */
  readonly #makers = new WeakMap<object, EntryWork>();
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
    return this.keptEntries.some(({ entry }) => setBy(entry).includes(name));
  }

  /** Cancels the work under way. */
  cancel(reason: Error = new LegworkError('ABORTED', 'Cancelled')): void {
    this.#cancel?.(reason);
  }

  /** Runs `start` so that `cancel` aborts the library's calls in it, and those of `others`, and stops waiting for it. */
  async cancellable<T>(start: (work: EntryWork) => Promise<T>, others: EntryWork[] = []): Promise<T> {
    const work: EntryWork = { controller: new AbortController(), opened: [] };
    let timer: NodeJS.Timeout | undefined;
    const givenUp = new Promise<never>((_, reject) => {
      this.#cancel = (reason) => {
        for (const { controller } of [work, ...others]) controller.abort(reason);
        timer ??= setTimeout(reject, CANCEL_TIME, reason);
      };
    });
    try {
      return await Promise.race([entryWork.run(work, start, work), givenUp]);
    } finally {
      clearTimeout(timer);
      this.#cancel = undefined;
      work.opened = [];
    }
  }

  /** Runs one entry. The result is boxed, and absent where there is nothing to show. */
  async evaluate(text: string): Promise<{ value: unknown } | undefined> {
    const entry = parseEntry(text);
    const secretIsHelper = variable('secret') === secret;
    const script = compile(entry, secretIsHelper);
    const declared = entry.declarations.flatMap(({ names }) => names);
    const set = setBy(entry);
    const undeclare = declare(declared, entry.assigned);
    const before = set.map(variable);
    const makers = this.#promisesIn(entry.mentions.map(({ name }) => name)).flatMap((p) => this.#makers.get(p) ?? []);
    const run = () => runInThisContext(script, { filename: 'repl', displayErrors: false });
    let opened: AsyncDisposable[] = [];
    let awaited = false;
    try {
      const value = await this.cancellable(async (work) => {
        ({ opened } = work);
        await loadNamedIn(entry.code);
        work.controller.signal.throwIfAborted();
        const box = (await (this.#maySpin(entry) ? this.guard(run) : run())) as { value: unknown } | undefined;
        for (const promise of this.#promisesIn(set)) if (!this.#makers.has(promise)) this.#makers.set(promise, work);
        const result = entry.result && box?.value;
        awaited = isThenable(result);
        return result;
      }, makers);
      const type = entry.result?.expression.type ?? '';
      const shown = value !== undefined || /^(Identifier|Member|Chain)/.test(type);
      this.#underscoreIsTaken ||= declared.includes('_');
      const isLast = shown && !this.#underscoreIsTaken;
      if (isLast) setVariable('_', value);
      const promises: KeptEntry['promises'] = new Map();
      for (const name of declared) {
        const held = variable(name);
        if (types.isPromise(held)) promises.set(name, held);
      }
      this.keptEntries.push({ entry, awaited, isLast, secretIsHelper, promises });
      return shown ? { value } : undefined;
    } catch (error) {
      // A dialogue that a cancelled entry put in no variable could never be closed.
      if (codeOf(error) === 'ABORTED' && set.every((name, at) => variable(name) === before[at])) {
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

  /** The promises in these variables, alone or in a short array. */
  #promisesIn(names: string[]): object[] {
    const values = names.filter((name) => !this.builtIn.has(name)).map(variable);
    return values.flatMap((value) => (Array.isArray(value) ? value.slice(0, 1000) : [value])).filter(types.isPromise);
  }
}
