import { LegworkError } from '../../core/index.js';
import type { Cell } from '../../tables/index.js';
import type { ReadPlan } from '../dialects/dialect.js';
import type { RawResult } from '../driver/binding.js';
import type { DriverProcess, WaitLimits } from '../driver/driver-process.js';

/** The most rows that are held in memory to make way for another statement. */
const MOST_SET_ASIDE = 1_000_000;

type Batch = { rows: Cell[][] } | { error: unknown };

/** The rows of a result that is still being read. The next batch is fetched while the caller works on this one. */
export class Cursor {
  readonly columns: string[];
  readonly count: number;
  readonly #driver: DriverProcess;
  readonly #plan: ReadPlan;
  readonly #wait: () => WaitLimits;
  readonly #ready: Batch[] = [];
  #fetching: Promise<void> | undefined;
  #open = true;

  constructor(driver: DriverProcess, plan: ReadPlan, first: RawResult, wait: () => WaitLimits) {
    this.columns = plan.names?.(first.columns) ?? first.columns.map((column) => column.name);
    this.count = first.count;
    this.#driver = driver;
    this.#plan = plan;
    this.#wait = wait;
    this.#fetch(Promise.resolve(first));
  }

  /** The next batch, or undefined after the last. */
  async next(): Promise<Cell[][] | undefined> {
    while (this.#ready.length === 0 && (this.#fetching || this.#open)) await this.#fetch();
    const batch = this.#ready.shift();
    if (batch && 'error' in batch) throw batch.error;
    if (this.#open) this.#fetch();
    return batch?.rows;
  }

  /** Reads the rest into memory. Drivers allow one open result on a connection, and some end it without a word. */
  async setAside(): Promise<void> {
    for (let rows = 0; this.#open && rows <= MOST_SET_ASIDE; ) {
      await this.#fetch();
      const last = this.#ready.at(-1);
      if (last && 'rows' in last) rows += last.rows.length;
    }
    if (!this.#open) return void (await this.#fetching);
    await this.close();
    const why = `Over ${MOST_SET_ASIDE} rows were still unread when another statement needed the connection`;
    this.#ready.unshift({ error: new LegworkError('LIMIT', `${why}; open a second connection for it`) });
  }

  async close(): Promise<void> {
    while (this.#fetching) await this.#fetching;
    if (this.#open) await this.#release();
  }

  #fetch(given?: Promise<RawResult>): Promise<void> {
    this.#fetching ??= (given ?? this.#driver.send({ call: 'fetch' }, this.#wait()))
      .then((result) => {
        this.#open = result.more;
        this.#ready.push({ rows: this.#plan.decode(result) });
      })
      .catch((error: unknown) => {
        this.#ready.push({ error });
        return this.#release();
      })
      .finally(() => {
        this.#fetching = undefined;
      });
    return this.#fetching;
  }

  async #release(): Promise<void> {
    this.#open = false;
    // A connection that cannot do this reports it at its next use.
    await this.#driver.send({ call: 'closeCursor' }, { ...this.#wait(), signal: undefined }).catch(() => {});
  }
}
