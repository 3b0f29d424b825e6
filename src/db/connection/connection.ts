import { AsyncLocalStorage } from 'node:async_hooks';
import { abortError, codeOf, countOption, LegworkError, signalFor, timeoutOption } from '../../core/index.js';
import type { Dialect, RunStatement, TargetColumn } from '../dialects/dialect.js';
import type { RawResult, Request } from '../driver/binding.js';
import { type DriverProcess, timeoutError, type WaitLimits } from '../driver/driver-process.js';
import type { Statement } from '../sql/statement.js';
import { Cursor } from './cursor.js';
import { type DatabaseCallOptions, isolationLevel, type RowsOptions, type TransactionOptions } from './options.js';

const MOST_ROWS_A_FETCH = 100_000;

/** The connection as a whole, or a transaction on it. Calls made within one take turns. */
interface Scope {
  parent?: Scope;
  depth: number;
  last: Promise<unknown>;
  ended?: boolean;
  /** The transaction's own, which holds for every call inside it. */
  signal?: AbortSignal | undefined;
}

/** Orders the work on a connection, so that no statement lands in a transaction of which it is not a part. */
export class Connection {
  readonly dialect: Dialect;
  readonly #driver: DriverProcess;
  readonly #timeout: number;
  readonly #root: Scope = { depth: 0, last: Promise.resolve() };
  readonly #scopes = new AsyncLocalStorage<Scope>();
  #cursor: Cursor | undefined;
  /** What cut a statement of the open transaction short. SQLite then rolls back unasked, so nothing may follow. */
  #interruption: LegworkError | undefined;

  constructor(driver: DriverProcess, dialect: Dialect, timeout: number) {
    this.#driver = driver;
    this.dialect = dialect;
    this.#timeout = timeout;
  }

  /** One call to the binding, in its turn. */
  send(request: Request, doing: string, options: DatabaseCallOptions): Promise<RawResult> {
    return this.#inTurn(doing, options, (wait) => this.#driver.send(request, wait));
  }

