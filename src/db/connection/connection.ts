import { countOption, LegworkError, signalFor, timeoutOption, type Warn, warn } from '../../core/index.js';
import type { Dialect, ReadPlan, RunStatement, TargetColumn } from '../dialects/dialect.js';
import type { RawResult, Request } from '../driver/binding.js';
import type { DriverProcess, WaitLimits } from '../driver/driver-process.js';
import type { Statement } from '../sql/statement.js';
import { Cursor } from './cursor.js';
import { logIn } from './log-in.js';
import {
  type DatabaseCallOptions,
  type DatabaseOptions,
  isolationLevel,
  type RowsOptions,
  type TransactionOptions,
} from './options.js';
import { resolveTarget, type Target } from './target.js';
import { TransactionState, withoutSignal } from './transaction-state.js';
import { Turns } from './turns.js';

const MOST_ROWS_A_FETCH = 100_000;
/** How long a close waits for the calls in progress and for the server, before it drops the connection. */
const CLOSE_WAIT = 2000;

/** Runs statements and transactions on one connection, each in its turn and in the way that its dialect asks. */
export class Connection {
  readonly dialect: Dialect;
  readonly label: string;
  readonly warn: Warn;
  readonly #driver: DriverProcess;
  readonly #target: Target;
  readonly #options: DatabaseOptions & { timeout: number };
  readonly #turns = new Turns();
  readonly #transaction: TransactionState;
  #cursor: Cursor | undefined;

  private constructor(driver: DriverProcess, target: Target, options: DatabaseOptions & { timeout: number }) {
    this.dialect = target.dialect;
    this.label = target.label;
    this.warn = options.onWarning ?? warn;
    this.#driver = driver;
    this.#target = target;
    this.#options = options;
    this.#transaction = new TransactionState(driver, target.dialect, this.warn);
  }

  static async open(source: string, options: DatabaseOptions): Promise<Connection> {
    const timeout = timeoutOption('timeout', options.timeout, 300_000);
    const connectTimeout = timeoutOption('connectTimeout', options.connectTimeout, Math.min(timeout, 15_000));
    const level = isolationLevel(options.isolation);
    const limits = { doing: 'connecting to', timeout: connectTimeout, signal: signalFor(options.signal) };
    const target = await resolveTarget(source, options);
    const driver = await logIn(target, limits, { trace: options.trace, level });
    return new Connection(driver, target, { ...options, timeout });
  }

  get closed(): boolean {
    return this.#driver.closed;
  }

  async close(): Promise<void> {
    await this.#driver.close(CLOSE_WAIT);
    if (this.#transaction.awaitsCommit) {
      this.warn(`${this.label} was closed in a transaction that was not committed, so its changes are undone`);
    }
  }

  /** One call to the binding, in its turn. */
  send(request: Request, doing: string, options: DatabaseCallOptions): Promise<RawResult> {
    return this.#inTurn(doing, options, (limits) => this.#driver.send(request, limits));
  }

