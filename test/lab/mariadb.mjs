// A MariaDB server of its own for each test file.
import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { freePorts, labFolder, startDaemon } from './daemon.mjs';

const PASSWORD = 'sesame-1939';

const ACCOUNT = `CREATE DATABASE site;
CREATE USER rufus@'127.0.0.1' IDENTIFIED BY '${PASSWORD}';
GRANT ALL ON *.* TO rufus@'127.0.0.1' WITH GRANT OPTION;
`;

/** Starts a server with an empty database on loopback: `{ port, password, connection(settings), stop }`. */
export async function startMariadb() {
  const folder = labFolder('mariadb');
  const common = [
    '--no-defaults',
    `--datadir=${join(folder, 'data')}`,
    `--user=${userInfo().username}`,
    '--skip-name-resolve',
    '--innodb-log-file-size=8M',
    '--innodb-flush-log-at-trx-commit=0',
    '--debug-no-sync',
  ];
  execFileSync('mariadb-install-db', [...common, '--skip-test-db'], { stdio: 'pipe' });
  writeFileSync(join(folder, 'account.sql'), ACCOUNT);

  const [port] = await freePorts(1);
  const settings = [
    `--port=${port}`,
    '--bind-address=127.0.0.1',
    `--socket=${join(folder, 'socket')}`,
    `--init-file=${join(folder, 'account.sql')}`,
    '--character-set-server=utf8mb4',
    '--default-time-zone=+00:00',
  ];
  const stopServer = await startDaemon('mariadbd', [...common, ...settings], port, { killSignal: 'SIGKILL' });
  const base = { Driver: 'MariaDB Unicode', Server: '127.0.0.1', Port: port, Database: 'site' };
  return {
    port,
    password: PASSWORD,
    connection: (changes = {}) =>
      Object.entries({ ...base, UID: 'rufus', PWD: PASSWORD, ...changes })
        .map(([key, value]) => `${key}=${value}`)
        .join(';'),
    async stop() {
      await stopServer();
      rmSync(folder, { recursive: true, force: true });
    },
  };
}
