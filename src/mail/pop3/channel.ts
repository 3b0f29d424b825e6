import { LegworkError, messageOf } from '../../core/index.js';
import type { Dialogue, WaitOptions } from '../../sockets/index.js';
import { type Capabilities, parseCapabilities, parseStat, parseStatus, Refusal, refusalCode } from './replies.js';

/** Commands in flight. They fit in any socket buffer, so both sides can never be stuck writing (RFC 2449 section 6.6). */
const WINDOW = 512;

/** Microsoft 365 sends an empty line after some replies. This many in a row are passed over. */
const MOST_BLANK_LINES = 8;

/** Whether the server or the link broke a session off, so that another session might do better. */
export function isBreak(error: unknown): error is LegworkError {
  return error instanceof LegworkError && ['CLOSED', 'TIMEOUT', 'PROTOCOL', 'LIMIT'].includes(error.code);
}

/** As `isBreak`, for commands that went out together: some servers answer those with a refusal. */
export function mayBeFromPipelining(error: unknown): error is LegworkError {
  return isBreak(error) || (error instanceof Refusal && error.code === 'REFUSED');
}

/** POP3's turn-taking over a dialogue: a refusal keeps the connection, and any other failure closes it. */
export class Pop3Channel {
  readonly talk: Dialogue;
  capabilities: Capabilities = new Map();
  /** The timeout and signal of the call in progress. */
  wait: WaitOptions = {};
  /** Why the session ended early, if it did. */
  failure: LegworkError | undefined;
  /** Whether the last commands went out together. */
  wasPipelining = false;
  /** Whether commands may go out together, where the server offers that. */
  mayPipeline: boolean;
  #busy = false;
  /** How many of the next pipeline's commands have gone out already. */
  #sentAhead = 0;
  /** How many RETRs were granted. Some servers stop counting a message once they have sent it. */
  #retrieved = 0;

  constructor(talk: Dialogue, mayPipeline: boolean) {
    this.talk = talk;
    this.mayPipeline = mayPipeline;
  }

  get pipelines(): boolean {
    return this.mayPipeline && this.capabilities.has('PIPELINING');
  }

  /** A server without CAPA may have TOP too. */
  get mayHaveTop(): boolean {
    return this.capabilities.has('TOP') || this.capabilities.size === 0;
  }

  /** Claims the connection for one call; `leave` gives it back. */
  enter(options: WaitOptions): void {
    if (this.#busy) {
      throw new LegworkError(
        'BAD_INPUT',
        `Another command to ${this.talk.peer} is still running; did you forget an await?`,
      );
    }
    this.#busy = true;
    this.wait = options;
  }

  /** Gives the connection back. After a failure other than a refusal it is out of step, and closes without QUIT. */
  leave(error?: unknown): void {
    this.#busy = false;
    if (error === undefined || error instanceof Refusal) return;
    const message = `The session with ${this.talk.peer} has ended, with nothing deleted, after: ${messageOf(error)}`;
    this.failure ??= new LegworkError('CLOSED', message, { cause: error });
    this.talk.destroy(this.failure);
  }

  async alone<T>(options: WaitOptions, work: () => Promise<T>): Promise<T> {
    this.enter(options);
    try {
      const result = await work();
      this.leave();
      return result;
    } catch (error) {
      this.leave(error);
      throw error;
    }
  }

