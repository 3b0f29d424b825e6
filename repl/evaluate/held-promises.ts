// Promises are only looked at here. A handler would keep Node.js from reporting a rejection that nobody awaits.
import { inspect, types } from 'node:util';

/** A promise in a variable, or in the arrays and plain objects that it holds. */
export interface HeldPromise {
  promise: Promise<unknown>;
  variable: string;
  /** The properties that lead from the variable to the promise. */
  path: (string | number)[];
}

const DEEPEST = 3;
/** How many values under one variable are looked at. */
const MOST_VALUES = 2000;

function keysOf(value: unknown): (string | number)[] {
  if (typeof value !== 'object' || value === null || types.isProxy(value)) return [];
  if (Array.isArray(value)) return Array.from({ length: Math.min(value.length, MOST_VALUES) }, (_, index) => index);
  return Object.getPrototypeOf(value) === Object.prototype ? Object.keys(value) : [];
}

export function promisesHeld(variable: string, root: unknown): HeldPromise[] {
  const found: HeldPromise[] = [];
  const queue: { value: unknown; path: HeldPromise['path'] }[] = [{ value: root, path: [] }];
  for (const { value, path } of queue) {
    if (types.isPromise(value)) found.push({ promise: value, variable, path });
    if (path.length === DEEPEST || queue.length >= MOST_VALUES) continue;
    for (const key of keysOf(value).slice(0, MOST_VALUES - queue.length)) {
      // A getter is not called.
      queue.push({ value: Object.getOwnPropertyDescriptor(value, key)?.value, path: [...path, key] });
    }
  }
  return found;
}

export function promiseState(promise: Promise<unknown>): 'pending' | 'rejected' | 'fulfilled' {
  const [, state] = /^[^{]*\{\s*<(pending|rejected)>/.exec(inspect(promise, { depth: 0, customInspect: false })) ?? [];
  return state === 'pending' || state === 'rejected' ? state : 'fulfilled';
}
