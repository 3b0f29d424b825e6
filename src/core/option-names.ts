import { type Warn, warn } from './errors.js';

/** Every name in an options type. The compiler refuses a list that lacks one or has one too many. */
export type OptionNames<Options> = Readonly<Record<keyof Options, true>>;

/** What other libraries call an option, and our names for it, the likeliest first. */
const OTHER_NAMES = new Map<string, readonly string[]>(
  Object.entries({
    data: ['form', 'body', 'fields'],
    payload: ['body'],
    params: ['query', 'fields'],
    qs: ['query'],
    searchparams: ['query'],
    desc: ['descending'],
    reverse: ['descending'],
    pass: ['password'],
    username: ['user', 'auth'],
    delimiter: ['separator'],
    sep: ['separator'],
    charset: ['encoding'],
    hostname: ['host'],
    ssl: ['tls'],
    secure: ['tls'],
    verify: ['tls'],
  }),
);

/** How many characters must be added, dropped or changed to turn one word into the other. */
function editDistance(from: string, to: string): number {
  let above = Array.from({ length: to.length + 1 }, (_, at) => at);
  for (let row = 0; row < from.length; row++) {
    const current = [row + 1];
    for (let at = 0; at < to.length; at++) {
      const changed = (above[at] ?? 0) + (from[row] === to[at] ? 0 : 1);
      current.push(Math.min(changed, (above[at + 1] ?? 0) + 1, (current[at] ?? 0) + 1));
    }
    above = current;
  }
  return above[to.length] ?? 0;
}

/** The one of `names` that was most likely meant. */
function nearestName(given: string, names: readonly string[]): string | undefined {
  const typed = given.toLowerCase().replace(/[-_]/g, '');
  const distanceTo = (name: string) => {
    const real = name.toLowerCase();
    const distance = editDistance(typed, real) / Math.max(typed.length, real.length);
    return real.includes(typed) || typed.includes(real) ? distance / 3 : distance;
  };
  const translated = OTHER_NAMES.get(typed)?.find((name) => names.includes(name));
  return translated ?? names.toSorted((one, other) => distanceTo(one) - distanceTo(other))[0];
}

const alreadySaid = new WeakMap<Warn, Set<string>>();

/**
 * Warns of each option that `call` does not know, once for each receiver of warnings. It never throws, because released
 * programs may pass extras. The warning goes to the options' own `onWarning`, or else to `fallback`.
 */
export function warnOfUnknownOptions(
  call: string,
  options: unknown,
  known: Readonly<Record<string, true>>,
  fallback: Warn = warn,
): void {
  if (typeof options !== 'object' || options === null) return;
  const given = options as Record<string, unknown>;
  for (const name of Object.keys(given)) {
    if (Object.hasOwn(known, name) || given[name] === undefined) continue;
    const onWarning = typeof given.onWarning === 'function' ? (given.onWarning as Warn) : fallback;
    const said = alreadySaid.get(onWarning) ?? new Set();
    if (said.has(`${call} ${name}`)) continue;
    alreadySaid.set(onWarning, said.add(`${call} ${name}`));
    const nearest = nearestName(name, Object.keys(known));
    onWarning(`${call} has no option "${name}", so it is ignored${nearest ? `; the nearest is "${nearest}"` : ''}`);
  }
}

/** The options that `known` names, for handing on to another public call, which would warn of the rest. */
export function pickOptions<Options extends object>(options: Options, known: OptionNames<Options>): Options {
  return Object.fromEntries(Object.entries(options).filter(([name]) => Object.hasOwn(known, name))) as Options;
}
