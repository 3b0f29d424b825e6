import type { ListedMessage } from '../pop3/inventory.js';

/** The bounds on a group, which is staged as a whole, and so is what a crash or a slip makes us repeat. */
const GROUP = { firstBytes: 8 << 20, leastBytes: 1 << 20, mostBytes: 32 << 20, messages: 5000, milliseconds: 2000 };
/** What a message that has no listed size is taken to weigh. */
const USUAL_BYTES = 100_000;

/** The messages that are still to be asked for, in groups. */
export class RetrievalQueue {
  #groups: ListedMessage[][] = [];
  #groupBytes = GROUP.firstBytes;

  /** Puts groups at the front, to be asked for in this order. */
  addFirst(groups: readonly ListedMessage[][]): void {
    this.#groups = [...groups.filter((group) => group.length > 0), ...this.#groups];
  }

  /** Puts a group back at the front, with each of the `suspects` set apart to be asked for alone. */
  addWithout(group: readonly ListedMessage[], suspects: ReadonlySet<ListedMessage>): void {
    const groups: ListedMessage[][] = [[]];
    for (const message of group) {
      if (suspects.has(message)) groups.push([message], []);
      else groups.at(-1)?.push(message);
    }
    this.addFirst(groups);
  }

  /** Moves the later half of the largest group to the front, to get past a stretch of bad messages. */
  skipAhead(): void {
    const largest = this.#groups.reduce((one, other) => (other.length >= one.length ? other : one), []);
    this.#groups = this.#groups.filter((group) => group.length > 1 || group !== largest);
    this.addFirst([largest.splice(largest.length >> 1)]);
  }

  /** The group that `take` will give. */
  peek(): ListedMessage[] | undefined {
    const [group] = this.#groups;
    if (!group) return undefined;
    let bytes = 0;
    const tooMany = group.findIndex(({ listed = USUAL_BYTES }, index) => {
      bytes += listed;
      return index > 0 && (bytes > this.#groupBytes || index === GROUP.messages);
    });
    if (tooMany > 0) this.#groups.splice(1, 0, group.splice(tooMany));
    return group;
  }

  take(): ListedMessage[] | undefined {
    return this.peek() && this.#groups.shift();
  }

  takeAll(): ListedMessage[] {
    return this.#groups.splice(0).flat();
  }

  /** Sizes the next groups by the speed of the last one. */
  noteSpeed(bytes: number, milliseconds: number): void {
    const inTime = (bytes * GROUP.milliseconds) / Math.max(1, milliseconds);
    this.#groupBytes = Math.min(GROUP.mostBytes, Math.max(GROUP.leastBytes, inTime));
  }
}
