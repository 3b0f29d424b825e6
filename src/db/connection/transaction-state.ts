import { codeOf, LegworkError, type Warn } from '../../core/index.js';
import type { Dialect, RunStatement } from '../dialects/dialect.js';
import type { DriverProcess, WaitLimits } from '../driver/driver-process.js';
import { locksTables, onlyTouchesRows, type TransactionEffect, transactionEffects } from '../sql/transaction-words.js';
import type { IsolationLevel } from './options.js';

/** The least time for asking the database how a statement left the transaction. */
const CHECK_TIMEOUT = 5000;

/** `transaction()`, `begin()`, or a statement of the user's own. */
type Opener = 'transaction' | 'begin' | 'statement';

/**
 * Knows whether the connection is in a transaction, however that began. Where the dialect can ask, the database has
 * the last word: it may end a transaction unasked, and the statements that follow would then each be committed.
 */
export class TransactionState {
  readonly #driver: DriverProcess;
  readonly #dialect: Dialect;
  readonly #warn: Warn;
  #openedBy: Opener | undefined;
  #isolation: IsolationLevel | undefined;
  #isBegunInSql = false;
  /** MariaDB's START TRANSACTION would release the locks of LOCK TABLES. The driver's own way to begin keeps them. */
  #holdsTableLocks = false;
  /** One for each `transaction()` that runs inside another transaction. */
  readonly #savepoints: string[] = [];
  /** Why nothing but a rollback may follow. */
  #failure: LegworkError | undefined;

  constructor(driver: DriverProcess, dialect: Dialect, warn: Warn) {
    this.#driver = driver;
    this.#dialect = dialect;
    this.#warn = warn;
  }

  /** Whether there is a transaction that only the user's own commit would keep. */
  get awaitsCommit(): boolean {
    return this.#openedBy === 'begin' || this.#openedBy === 'statement';
  }

  async isOpen(limits: WaitLimits): Promise<boolean> {
    if (!this.#openedBy && (await this.#askDatabase(limits))) this.#openedBy = 'statement';
    return this.#openedBy !== undefined;
  }

  async begin(opener: Opener, isolation: IsolationLevel | undefined, limits: WaitLimits): Promise<void> {
    const ownWay = this.#holdsTableLocks ? undefined : this.#dialect.transactions?.begin?.(isolation);
    const inSql = ownWay ?? (opener === 'statement' ? ['BEGIN'] : undefined);
    this.#isBegunInSql = inSql !== undefined;
    if (!inSql) await this.#driver.send({ call: 'beginTransaction' }, limits);
    this.#openedBy = opener;
    this.#isolation = isolation;
    try {
      const standard = isolation ? [`SET TRANSACTION ISOLATION LEVEL ${isolation}`] : [];
      for (const sql of inSql ?? standard) await this.#run(sql, limits);
    } catch (error) {
      await this.rollback(withoutSignal(limits));
      throw error;
    }
  }

  /** After a commit that fails, the transaction still awaits its rollback. */
  async commit(limits: WaitLimits): Promise<void> {
    if (this.#failure) throw this.#failure;
    await this.#end('commit', limits).catch(async (error: unknown) => {
      if (this.#isRunByDriver) this.#giveUp(error);
      else await this.#afterFailure(error, limits);
      throw error;
    });
    this.#openedBy = undefined;
  }

  /** Never fails: ending the connection rolls back too. */
  async rollback(limits: WaitLimits): Promise<void> {
    await this.#end('rollback', limits).catch(async () => {
      const isOver = (await this.#askDatabase(limits).catch(() => true)) === false;
      if (!isOver) await this.#driver.end('the connection was closed when a rollback failed');
    });
    this.#openedBy = undefined;
    this.#failure = undefined;
  }

