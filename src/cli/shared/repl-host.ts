import type { Host } from '../../../repl/index.js';

/** The practice servers are on the REPL's own floor, so it gets them from here. */
export const host: Host = {
  startDemo: async () => (await import('../../demo/index.js')).startDemo(),
};
