import type * as Undici from 'undici';
import { lazy } from './lazy.js';

const clientFile = lazy<Partial<typeof Undici.Client>>('undici/lib/dispatcher/client.js');
const index = lazy<typeof Undici>('undici');

let found: typeof Undici.Client | undefined;

function fromItsFile(): typeof Undici.Client | undefined {
  try {
    const exported = clientFile();
    return exported.prototype?.dispatch ? (exported as typeof Undici.Client) : undefined;
  } catch {
    return undefined;
  }
}

/**
 * undici's Client. The index would also load its fetch, WebSocket and caches, and replace the dispatcher of the global
 * fetch. But the file is no public name, so the index serves if a later version moves or changes it.
 */
export function undiciClient(): typeof Undici.Client {
  found ??= fromItsFile() ?? index().Client;
  return found;
}
