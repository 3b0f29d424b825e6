import { LegworkError, messageOf } from '../core/index.js';
import packages from './packages.cjs';

type Packages = { [Name in keyof typeof packages]: ReturnType<(typeof packages)[Name]> };

const loaders: { [Name in keyof Packages]: () => Packages[Name] } = packages;
const loaded: Partial<Packages> = {};

/** The error for a dependency that is missing or broken, which must not pass for a fault of the network or the data. */
export function cannotLoad(name: keyof Packages, cause: unknown): LegworkError {
  const [reason] = messageOf(cause).split('\n');
  return new LegworkError('CONFIG', `Cannot load the package ${name} (${reason}); install Legwork again`, { cause });
}

/** A dependency, which is loaded at its first use. */
export function loadPackage<Name extends keyof Packages>(name: Name): Packages[Name] {
  try {
    const module = loaded[name] ?? loaders[name]();
    loaded[name] = module;
    return module;
  } catch (cause) {
    throw cannotLoad(name, cause);
  }
}
