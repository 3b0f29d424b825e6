// Holds imports to the layout in docs/contributing.md: only from lower floors, through index.ts, with no cycles.
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path/posix';

const FLOORS = [
  ['src/core'],
  ['src/http', 'src/sockets', 'src/tables', 'src/service'],
  ['src/mail', 'src/charts', 'src/db'],
  ['src/scrape'],
  ['src/index.ts'],
  ['repl', 'src/demo'],
  ['src/cli'],
];
const IMPORT = /^(?:import|export)( type)?\b[^;'"]*?'(\.[^']*)'|\b(?:import|require)\('(\.[^']*)'\)/gm;

process.chdir(process.argv[2] ?? '.');
const folderOf = (file) => (file.startsWith('repl/') ? 'repl' : file.split('/').slice(0, 2).join('/'));
const floorOf = (file) => FLOORS.findIndex((floor) => floor.includes(folderOf(file)));
const files = ['src', 'repl']
  .flatMap((top) => readdirSync(top, { recursive: true }).map((file) => join(top, file)))
  .filter((file) => file.endsWith('.ts'));
const faults = [];
const loads = new Map();

for (const file of files) {
  loads.set(file, []);
  if (floorOf(file) < 0) faults.push(`${file} is on no floor`);
  const code = readFileSync(file, 'utf8').replace(/^\s*\/\*\*.*?\*\//gms, '');
  for (const [, typeOnly, eager, lazy] of code.matchAll(IMPORT)) {
    const target = join(dirname(file), eager ?? lazy).replace(/\.js$/, '.ts');
    if (eager && !typeOnly) loads.get(file).push(target);
    if (folderOf(target) === folderOf(file)) continue;
    if (floorOf(target) >= floorOf(file)) faults.push(`${file} imports ${target}, which is not on a lower floor`);
    else if (![`${folderOf(target)}/index.ts`, 'src/index.ts'].includes(target)) {
      faults.push(`${file} imports ${target} and not its folder's index.ts`);
    }
  }
}

const cleared = new Set();
function findCycles(file, trail) {
  if (trail.includes(file)) faults.push(`cycle: ${[...trail.slice(trail.indexOf(file)), file].join(' > ')}`);
  else if (!cleared.has(file)) {
    for (const target of loads.get(file) ?? []) findCycles(target, [...trail, file]);
    cleared.add(file);
  }
}
for (const file of files) findCycles(file, []);

console.log(faults.join('\n') || `import floors hold in ${files.length} files`);
process.exitCode = faults.length > 0 ? 1 : 0;
