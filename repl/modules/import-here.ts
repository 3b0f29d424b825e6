import module from 'node:module';
import { pathToFileURL } from 'node:url';
import { IMPORTER, initialize, load, resolve } from './hooks.js';

let registered = false;

/** Installs the module hooks, once. `sources` are modules that are already made, by URL. */
export function registerHooks(sources: Record<string, string> = {}): void {
  if (registered) return;
  registered = true;
  const inLine = (module as { registerHooks?: (hooks: object) => void }).registerHooks;
  if (inLine) {
    initialize(sources);
    inLine({ resolve, load });
  } else module.register('./hooks.js', import.meta.url, { data: sources });
}

type Namespace = Record<string, unknown>;

/** `import()` as a module in the current folder would have it. As in a statement, `wanted` names must be there. */
export async function importHere(specifier: string, options?: object, wanted: string[] = []): Promise<Namespace> {
  registerHooks();
  const importer: { load(name: string, options?: object): Promise<Namespace> } = await import(
    pathToFileURL(IMPORTER).href
  );
  const loaded = await importer.load(specifier, options).catch((error: unknown) => {
    if (error instanceof Error) error.message = error.message.replace(IMPORTER, '');
    throw error;
  });
  const missing = wanted.find((name) => !(name in loaded));
  if (missing) throw new SyntaxError(`'${specifier}' does not export ${missing}; if it is a type, use import type`);
  return loaded;
}
