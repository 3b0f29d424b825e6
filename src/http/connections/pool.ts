// undici's Pool does not tell which request a socket is being opened for, so a request that times out or is cancelled
// during a handshake leaves its socket open. With it, the tests of "a stalled handshake" fail.
import { ambient } from '../../core/index.js';
import { Connection } from './connection.js';

/** Beyond this, a connection is closed after use: a crawl over many hosts must not run out of descriptors. */
const MOST_IDLE = 128;

/** An agent's connections. undici closes one that is idle for a few seconds, and none keeps the process alive. */
export class Pool implements AsyncDisposable {
  readonly #all = new Set<Connection>();
  readonly #idle = new Map<string, Connection[]>();
  #idleCount = 0;

  /** An open connection for this route, if one is free. */
  take(key: string): Connection | undefined {
    const idle = this.#idle.get(key);
    for (let connection = idle?.pop(); connection; connection = idle?.pop()) {
      this.#idleCount--;
      if (connection.usable) return connection;
    }
    return undefined;
  }

  /** A connection that is yet to be opened. */
  create(key: string): Connection {
    const connection = new Connection(key, (closed) => this.#forget(closed));
    this.#all.add(connection);
    ambient.open?.add(this);
    return connection;
  }

  release(connection: Connection): void {
    if (!connection.usable || this.#idleCount >= MOST_IDLE) {
      connection.close();
      return;
    }
    const idle = this.#idle.get(connection.key);
    if (idle) idle.push(connection);
    else this.#idle.set(connection.key, [connection]);
    this.#idleCount++;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    for (const connection of this.#all) connection.close();
  }

  #forget(connection: Connection): void {
    const idle = this.#idle.get(connection.key) ?? [];
    if (idle.includes(connection)) this.#idleCount -= idle.splice(idle.indexOf(connection), 1).length;
    if (idle.length === 0) this.#idle.delete(connection.key);
    this.#all.delete(connection);
    if (this.#all.size === 0) ambient.open?.delete(this);
  }
}