  #quote(text: string): string {
    return this.talk.mask(text).slice(0, 300);
  }

  malformed(what: string, text: string): LegworkError {
    const message = `${this.talk.peer} gave a malformed reply for ${what}: ${JSON.stringify(this.#quote(text))}`;
    return new LegworkError('PROTOCOL', `${message}; check that it is a POP3 server`);
  }

  /** The error for a reply that cannot belong to `command`. */
  outOfStep(command: string, text: string): LegworkError {
    const reply = JSON.stringify(this.#quote(text).slice(0, 60));
    return new LegworkError('PROTOCOL', `The replies of ${this.talk.peer} fell out of step: ${command} got ${reply}`);
  }

  /**
   * POP3's replies do not say which command they answer, but STAT's looks like no other. So a STAT that follows other
   * commands, and gets its own reply with nothing after it, shows that each of them got exactly one.
   */
  checkStep(statText: string, leastCount: number): void {
    const count = parseStat(statText)?.count;
    if (count === undefined || (count < leastCount && count !== leastCount - this.#retrieved))
      throw this.outOfStep('STAT', `+OK ${statText}`);
    const surplus = this.talk.readAvailable().toString('latin1', 0, 300).trim();
    if (surplus) throw this.outOfStep('STAT', surplus);
  }

  /** Reads a `+OK`, or at a login also a challenge. `what` continues "The server refused ...". */
  async reply(what: string, atLogin = false): Promise<{ kind: string; text: string }> {
    let line = await this.talk.readLine(this.wait);
    for (let blanks = 0; line === '' && blanks < MOST_BLANK_LINES; blanks++) line = await this.talk.readLine(this.wait);
    const status = parseStatus(line);
    if (!status || (status.kind === '+' && !atLogin)) throw this.malformed(what, line);
    if (status.kind !== '-ERR') return status;
    const text = this.#quote(status.text);
    const code = refusalCode(text, atLogin);
    const advice = code === 'TEMPORARY' ? '; try again later' : code === 'AUTH' ? '; check the credentials' : '';
    throw new Refusal(code, `${this.talk.peer} refused ${what}${text && `: ${text}`}${advice}`);
  }

  /** Sends a command and returns the text of its `+OK`. */
  async command(line: string): Promise<string> {
    this.wasPipelining = false;
    await this.talk.writeLine(line, this.wait);
    return (await this.reply(line)).text;
  }

  /** Asks CAPA. A server that refuses it has no capabilities to tell, or none that are new. */
  async askCapabilities(): Promise<void> {
    try {
      await this.command('CAPA');
    } catch (error) {
      if (error instanceof Refusal) return;
      throw error;
    }
    this.capabilities = parseCapabilities(
      await this.talk.readBlock({ ...this.wait, deadline: true, maxBytes: 64 << 10 }),
    );
  }

  /**
   * Runs commands, many at a time where the server and `together` allow it, and gives each `+OK` to `read`, which takes
   * any block after it. Every reply is read; refusals come back by the index of their command.
   */
  async pipeline(
    commands: readonly string[],
    read: (index: number, text: string) => unknown,
    together = true,
  ): Promise<Map<number, Refusal>> {
    this.wasPipelining = together && this.pipelines && commands.length > 1;
    const window = this.wasPipelining ? WINDOW : 1;
    const refusals = new Map<number, Refusal>();
    let sent = this.#sentAhead;
    this.#sentAhead = 0;
    for (const [index, command] of commands.entries()) {
      if (sent < commands.length && sent - index <= window / 2) {
        const batch = commands.slice(sent, index + window);
        sent += batch.length;
        await this.talk.write(`${batch.join('\r\n')}\r\n`, this.wait);
      }
      let text: string;
      try {
        ({ text } = await this.reply(command));
      } catch (error) {
        if (!(error instanceof Refusal)) throw error;
        refusals.set(index, error);
        continue;
      }
      if (command.startsWith('RETR')) this.#retrieved++;
      await read(index, text);
    }
    return refusals;
  }

  /** Sends the first commands of the next `pipeline` now, so that the server works while we do. That call meets any failure. */
  async sendAhead(commands: readonly string[]): Promise<void> {
    if (!this.pipelines || commands.length < 2) return;
    const batch = commands.slice(0, WINDOW);
    this.#sentAhead = batch.length;
    await this.talk.write(`${batch.join('\r\n')}\r\n`, this.wait).catch(() => {});
  }

  /** As `pipeline`, with a STAT at the end for `checkStep`. */
  async pipelineInStep(
    commands: readonly string[],
    read: (index: number) => unknown,
    { leastCount, together = true }: { leastCount: number; together?: boolean },
  ): Promise<Map<number, Refusal>> {
    const refusals = await this.pipeline(
      [...commands, 'STAT'],
      (index, text) => (index < commands.length ? read(index) : this.checkStep(text, leastCount)),
      together,
    );
    if (refusals.has(commands.length)) throw this.outOfStep('STAT', '-ERR');
    return refusals;
  }
}

/** Throws the first of a pipeline's refusals. */
export function throwFirst(refusals: Map<number, Refusal>): void {
  for (const refusal of refusals.values()) throw refusal;
}
