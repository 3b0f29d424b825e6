// Each test file gets its own home and state folders, a fixed seed, and no proxy, password, trust or colours from outside.

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll } from 'vitest';
import { dbHostProgram } from '../../scripts/build/db-host.mjs';

const home = mkdtempSync(join(tmpdir(), 'legwork-home-'));
for (const name of Object.keys(process.env)) {
  if (
    /_proxy$|^(NETRC|CI|NO_COLOR|FORCE_COLOR|NODE_EXTRA_CA_CERTS|MAIL|MAILCHECK_.*|LEGWORK_STACK|XDG_.*)$/i.test(name)
  )
    delete process.env[name];
}
process.env.HOME = home;
process.env.XDG_STATE_HOME = join(home, 'state');
fc.configureGlobal({ seed: 1939 });
afterAll(() => rmSync(home, { recursive: true, force: true }));

// The build puts this text into src/db, which the tests import unbuilt.
Object.defineProperty(globalThis, 'DB_HOST_PROGRAM', { get: dbHostProgram, configurable: true });
