// The three databases that the interop tests run against, each with its own command-line client.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { openDatabase } from '../../src/db/index.js';
import { labFolder } from '../lab/daemon.mjs';
import { startMariadb } from '../lab/mariadb.mjs';
import { useLabOdbc } from '../lab/odbc.mjs';
import { startPostgres } from '../lab/postgres.mjs';
import { scratch } from '../support/run.js';

const STARTERS = { postgres: startPostgres, mariadb: startMariadb };

/** The running servers, by the names given to `useDatabases`. */
export const servers = {};

/** Starts these servers for the test file. SQLite needs none. */
export function useDatabases(...names) {
  const folder = labFolder('odbc');
  beforeAll(async () => {
    useLabOdbc(folder);
    for (const name of names) servers[name] = await STARTERS[name]();
  });
  afterAll(async () => {
    for (const server of Object.values(servers)) await server.stop();
    rmSync(folder, { recursive: true });
  });
}

export async function open(source, options = {}) {
  const db = await openDatabase(source, options);
  onTestFinished(() => db.close());
  return db;
}

let databases = 0;
async function newDatabase(server, changes) {
  const admin = await openDatabase(server.connection());
  const name = `site${++databases}`;
  await admin.execute(`create database ${name}`);
  await admin.close();
  return server.connection({ Database: name, ...changes });
}

export const sqliteSource = async () => `Driver=SQLite3;Database=${join(scratch(), 'site.db')}`;
export const postgresSource = (changes = {}) => newDatabase(servers.postgres, changes);
export const mariadbSource = (changes = {}) => newDatabase(servers.mariadb, changes);

/** The MariaDB driver's setting that allows several statements in one call. */
export const SEVERAL = { OPTION: 67108864 };

/** Runs `input` in the database's own client, and gives what that prints. */
export function ownClient(source, input) {
  const { Driver, Server, Port, Database, UID, PWD } = Object.fromEntries(
    source.split(';').map((setting) => setting.split('=')),
  );
  const mariadbFlags = ['--no-defaults', '--default-character-set=utf8mb4', '--binary-as-hex', '-NB'];
  const [program, ...args] = {
    SQLite3: ['sqlite3', '-bail', Database],
    'PostgreSQL Unicode': ['psql', '-XqAt0', '-v', 'ON_ERROR_STOP=1', '-h', Server, '-p', Port, '-U', UID, Database],
    'MariaDB Unicode': ['mariadb', ...mariadbFlags, '-h', Server, '-P', Port, '-u', UID, Database],
  }[Driver];
  const env = { ...process.env, PGPASSWORD: PWD, PGCLIENTENCODING: 'UTF8', MYSQL_PWD: PWD };
  return execFileSync(program, args, { input, env, encoding: 'utf8', stdio: 'pipe', maxBuffer: 2 ** 28 });
}

export const one = async (result) => (await result).rows[0][0];

export async function collect(records) {
  const all = [];
  for await (const record of records) all.push(record);
  return all;
}
