// A real `systemd --user` that sees only a control group, a /run and folders of its own. It needs root.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { labFolder } from './daemon.mjs';

// A manager takes over every process in its control group, so it must enter its own before it starts.
const START = `echo $$ > "$1/cgroup.procs" && exec unshare --cgroup --mount sh -ec '
  mount -t cgroup2 none /sys/fs/cgroup
  mount -t tmpfs none /run
  mkdir -p /run/systemd/system
  exec /lib/systemd/systemd --user --log-target=console'`;

function newControlGroup(name) {
  const [root] = execFileSync('findmnt', ['-nt', 'cgroup2', '-o', 'TARGET'], { encoding: 'utf8' }).split('\n');
  const [, ours] = /^0::(.*)$/m.exec(readFileSync('/proc/self/cgroup', 'utf8'));
  const group = join(root, ours, name);
  mkdirSync(group);
  return group;
}

function removeControlGroup(group) {
  for (const entry of readdirSync(group, { withFileTypes: true })) {
    if (entry.isDirectory()) removeControlGroup(join(group, entry.name));
  }
  rmdirSync(group);
}

/** Gives the variables that lead `systemctl --user` to it, the folder of its units, and `stop`. */
export async function startSystemd() {
  const folder = labFolder('systemd');
  const env = { XDG_RUNTIME_DIR: join(folder, 'run'), XDG_CONFIG_HOME: join(folder, 'config') };
  const units = join(env.XDG_CONFIG_HOME, 'systemd/user');
  mkdirSync(env.XDG_RUNTIME_DIR, { mode: 0o700 });
  mkdirSync(units, { recursive: true });
  // These hide the machine's own, which would start its agents and buses.
  for (const target of ['default', 'basic']) writeFileSync(join(units, `${target}.target`), '[Unit]\n');

  const group = newControlGroup(basename(folder));
  const manager = spawn('sh', ['-c', START, 'sh', group], {
    env: { PATH: process.env.PATH, HOME: folder, ...env },
    stdio: ['ignore', 'ignore', 'pipe'],
  });
  let log = '';
  manager.stderr.on('data', (chunk) => {
    log += chunk;
  });
  const exited = once(manager, 'exit');
  const stop = async () => {
    manager.kill();
    await exited;
    removeControlGroup(group);
    rmSync(folder, { recursive: true });
  };
  for (let tries = 0; tries < 600 && manager.exitCode === null; tries++) {
    if (existsSync(join(env.XDG_RUNTIME_DIR, 'systemd/private'))) return { env, units, stop };
    await delay(50);
  }
  await stop();
  throw new Error(`systemd did not start; scripts/install-peers installs it. ${log}`);
}
