import { expect, test, vi } from 'vitest';
import { AGENT_OPTION_NAMES, pickHttpOptions, warnOfUnknownHttpOptions } from '../../src/core/index.js';

test('a typo is named once, inside tls and auth too, and is not handed on', () => {
  const onWarning = vi.fn();
  const options = { timout: 1, retries: 2, tls: { CA: 'x', cert: 'c' }, auth: { token: 't', usr: 'u' }, onWarning };
  warnOfUnknownHttpOptions('browse', options, AGENT_OPTION_NAMES);
  const handedOn = pickHttpOptions(options, AGENT_OPTION_NAMES);
  warnOfUnknownHttpOptions('agent.request', handedOn, AGENT_OPTION_NAMES);

  expect(handedOn).toEqual({ retries: 2, tls: { cert: 'c' }, auth: { token: 't' }, onWarning });
  expect(onWarning.mock.calls.flat()).toEqual([
    'browse has no option "timout", so it is ignored; the nearest is "timeout"',
    `browse's tls has no option "CA", so it is ignored; the nearest is "ca"`,
    `browse's auth has no option "usr", so it is ignored; the nearest is "username"`,
  ]);
});
