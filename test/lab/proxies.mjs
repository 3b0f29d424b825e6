// Real proxies, each of which wants the login rufus:secret. Both give `{ address, stop }`.
import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { freePorts, labFolder, startDaemon } from './daemon.mjs';

export async function startTinyproxy() {
  const folder = labFolder('tinyproxy');
  const [port] = await freePorts(1);
  const settings = join(folder, 'tinyproxy.conf');
  writeFileSync(settings, `Port ${port}\nListen 127.0.0.1\nBasicAuth rufus secret\nLogLevel Critical\n`);
  const stop = await startDaemon('tinyproxy', ['-d', '-c', settings], port, { killSignal: 'SIGKILL' });
  return { address: `127.0.0.1:${port}`, stop: () => stop().finally(() => rmSync(folder, { recursive: true })) };
}

export async function startMicrosocks() {
  const [port] = await freePorts(1);
  const stop = await startDaemon(
    'microsocks',
    ['-i', '127.0.0.1', '-p', `${port}`, '-u', 'rufus', '-P', 'secret'],
    port,
  );
  return { address: `127.0.0.1:${port}`, stop };
}