  /** Runs a statement and gives the number of rows that it changed. */
  execute(statement: Statement, options: DatabaseCallOptions, doing = 'running a statement on'): Promise<number> {
    return this.#inTurn(doing, options, async (wait) => {
      const run = this.#runner(wait);
      const { count } = await run(await this.dialect.prepare(statement, run));
      return Math.max(count, 0);
    });
  }

  targetColumns(path: string[], options: DatabaseCallOptions): Promise<TargetColumn[]> {
    return this.#inTurn('reading a table of', options, (wait) => this.dialect.targetColumns(path, this.#runner(wait)));
  }

  /** Starts to read a result: a batch at a time, or `whole`. */
  open(statement: Statement, options: RowsOptions, whole: boolean): Promise<Cursor> {
    const given = options.batchSize;
    const batchSize = given === undefined ? undefined : Math.min(countOption('batchSize', given, 1), MOST_ROWS_A_FETCH);
    return this.#inTurn('running a statement on', options, async (wait) => {
      const run = this.#runner(wait);
      const prepared = await this.dialect.prepare(statement, run);
      const plan = await this.dialect.plan(prepared, run, whole ? undefined : { batchSize });
      const { bufferSize, asText, fetchSize } = plan;
      const request = { call: 'query', ...plan.statement, bufferSize, asText, fetchSize } as const;
      const first = await this.#query(request, wait);
      const cursor = new Cursor(this.#driver, plan, first, () => this.#wait('reading rows from', options));
      if (first.more) this.#cursor = cursor;
      return cursor;
    });
  }

  /** Inside another transaction, this is a savepoint. */
  transaction<T>(work: () => T | Promise<T>, options: TransactionOptions): Promise<T> {
    const level = isolationLevel(options.isolation);
    return this.#inTurn('beginning a transaction on', options, async (wait, parent) => {
      if (level && parent.depth > 0) {
        throw new LegworkError('BAD_INPUT', 'Only the outermost transaction can set the isolation level');
      }
      const scope: Scope = { parent, depth: parent.depth + 1, last: Promise.resolve(), signal: wait.signal };
      const savepoint = parent.depth > 0 && `SAVEPOINT legwork_${scope.depth}`;
      const end = async (call: 'commit' | 'rollback', signal?: AbortSignal) => {
        scope.ended = true;
        await scope.last;
        await this.#setCursorAside();
        const ending = { ...wait, doing: call === 'commit' ? 'committing to' : 'rolling back on', signal };
        if (this.#interruption && call === 'commit') throw this.#interruption;
        if (!savepoint) return this.#driver.send({ call }, ending);
        if (this.#interruption) return undefined;
        if (call === 'rollback') await this.#runner(ending)({ sql: `ROLLBACK TO ${savepoint}`, values: [] });
        return this.#runner(ending)({ sql: `RELEASE ${savepoint}`, values: [] });
      };
      const run = (sql: string) => this.#runner(wait)({ sql, values: [] });

      await (savepoint ? run(savepoint) : this.#driver.send({ call: 'beginTransaction' }, wait));
      try {
        if (level && !this.dialect.alwaysSerializable)
          await run(`SET TRANSACTION ISOLATION LEVEL ${options.isolation}`);
        const result = await this.#scopes.run(scope, work);
        await end('commit', wait.signal);
        return result;
      } catch (error) {
        await end('rollback').catch(() => this.#driver.end('the connection was closed when a rollback failed'));
        throw error;
      } finally {
        // While it is enabled, every promise in the process is slower.
        if (!savepoint) this.#scopes.disable();
        if (!savepoint) this.#interruption = undefined;
      }
    });
  }

  #scope(): Scope {
    let scope = this.#scopes.getStore() ?? this.#root;
    while (scope.ended && scope.parent) scope = scope.parent;
    return scope;
  }

  #wait(doing: string, options: DatabaseCallOptions): WaitLimits {
    const signals = [signalFor(options.signal), this.#scope().signal].filter((signal) => signal !== undefined);
    const signal = signals.length > 1 && signals[0] !== signals[1] ? AbortSignal.any(signals) : signals[0];
    return { doing, signal, timeout: timeoutOption('timeout', options.timeout, this.#timeout) };
  }

  #runner(wait: WaitLimits): RunStatement {
    return (statement) => this.#query({ call: 'query', ...statement }, wait);
  }

  async #query(request: Request, wait: WaitLimits): Promise<RawResult> {
    if (this.#interruption) throw this.#interruption;
    try {
      return await this.#driver.send(request, wait);
    } catch (cause) {
      const code = codeOf(cause);
      if ((code === 'TIMEOUT' || code === 'ABORTED') && this.#scope().depth > 0) {
        const message = 'The transaction cannot go on after one of its statements was cut short; run all of it again';
        this.#interruption = new LegworkError(code, message, { cause });
      }
      throw cause;
    }
  }

  async #setCursorAside(): Promise<void> {
    await this.#cursor?.setAside();
    this.#cursor = undefined;
  }

  async #inTurn<T>(
    doing: string,
    options: DatabaseCallOptions,
    work: (wait: WaitLimits, scope: Scope) => Promise<T>,
  ): Promise<T> {
    const scope = this.#scope();
    const wait = this.#wait(doing, options);
    const before = scope.last;
    const result = turnAfter(before, wait).then(async () => {
      await this.#setCursorAside();
      return work(wait, scope);
    });
    scope.last = Promise.allSettled([before, result]).then(() => {});
    return result;
  }
}

function turnAfter(before: Promise<unknown>, { timeout, signal }: WaitLimits): Promise<void> {
  const doing = 'waiting for an earlier call or transaction on the same connection';
  return new Promise((resolve, reject) => {
    if (signal?.aborted) throw abortError(signal, 'about to use the database');
    const settle = (error?: LegworkError) => {
      clearTimeout(timer);
      signal?.removeEventListener('abort', abort);
      error ? reject(error) : resolve();
    };
    const abort = () => settle(signal && abortError(signal, doing));
    const timer = setTimeout(() => settle(timeoutError({ doing, timeout })), timeout);
    signal?.addEventListener('abort', abort);
    before.then(() => settle());
  });
}
