import fs from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { transform } from 'esbuild';
import { certPath } from '../../lab/certs.mjs';
import { LEGWORK, MAILCHECK, ROOT, run, scratch } from '../../support/run.js';
import { FILES, STAND_INS } from './files.js';
import { PASSWORD, startServers } from './servers.js';

/** The only programs of the machine that an example finds. None of them uses the network. */
const TOOLS = [
  'sh',
  'bash',
  'env',
  'cat',
  'cp',
  'mv',
  'mkdir',
  'date',
  'grep',
  'head',
  'tail',
  'sort',
  'wc',
  'timeout',
];
const TIME_LIMIT = 45_000;

const onPath = (name) =>
  process.env.PATH.split(delimiter)
    .map((folder) => join(folder, name))
    .find(fs.existsSync);

function makePrograms() {
  const folder = scratch();
  const tools = Object.fromEntries(TOOLS.filter(onPath).map((name) => [name, onPath(name)]));
  const links = { ...tools, node: process.execPath, legwork: LEGWORK, mailcheck: MAILCHECK };
  for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, join(folder, name));
  for (const [name, code] of Object.entries(STAND_INS)) {
    fs.writeFileSync(join(folder, name), `#!/bin/sh\n${code}\n`, { mode: 0o755 });
  }
  return folder;
}

function makeHome() {
  const home = scratch();
  for (const [name, content] of Object.entries(FILES)) {
    fs.mkdirSync(dirname(join(home, name)), { recursive: true });
    fs.writeFileSync(join(home, name), content, { mode: 0o600 });
  }
  fs.mkdirSync(join(home, 'node_modules'));
  fs.symlinkSync(ROOT, join(home, 'node_modules/legwork'));
  fs.symlinkSync(join(ROOT, 'node_modules/msw'), join(home, 'node_modules/msw'));
  return home;
}

/** The program and arguments that run a block. */
async function commandFor({ language, code }, home) {
  if (language === 'sh') {
    const nameFailures = `trap 'echo "status $? from: $BASH_COMMAND" >&2' ERR`;
    return ['bash', ['--norc', '-e', '-o', 'pipefail', '-c', `${nameFailures}\n${code}`]];
  }
  if (!['ts', 'js'].includes(language)) throw new Error(`Nothing runs a block of ${language}; see manual/blocks.ts`);
  const script = await transform(code, { loader: 'ts', target: 'node20' });
  fs.writeFileSync(join(home, 'example.mjs'), script.code);
  return ['node', ['example.mjs']];
}

/** Runs a block against new servers and files. Gives its `stdout`, and a `fault` unless it went as a reader would hope. */
export async function runBlock(block) {
  const home = makeHome();
  const env = {
    HOME: home,
    XDG_STATE_HOME: join(home, 'state'),
    ODBCSYSINI: home,
    ODBCINI: join(home, '.odbc.ini'),
    PATH: makePrograms(),
    PASSWORD,
    NODE_EXTRA_CA_CERTS: certPath('ca'),
    NODE_OPTIONS: `--require ${JSON.stringify(join(ROOT, 'test/kit/manual/loopback-only.cjs'))}`,
    MANUAL_PORTS: JSON.stringify(await startServers()),
    MANUAL_ENDLESS: block.endless ? '1' : '',
  };
  const running = run(...(await commandFor(block, home)), { cwd: home, env });
  const timer = setTimeout(() => running.child.kill('SIGKILL'), TIME_LIMIT);
  const { status, stdout, stderr } = await running.finally(() => clearTimeout(timer));
  // A watch or a service reports a failed round and goes on.
  const complained = block.endless ? stderr !== '' : /has no option/.test(stderr);
  return { stdout, fault: status !== 0 || complained ? `exit status ${status}\n${stderr}` : undefined };
}
