// Dependencies that load at their first use, in code that cannot await. docs/contributing.md says why they stand here.
import type * as Encoding from '@exodus/bytes/encoding.js' with { 'resolution-mode': 'import' };
import type * as Sniffer from 'encoding-sniffer/sniffer' with { 'resolution-mode': 'import' };
import type * as ToughCookie from 'tough-cookie' with { 'resolution-mode': 'import' };
import type { Client } from 'undici';

export = {
  '@exodus/bytes': (): typeof Encoding => require('@exodus/bytes/encoding.js'),
  'encoding-sniffer': (): typeof Sniffer => require('encoding-sniffer/sniffer'),
  'tough-cookie': (): typeof ToughCookie => require('tough-cookie'),
  // undici's index takes three times as long to load, about 130 ms more for every command, and replaces the dispatcher
  // of the global fetch. This file is no public name, so undici is pinned, and test/http/undici.test.ts guards it.
  undici: (): { Client: typeof Client } => ({ Client: require('undici/lib/dispatcher/client.js') }),
};
