// A value is right or refused: every column type, on every way that a value can come, against the database's own client.
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { MARIADB_TYPES, POSTGRES_SETUP, POSTGRES_TYPES, SQLITE_TYPES } from './db-column-types.js';
import { collect, mariadbSource, one, open, ownClient, postgresSource, sqliteSource, useDatabases } from './db-lab.js';

useDatabases('postgres', 'mariadb');

/** Has the client store each value, and NULL, in a table for its type. Gives one case for each. */
function stored(source, types, setup = '') {
  const cases = types.flatMap(([type, ...literals], at) =>
    [...literals, 'null'].map((literal, id) => ({ type, literal, id, table: `t${at}` })),
  );
  const creations = types.map(([type], at) => `create table t${at} (id int, v ${type});`);
  const insertions = cases.map(({ table, id, literal }) => `insert into ${table} values (${id}, ${literal});`);
  ownClient(source, [setup, ...creations, ...insertions].join('\n'));
  return cases.map((each) => ({ ...each, from: `from ${each.table} where id = ${each.id}` }));
}

/** Reads each case in each way. `isRight` compares a value with what the client has printed for its case. */
async function compare(cases, printed, ways, isRight) {
  expect(printed).toHaveLength(cases.length);
  const outcome = { wrong: [], refused: Object.fromEntries(Object.keys(ways).map((way) => [way, 0])) };
  for (const [way, read] of Object.entries(ways)) {
    for (const [at, each] of cases.entries()) {
      const value = await read(each).catch((error) => (error.code === 'TRUNCATED' ? error : Promise.reject(error)));
      if (value instanceof Error) outcome.refused[way]++;
      else if (!isRight(value, printed[at], each)) {
        outcome.wrong.push(`${way}: ${each.type} ${each.literal} as ${inspect(value, { maxStringLength: 60 })}`);
      }
    }
  }
  return outcome;
}

const queries = (db) => ({
  query: ({ from }) => one(db.query(`select v ${from}`)),
  rows: async ({ table, id }) => (await collect(db.rows(`select v from ${table} order by id`)))[id].v,
});

test('MariaDB', async () => {
  const source = await mariadbSource();
  const cases = stored(source, MARIADB_TYPES);
  const printed = ownClient(source, cases.map(({ from }) => `select v is null, v ${from};`).join('\n'));
  const escapes = { 0: '\0', n: '\n', t: '\t', '\\': '\\' };
  function isRight(value, line, { type }) {
    const text = line.slice(2).replace(/\\(.)/g, (_, letter) => escapes[letter]);
    if (line[0] === '1' || value === null) return line[0] === '1' && value === null;
    if (type === 'bit(1)') return value === (text === '0x01');
    if (Buffer.isBuffer(value)) return `0x${value.toString('hex').toUpperCase()}` === text;
    if (/int|year/.test(type) && !/point/.test(type))
      return typeof value !== 'string' && BigInt(value) === BigInt(text);
    return value === (/float|double|boolean/.test(type) ? Number(text) : text);
  }
  const db = await open(source);
  const ways = {
    ...queries(db),
    block: ({ from }) => one(db.query(`begin not atomic select v ${from}; end`)),
    returning: ({ table, from }) => one(db.query(`insert into ${table} select id + 100, v ${from} returning v`)),
  };
  const outcome = await compare(cases, printed.split('\n').slice(0, -1), ways, isRight);
  // The limit that docs/databases.md names: nothing tells that the binding has cut such text.
  const isKnownLimit = (line) => /^block: \S+ \S*'a\\0/.test(line);
  expect({
    values: cases.length,
    wrong: outcome.wrong.filter((line) => !isKnownLimit(line)),
    refused: outcome.refused,
  }).toEqual({ values: 248, wrong: [], refused: { query: 0, rows: 0, returning: 0, block: 20 } });
});

test.each(['PostgreSQL Unicode', 'PostgreSQL ANSI'])('%s', async (driver) => {
  const source = await postgresSource();
  const cases = stored(source, POSTGRES_TYPES, POSTGRES_SETUP);
  const selects = cases.map(({ from }) => `select num_nulls(v), v ${from};`);
  const printed = ownClient(source, selects.join('\n'));
  function isRight(value, line, { type }) {
    const text = line.slice(2);
    if (line[0] === '1' || value === null) return line[0] === '1' && value === null;
    if (type === 'bool' || type === 'flag') return value === (text === 't');
    if (type === 'bytea') return `\\x${value.toString('hex')}` === text;
    if (type === 'money') return value === text.replace(/[$,]/g, '');
    if (type === 'char(8)') return value === text.replace(/ +$/, '');
    if (type.startsWith('float')) return Object.is(value, Number(text));
    return /^(int\d|oid|xid|big_oid)$/.test(type)
      ? typeof value !== 'string' && String(value) === text
      : value === text;
  }
  const db = await open(source.replace('PostgreSQL Unicode', driver));
  const update = ({ table, id }) => `update ${table} set id = id where id = ${id} returning v`;
  const ways = {
    ...queries(db),
    returning: (each) => one(db.query(update(each))),
    with: (each) => one(db.query(`with changed as (${update(each)}) select v from changed`)),
    several: ({ from }) => one(db.query(`select v ${from}; set application_name = 'test'`)),
    fetch: async ({ from }) => {
      await db.execute(`close all; declare held cursor with hold for select v ${from}`);
      return one(db.query('fetch all from held'));
    },
  };
  const outcome = await compare(cases, printed.split('\0').slice(0, -1), ways, isRight);
  expect({ values: cases.length, ...outcome }).toEqual({
    values: 305,
    wrong: [],
    refused: { query: 0, rows: 0, returning: 2, with: 2, several: 0, fetch: 49 },
  });

  const tried = POSTGRES_TYPES.map(([type]) => `'${type}'::regtype`);
  const others = `select typname from pg_type where typtype in ('b', 'r', 'm') and typname not like '\\_%' and oid not in (${tried})`;
  const takesNoInput = /^(pg_(node_tree|ndistinct|dependencies|mcv_list|brin_\w+)|gtsvector)$/;
  expect((await db.query(others)).column('typname').filter((name) => !takesNoInput.test(name))).toEqual([]);
});

test('SQLite', async () => {
  const source = await sqliteSource();
  const cases = stored(source, SQLITE_TYPES);
  const shown = "case typeof(v) when 'real' then hex(ieee754_to_blob(v)) when 'integer' then v else hex(v) end";
  const printed = ownClient(source, cases.map(({ from }) => `select typeof(v), ${shown} ${from};`).join('\n'));
  function isRight(value, line) {
    const [kind, text] = line.split('|');
    const bytes = Buffer.from(text, 'hex');
    if (kind === 'integer') return typeof value !== 'string' && String(value) === text;
    if (kind === 'blob') return Buffer.isBuffer(value) && value.equals(bytes);
    return value === (kind === 'null' ? null : kind === 'real' ? bytes.readDoubleBE() : bytes.toString());
  }
  const outcome = await compare(cases, printed.split('\n').slice(0, -1), queries(await open(source)), isRight);
  expect({ values: cases.length, ...outcome }).toEqual({ values: 550, wrong: [], refused: { query: 0, rows: 0 } });
});
