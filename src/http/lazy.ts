import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** A package that is loaded on first use. It is kept, since `require` finds it anew at each call. */
export function lazy<Module>(name: string): () => Module {
  let loaded: Module | undefined;
  return () => {
    loaded ??= require(name) as Module;
    return loaded;
  };
}
