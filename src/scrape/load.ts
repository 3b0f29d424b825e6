import { createRequire } from 'node:module';

/** Loads a heavy dependency at its first use, in a method that cannot await. */
export const load: <Module>(name: string) => Module = createRequire(import.meta.url);