  /** Runs a statement and gives the number of rows that it changed. */
  execute(given: Statement, options: DatabaseCallOptions, doing = 'running a statement on'): Promise<number> {
    return this.#inTurn(doing, options, async (limits) => {
      const run = this.#runner(limits);
      let changed = 0;
      await this.#forEachStatement(given, limits, async (statement) => {
        const { count } = await this.#checked(statement, run, () => run(statement));
        changed += Math.max(count, 0);
      });
      return changed;
    });
  }

  /** Starts to read a result: a batch at a time, or `whole`. Of several, it is the first that has columns. */
  read(given: Statement, options: RowsOptions, whole: boolean): Promise<Cursor> {
    const batchSize =
      options.batchSize === undefined
        ? undefined
        : Math.min(countOption('batchSize', options.batchSize, 1), MOST_ROWS_A_FETCH);
    return this.#inTurn('running a statement on', options, async (limits) => {
      const run = this.#runner(limits);
      const results: { plan: ReadPlan; first: RawResult }[] = [];
      await this.#forEachStatement(given, limits, async (statement, isOnly) => {
        const plan = await this.dialect.plan(statement, run, whole || !isOnly ? undefined : { batchSize });
        const { bufferSize, asText, fetchSize, fetchesABatch } = plan;
        const request = { call: 'query', ...plan.statement, bufferSize, asText, fetchSize, fetchesABatch } as const;
        const first = await this.#checked(statement, run, () => this.#driver.send(request, limits));
        await plan.inquire?.(first);
        results.push({ plan, first });
      });
      const withRows = results.filter(({ first }) => first.columns.length > 0);
      if (withRows.length > 1)
        this.warn(`${withRows.length} statements gave rows, and only those of the first are read`);
      const { plan, first } = withRows[0] ?? (results[0] as (typeof results)[number]);
      const count = results.reduce((sum, result) => sum + Math.max(result.first.count, 0), 0);
      const cursor = new Cursor(this.#driver, plan, { ...first, count }, () =>
        this.#limits('reading rows from', options),
      );
      if (first.more) this.#cursor = cursor;
      return cursor;
    });
  }

  targetColumns(path: string[], options: DatabaseCallOptions): Promise<TargetColumn[]> {
    return this.#inTurn('reading a table of', options, (limits) =>
      this.#transaction.follow('SELECT', limits, () => this.dialect.targetColumns(path, this.#runner(limits))),
    );
  }

  /** Runs a CREATE TABLE. Where that would commit the open transaction, another connection runs it. */
  createTable(sql: string, options: DatabaseCallOptions, doing: string): Promise<void> {
    return this.#inTurn(doing, options, async (limits) => {
      const run = this.#runner(limits);
      const rules = this.dialect.transactions;
      if (!rules?.commitsOnDefinition || !(await this.#transaction.isOpen(limits))) {
        await this.#transaction.follow(sql, limits, () => run({ sql, values: [] }));
        return;
      }
      const statements = [...((await rules.sameDatabase?.(run)) ?? []), sql];
      const other = await logIn(this.#target, limits, { trace: this.#options.trace });
      try {
        for (const each of statements) await other.send({ call: 'query', sql: each, values: [] }, limits);
      } finally {
        await other.close(CLOSE_WAIT);
      }
    });
  }

  /** Inside another transaction, however that began, this is a savepoint. */
  transaction<T>(work: () => T | Promise<T>, options: TransactionOptions): Promise<T> {
    const level = isolationLevel(options.isolation);
    const state = this.#transaction;
    return this.#inTurn('beginning a transaction on', options, async (limits) => {
      const isNested = await state.isOpen(limits);
      if (level && isNested) {
        throw new LegworkError('BAD_INPUT', 'Only the outermost transaction can set the isolation level');
      }
      await (isNested ? state.setSavepoint(limits) : state.begin('transaction', options.isolation, limits));
      try {
        const result = await this.#turns.within(limits.signal, work).finally(() => this.#setCursorAside());
        const committing = { ...limits, doing: 'committing to' };
        await (isNested ? state.releaseSavepoint(committing) : state.commit(committing));
        return result;
      } catch (error) {
        const undoing = withoutSignal({ ...limits, doing: 'rolling back on' });
        await (isNested ? state.rollbackToSavepoint(undoing) : state.rollback(undoing));
        throw error;
      }
    });
  }

  begin(options: TransactionOptions): Promise<void> {
    isolationLevel(options.isolation);
    return this.#byHand('begin', 'beginning a transaction on', options, (isOpen, limits) => {
      if (!isOpen) return this.#transaction.begin('begin', options.isolation, limits);
      const advice = 'commit or roll it back first, or nest with transaction()';
      throw new LegworkError('BAD_INPUT', `A transaction is already open on ${this.label}; ${advice}`);
    });
  }

  commit(options: DatabaseCallOptions): Promise<void> {
    return this.#byHand('commit', 'committing to', options, (isOpen, limits) => {
      if (isOpen) return this.#transaction.commit(limits);
      throw new LegworkError('BAD_INPUT', `There is no transaction to commit on ${this.label}; call begin() first`);
    });
  }

  /** With no transaction it only warns: it is called while an error is handled, and must not hide that error. */
  rollback(options: DatabaseCallOptions): Promise<void> {
    return this.#byHand('rollback', 'rolling back on', options, async (isOpen, limits) => {
      if (isOpen) await this.#transaction.rollback(withoutSignal(limits));
      else this.warn(`there is no transaction to roll back on ${this.label}, so nothing is undone`);
    });
  }

  #byHand(
    call: string,
    doing: string,
    options: DatabaseCallOptions,
    work: (isOpen: boolean, limits: WaitLimits) => Promise<void>,
  ): Promise<void> {
    if (this.#turns.isInCallback) {
      const why = 'which commits when its function returns and rolls back when it throws';
      throw new LegworkError('BAD_INPUT', `${call}() cannot be called inside transaction(), ${why}`);
    }
    return this.#inTurn(doing, options, async (limits) => work(await this.#transaction.isOpen(limits), limits));
  }

  /** Hands `work` each statement that the driver is to get on its own, with its parameters made safe. */
  async #forEachStatement(
    given: Statement,
    limits: WaitLimits,
    work: (statement: Statement, isOnly: boolean) => Promise<void>,
  ): Promise<void> {
    const run = this.#runner(limits);
    const statements = (await this.dialect.split?.(given, run, this.warn)) ?? [given];
    for (const statement of statements) {
      await this.#transaction.follow(statement.sql, limits, async () =>
        work(await this.dialect.prepare(statement, run), statements.length === 1),
      );
    }
  }

  #checked(statement: Statement, run: RunStatement, start: () => Promise<RawResult>): Promise<RawResult> {
    return this.dialect.withLateErrors?.(statement, run, start) ?? start();
  }

  #limits(doing: string, options: DatabaseCallOptions): WaitLimits {
    const signals = [signalFor(options.signal), this.#turns.signal].filter((signal) => signal !== undefined);
    const signal = signals.length > 1 && signals[0] !== signals[1] ? AbortSignal.any(signals) : signals[0];
    return { doing, signal, timeout: timeoutOption('timeout', options.timeout, this.#options.timeout) };
  }

  #runner(limits: WaitLimits): RunStatement {
    return ({ sql, values }) => this.#driver.send({ call: 'query', sql, values }, limits);
  }

  async #setCursorAside(): Promise<void> {
    await this.#cursor?.setAside();
    this.#cursor = undefined;
  }

  async #inTurn<T>(doing: string, options: DatabaseCallOptions, work: (limits: WaitLimits) => Promise<T>): Promise<T> {
    const limits = this.#limits(doing, options);
    return this.#turns.take(limits, async () => {
      await this.#setCursorAside();
      return work(limits);
    });
  }
}
