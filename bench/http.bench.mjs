// Method. One nginx process serves files on loopback; every client runs in a process of its own, with its default
// options, and the clients take turns for three rounds, of which the median counts.
// Small GETs: a 1 kB page, read as text and checked, over 1 or 32 kept-alive connections. A Node.js client warms up
// for 15,000 requests or 2.5 s and is counted for 1 s; LWP is counted for 1 s. The rate is given as the time for
// 10,000 requests. curl makes 10,000 in one process, timed whole.
// Download: `legwork get -o` of 512 MiB, timed as a whole process and compared with the original. The files are in
// /dev/shm, so that the client is measured and not the disk's write-back; without 6 GiB there they are on the disk, and
// the job's name says so. Ten times the size is a sparse file, checked by its length, and fetched once beforehand,
// since a virtual machine's first use of so much memory is slow.
import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  appendFileSync,
  existsSync,
  mkdtempSync,
  rmSync,
  statfsSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { startNginx } from '../test/lab/nginx.mjs';
import { LEGWORK, race, timeProcess } from './measure.mjs';

const PAGE = `<!doctype html><meta charset="utf-8"><title>Staff</title>${'<p>Rufus T. Firefly</p>\n'.repeat(40)}`;
const NODE_PEERS = ['undici', 'fetch', 'got', 'axios'];
const MIB = 2 ** 20;
const MEMORY = '/dev/shm';
const env = { no_proxy: '*' };

function client(job, name, ...args) {
  const [program, script] = name === 'LWP' ? ['perl', 'client.pl'] : [process.execPath, 'client.mjs'];
  return timeProcess(program, [fileURLToPath(new URL(`http/${script}`, import.meta.url)), job, name, ...args], { env });
}

async function smallGets(url, connections) {
  const counted = (name) => async () => {
    const { stdout, mb } = await client('small', name, url, `${connections}`, `${PAGE.length}`);
    return { ms: Number(stdout), mb };
  };
  const names = ['legwork', ...NODE_PEERS, ...(connections === 1 ? ['LWP'] : [])];
  const curl = async () => {
    const parallel = connections > 1 ? ['--parallel', '--parallel-max', `${connections}`] : [];
    const run = await timeProcess('curl', ['-sf', '--no-progress-meter', ...parallel, `${url}?[1-10000]`], { env });
    if (run.stdout.length !== PAGE.length * 10_000) throw new Error('curl got wrong bodies');
    return run;
  };
  const contestants = { ...Object.fromEntries(names.map((name) => [name, counted(name)])), curl };
  return {
    job: `10,000 small GETs, ${connections} at a time`,
    times: await race(contestants, { rounds: 3, warmUp: 0 }),
    goal: { peer: 'undici', speed: 0.75 },
  };
}

function hasRoom(folder) {
  const space = existsSync(folder) && statfsSync(folder);
  return space && space.bavail * space.bsize >= 6144 * MIB;
}

async function download({ root, http }, folder) {
  const [big, huge, copy] = ['big', 'huge', 'copy'].map((name) => join(folder, name));
  symlinkSync(big, join(root, 'big'));
  symlinkSync(huge, join(root, 'huge'));
  for (let written = 0; written < 512; written += 16) appendFileSync(big, randomBytes(16 * MIB));
  execFileSync('sync', [big]);
  const checked = (run) => async () => {
    const sample = await run();
    execFileSync('cmp', [big, copy]);
    rmSync(copy);
    return sample;
  };
  const ours = (name) => timeProcess(process.execPath, [LEGWORK, 'get', '-o', copy, `${http}/${name}`], { env });
  const peers = [...NODE_PEERS, 'LWP'].map((name) => [
    name,
    checked(() => client('download', name, `${http}/big`, copy)),
  ]);
  const times = await race(
    {
      legwork: checked(() => ours('big')),
      curl: checked(() => timeProcess('curl', ['-sf', '-o', copy, `${http}/big`], { env })),
      ...Object.fromEntries(peers),
    },
    { rounds: 3, warmUp: 0 },
  );

  writeFileSync(huge, '');
  truncateSync(huge, 5120 * MIB);
  const large = async () => {
    const sample = await ours('huge');
    if (statSync(copy).size !== 5120 * MIB) throw new Error('the large download has a wrong length');
    rmSync(copy);
    return sample;
  };
  const { large: tenfold } = await race({ large }, { rounds: 1 });
  const job = `download 512 MiB to a file${folder.startsWith(MEMORY) ? '' : ' on disk'}`;
  return { job, times, goal: { peer: 'curl', speed: 1 / 1.5, mb: 130 }, tenfold };
}

export default async function () {
  const nginx = await startNginx();
  const folder = mkdtempSync(join(hasRoom(MEMORY) ? MEMORY : nginx.root, 'legwork-'));
  try {
    writeFileSync(join(nginx.root, 'page.html'), PAGE);
    const page = `${nginx.http}/page.html`;
    return [await smallGets(page, 1), await smallGets(page, 32), await download(nginx, folder)];
  } finally {
    rmSync(folder, { recursive: true });
    await nginx.stop();
  }
}
