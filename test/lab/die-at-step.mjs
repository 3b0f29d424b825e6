// Preloaded into a command: kills it just before its DIE_AT_STEP-th change to the disk, or counts those changes.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';

const handle = await fs.promises.open(process.execPath);
await handle.close();
let steps = 0;
for (const [owner, names] of [
  [fs, ['writeSync', 'renameSync', 'fsync', 'fsyncSync']],
  [fs.promises, ['rename', 'rm', 'link', 'writeFile']],
  [Object.getPrototypeOf(handle), ['appendFile', 'writeFile', 'sync', 'truncate']],
]) {
  for (const name of names) {
    const original = owner[name];
    owner[name] = function (...args) {
      if (++steps === Number(process.env.DIE_AT_STEP)) process.kill(process.pid, 'SIGKILL');
      return original.apply(this, args);
    };
  }
}
syncBuiltinESMExports();
process.on('exit', () => console.error(`steps: ${steps}`));