  async setSavepoint(limits: WaitLimits): Promise<void> {
    if (this.#failure) throw this.#failure;
    const savepoint = `SAVEPOINT legwork_${this.#savepoints.length + 1}`;
    await this.#run(savepoint, limits);
    this.#savepoints.push(savepoint);
  }

  async releaseSavepoint(limits: WaitLimits): Promise<void> {
    if (this.#failure) throw this.#failure;
    await this.#run(`RELEASE ${this.#savepoints.at(-1)}`, limits);
    this.#savepoints.pop();
  }

  async rollbackToSavepoint(limits: WaitLimits): Promise<void> {
    const savepoint = this.#savepoints.pop();
    if (this.#failure) return;
    try {
      await this.#run(`ROLLBACK TO ${savepoint}`, limits);
      await this.#run(`RELEASE ${savepoint}`, limits);
    } catch {
      await this.#driver.end('the connection was closed when a rollback failed');
    }
  }

  /** Calls `work`, which runs `sql`, and follows what that does to the transaction. */
  async follow<T>(sql: string, limits: WaitLimits, work: () => Promise<T>): Promise<T> {
    const isPlain = onlyTouchesRows(sql);
    const effects = isPlain ? [] : transactionEffects(sql, this.#dialect.syntax);
    await this.#admit(effects[0], limits);
    const result = await work().catch(async (error: unknown) => {
      await this.#afterFailure(error, limits, effects.length > 0);
      throw error;
    });
    if (!isPlain) await this.#afterSuccess(sql, effects.at(-1), withoutSignal(limits));
    return result;
  }

  /** Whether a `transaction()` is running, which expects to end what it has begun. */
  get #isInCallback(): boolean {
    return this.#openedBy === 'transaction' || this.#savepoints.length > 0;
  }

  get #isRunByDriver(): boolean {
    return !this.#isBegunInSql && this.#openedBy !== 'statement';
  }

  async #admit(effect: TransactionEffect | undefined, limits: WaitLimits): Promise<void> {
    const failure = this.#failure;
    if (failure) {
      if (!effect || this.#isInCallback) throw failure;
      await this.rollback(limits);
      if (effect === 'commit') throw failure;
      // SQLite would refuse the user's ROLLBACK where there is nothing to end.
      if (effect === 'rollback') await this.begin('statement', undefined, limits);
    }
    const isOurs = this.#isInCallback || this.#openedBy === 'begin';
    if (effect === 'begin' && isOurs && this.#dialect.transactions?.commitsOnDefinition) {
      const advice = 'end it first, or nest with transaction()';
      throw new LegworkError('BAD_INPUT', `Beginning a transaction would commit the one that is open; ${advice}`);
    }
  }

  async #afterSuccess(sql: string, effect: TransactionEffect | undefined, limits: WaitLimits): Promise<void> {
    const rules = this.#dialect.transactions;
    if (rules?.commitsOnDefinition)
      this.#holdsTableLocks = locksTables(sql, this.#dialect.syntax) ?? this.#holdsTableLocks;
    const wordsSay = effect === undefined ? undefined : effect === 'begin';
    // The statement has had its effect, so a connection that is lost now is for the next call to report.
    const asks = rules?.changesUnsaid && wordsSay !== false;
    const isOpen = asks ? await this.#askDatabase(limits).catch(() => undefined) : wordsSay;
    if (isOpen === false && this.#openedBy) await this.#afterEnd(this.#openedBy, effect, limits);
    if (!isOpen) return;
    this.#openedBy ??= 'statement';
    for (const reminder of rules?.tellDriver?.(sql) ?? []) await this.#run(reminder, limits);
  }

  /** A statement has ended the transaction. Where the user's code counts on one, another takes its place. */
  async #afterEnd(opener: Opener, effect: TransactionEffect | undefined, limits: WaitLimits): Promise<void> {
    const goesOn = this.#isInCallback || (opener === 'begin' && !effect);
    if (goesOn || (!effect && this.#dialect.transactions?.commitsOnDefinition)) {
      const outcome = effect === 'rollback' ? 'rolled back' : 'committed';
      this.#warn(`a statement has ${outcome} the open transaction, so a rollback cannot undo what came before it`);
    }
    // The driver would otherwise keep every later statement waiting for a commit.
    if (this.#isRunByDriver) await this.#end('commit', limits);
    this.#openedBy = undefined;
    if (!goesOn) return;
    await this.begin(opener, this.#isolation, limits);
    for (const savepoint of this.#savepoints) await this.#run(savepoint, limits);
  }

  /** `hadWords`: the statement itself spoke of transactions, so it may have begun or ended one before it failed. */
  async #afterFailure(cause: unknown, limits: WaitLimits, hadWords = false): Promise<void> {
    if (this.#driver.closed || !(this.#openedBy || hadWords)) return;
    const code = codeOf(cause);
    if ((code === 'TIMEOUT' || code === 'ABORTED') && this.#isInCallback) {
      const message = 'The transaction cannot go on after one of its statements was cut short; run all of it again';
      this.#failure = new LegworkError(code, message, { cause });
      return;
    }
    // PostgreSQL refuses even the question in a transaction that has failed.
    const state = await this.#askDatabase(withoutSignal(limits)).catch(() => 'failed' as const);
    if (state === undefined) return;
    if (state === false && hadWords && !this.#isInCallback && this.#openedBy !== 'begin') {
      this.#openedBy = undefined;
      return;
    }
    this.#openedBy ??= 'statement';
    if (state !== true) this.#giveUp(cause);
  }

  #giveUp(cause: unknown): void {
    const message = 'The database gave up the whole transaction after a failure; roll back and run it again';
    this.#failure = new LegworkError(cause instanceof LegworkError ? cause.code : 'DATABASE', message, { cause });
  }

  #end(call: 'commit' | 'rollback', limits: WaitLimits): Promise<unknown> {
    return this.#isRunByDriver ? this.#driver.send({ call }, limits) : this.#run(call.toUpperCase(), limits);
  }

  async #askDatabase(limits: WaitLimits): Promise<boolean | undefined> {
    const run: RunStatement = (statement) => this.#driver.send({ call: 'query', ...statement }, limits);
    return this.#dialect.transactions?.isOpen(run);
  }

  #run(sql: string, limits: WaitLimits): Promise<unknown> {
    return this.#driver.send({ call: 'query', sql, values: [] }, limits);
  }
}

/** For the steps that must be taken even though the call was cancelled or ran out of time. */
export function withoutSignal({ doing, timeout }: WaitLimits): WaitLimits {
  return { doing, timeout: Math.max(timeout, CHECK_TIMEOUT) };
}
