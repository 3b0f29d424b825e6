// Holds imports to the layout in docs/contributing.md: only from lower floors, through index.ts, and never in a circle.
// Imports of types and late imports count like any other. Usage: node scripts/check-floors.mjs [ROOT]
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';

const FLOORS = [
  ['src/core'],
  ['src/http', 'src/tables', 'src/sockets', 'src/service', 'src/drawing', 'src/safe'],
  ['src/mail', 'src/charts', 'src/db'],
  ['src/scrape', 'src/report'],
  ['src/crawl'],
  ['src/index.ts'],
  ['repl', 'src/demo'],
  ['src/cli'],
];
const COMMENT_ON_ITS_OWN_LINES = /^\s*(?:\/\*[\s\S]*?\*\/|\/\/.*)/gm;
const RELATIVE_IMPORT = /(?:^import |^(?:import|export)\b[^;'"]*?\bfrom |\b(?:import|require)\(\s*)'(\.[^']*)'/gm;

const folderOf = (file) => (file.startsWith('repl/') ? 'repl' : file.split('/').slice(0, 2).join('/'));
const floorOf = (file) => FLOORS.findIndex((floor) => floor.includes(folderOf(file)));

function importsOf(file) {
  const code = readFileSync(file, 'utf8').replace(COMMENT_ON_ITS_OWN_LINES, '');
  const targets = [...code.matchAll(RELATIVE_IMPORT)].map(([, path]) => join(dirname(file), path));
  return [...new Set(targets)].map((target) => ({ file, target: target.replace(/\.(c?)js$/, '.$1ts') }));
}

function floorFaults({ file, target }) {
  if (floorOf(target) >= floorOf(file)) return [`${file} imports ${target}, which is not on a lower floor`];
  const isIndex = [`${folderOf(target)}/index.ts`, 'src/index.ts'].includes(target);
  return isIndex ? [] : [`${file} imports ${target} and not its folder's index.ts`];
}

/**
 * An import as a step between two neighbours, each a file or a whole sub-folder, in the folder where the paths part.
 * Any circle of files, however deep they lie, is then a circle of such steps too.
 */
function asStep({ file, target }) {
  const depth = file.split('/').findIndex((name, at) => name !== target.split('/')[at]);
  const neighbour = (path) => path.split(/(?<=\/)/, depth + 1).join('');
  return { from: neighbour(file), to: neighbour(target), reason: `${file} imports ${target}` };
}

/** The fewest steps that lead from `start` back to it, if any do. */
function shortestCircle(start, steps) {
  const ways = new Map([[start, []]]);
  for (const [place, way] of ways) {
    for (const step of steps.filter(({ from }) => from === place)) {
      if (step.to === start) return [...way, step];
      if (!ways.has(step.to)) ways.set(step.to, [...way, step]);
    }
  }
  return undefined;
}

/** One circle for each file or sub-folder that is in any, unless a circle through it has been shown already. */
function circleFaults(steps) {
  const shown = new Set();
  return steps.flatMap(({ from: start }) => {
    const circle = shown.has(start) ? undefined : shortestCircle(start, steps);
    for (const place of [start, ...(circle ?? []).map(({ to }) => to)]) shown.add(place);
    if (!circle) return [];
    const places = [start, ...circle.map(({ to }) => to)];
    const reasons = places.some((place) => place.endsWith('/')) ? circle.map(({ reason }) => `\n  ${reason}`) : [];
    return [`circle: ${places.join(' > ')}${reasons.join('')}`];
  });
}

process.chdir(process.argv[2] ?? '.');
const files = ['src', 'repl']
  .flatMap((top) => readdirSync(top, { recursive: true }).map((file) => join(top, file)))
  .filter((file) => /\.c?ts$/.test(file))
  .sort();
const imports = files.flatMap(importsOf).filter(({ file, target }) => file !== target);
const staysInFolder = ({ file, target }) => folderOf(file) === folderOf(target);
const faults = [
  ...files.filter((file) => floorOf(file) < 0).map((file) => `${file} is on no floor`),
  ...imports.filter((each) => !staysInFolder(each)).flatMap(floorFaults),
  ...circleFaults(imports.filter(staysInFolder).map(asStep)),
];

console.log(faults.join('\n') || `import floors hold in ${files.length} files, with no circle`);
process.exitCode = faults.length > 0 ? 1 : 0;
