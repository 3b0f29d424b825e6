import { existsSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { plural, printableLine, replaceFile } from '../../src/core/index.js';
import { describeLine } from '../evaluate/describe-line.js';
import type { EntryLog, LoggedEntry } from '../evaluate/entry-log.js';
import type { ReplSession } from '../evaluate/repl-session.js';
import { chooseEntries } from './choose-entries.js';
import { scriptOf } from './saved-script.js';

/** Milliseconds that work in the background gets to show whether it succeeds. */
const SETTLING_TIME = 2000;
const POLL = 20;

async function letSettle(log: EntryLog): Promise<void> {
  const deadline = performance.now() + SETTLING_TIME;
  // At least once, since Node.js reports a rejection only when the event loop turns.
  do await delay(POLL);
  while (log.stillRunning().length > 0 && performance.now() < deadline);
}

/** Writes the session as a script, and tells what is not in it that the user may think is. */
export async function saveSession(session: ReplSession, file: string, remark: (text: string) => void): Promise<void> {
  const { log, builtIn, knownSecrets } = session;
  await letSettle(log);
  const { kept, leftOut } = chooseEntries(log, builtIn);
  const running = log.stillRunning().filter((logged) => !leftOut.has(logged));
  const { text, entries, secrets } = scriptOf(session, kept, file);
  await replaceFile(file, text, existsSync(file) ? {} : { mode: 0o777 & ~process.umask() });

  const named = ({ input }: LoggedEntry) => describeLine({ input, line: 1 }, knownSecrets);
  for (const logged of log.entries) {
    if (leftOut.has(logged)) remark(`warning: left out, because ${leftOut.get(logged)}: ${named(logged)}`);
  }
  for (const logged of running) remark(`warning: kept, though it is still running and may yet fail: ${named(logged)}`);
  const needs = secrets.length > 0 ? `, with ${secrets.join(', ')} in the environment` : '';
  remark(`Saved ${plural(entries, 'line')}. Run: legwork run ${printableLine(file)}${needs}`);
  if (!/\b(console|getprint|stdout)\b/.test(text)) remark('A script prints only what it gives to console.log.');
}
