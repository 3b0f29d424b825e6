// The library against unixODBC with the real SQLite, PostgreSQL and MariaDB drivers.
import { join } from 'node:path';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { addDataSource, changeDataSource, DatabaseError, openDatabase, removeDataSource } from '../../src/db/index.js';
import { Table } from '../../src/tables/index.js';
import { failure, run, scratch } from '../support/run.js';
import { collect, mariadbSource, one, open, postgresSource, servers, sqliteSource, useDatabases } from './db-lab.js';

useDatabases('postgres', 'mariadb');

/** Lets MariaDB read the names and the long series of these tests. */
const STANDARD_SQL = {
  INITSTMT: "set sql_mode = concat(@@sql_mode, ',ANSI_QUOTES'), max_recursive_iterations = 4294967295",
};

const series = (count) => `with recursive g(n) as (select 1 union all select n + 1 from g where n < ${count})`;

describe.each([
  ['SQLite', sqliteSource],
  ['PostgreSQL', postgresSource],
  ['PostgreSQL ANSI', () => postgresSource({ Driver: 'PostgreSQL ANSI' })],
  ['MariaDB', () => mariadbSource(STANDARD_SQL)],
])('%s', (engine, newSource) => {
  const isSqlite = engine === 'SQLite';
  const isMariadb = engine === 'MariaDB';
  const slow = isSqlite
    ? `${series(1e12)} select count(*) from g`
    : `select 1 from ${isMariadb ? '(select sleep(600)) s' : 'pg_sleep(600)'}`;
  async function withStaff() {
    const source = await newSource();
    const db = await open(source);
    await db.execute('create table staff (id integer not null primary key, name varchar(20), pay decimal(8,2))');
    await db.execute("insert into staff (id, name) values (1, 'Firefly'), (2, 'Chicolini'), (3, 'Pinky')");
    return { db, source, count: () => one(db.query('select count(*) from staff')) };
  }

  test('queries, counts and templates', async () => {
    const { db } = await withStaff();
    const table = await db.query('select id, name from staff where id > ? order by id desc; -- why?', [1]);
    expect(table).toBeInstanceOf(Table);
    expect(table.records()).toEqual([
      { id: 3, name: 'Pinky' },
      { id: 2, name: 'Chicolini' },
    ]);
    expect((await db.query('select id, name from staff where id = 0')).columns).toEqual(['id', 'name']);
    expect(await one(db.query('select name from (select * from staff) s order by 1'))).toBe('Chicolini');
    const awkward = "x'); drop table staff; -- ?";
    await db.execute('create table notes (note text)');
    expect(await db.execute`insert into notes values (${awkward})`).toBe(1);
    expect(await one(db.query`select note from notes where note = ${awkward}`)).toBe(awkward);
    expect(await db.execute`update staff set name = 'x' where id in (${[1, 3]})`).toBe(2);
    expect(await db.execute('delete from staff where id = 9')).toBe(0);
    expect((await failure(db.query('select ?, ?', [1]))).code).toBe('BAD_INPUT');
  });

  test('keeps column names, repeated and odd ones too', async () => {
    const db = await open(await newSource());
    const sql = 'select 1 as "No. of é", 2 as id, 3 as id, 4 as "__proto__"';
    expect((await db.query(sql)).columns).toEqual(['No. of é', 'id', 'id 2', '__proto__']);
    expect(Object.values((await collect(db.rows(sql)))[0])).toEqual([1, 2, 3, 4]);
  });

  test('values come back unharmed, whole and streamed', async () => {
    const db = await open(await newSource());
    const bytes = (length) => Buffer.alloc(length, Buffer.from([0, 255, 39, 92]));
    const rows = [
      [1, 2n ** 63n - 1n, 0.1 + 0.2, 'é 漢 😀 "q" \\ \r\n\t', bytes(3)],
      [2, -(2n ** 63n), -1.5e-300, '', bytes(0)],
      [3, null, null, null, null],
      [4, 2 ** 31, isMariadb ? Number.MAX_VALUE : Infinity, 'é😀x'.repeat(400_000), bytes(300_000)],
      [5, -1, 1e21, "X'41'", bytes(65_522)],
      ...[75, 76, 77, 216, 217, 218, 340, 21_657, 21_658, 65_000].map((size, at) => [
        6 + at,
        0,
        0.5,
        'x'.repeat(size),
        bytes(size),
      ]),
    ];
    await db.insert('v', new Table(['id', 'big', 'float', 'text', 'bytes'], rows), { create: true });
    const same = (found) =>
      expect(
        found.map(
          (row, at) =>
            inspect(row, { maxStringLength: null }) === inspect(rows[at], { maxStringLength: null }) &&
            (row[4] === null || row[4].equals(rows[at][4])),
        ),
      ).toEqual(rows.map(() => true));
    same((await db.query('select * from v order by id')).rows);
    same((await collect(db.rows('select * from v order by id'))).map(Object.values));
  });

  test('any text and any double survive a round trip', async () => {
    const db = await open(await newSource());
    const text = fc.string({ unit: 'binary' }).filter((value) => !value.includes('\0'));
    const short = fc.maxSafeInteger().chain((n) => fc.constantFrom(n, n / 1e6, (n % 1e6) / 100));
    const double = fc
      .oneof(fc.double({ noNaN: true, noDefaultInfinity: isMariadb }), short)
      .filter((value) => !Object.is(value, -0));
    const rows = fc.sample(fc.tuple(text, double), 600).map((row, id) => [id, ...row]);
    await db.insert('r', new Table(['id', 't', 'd'], rows), { create: true });
    expect((await db.query('select * from r order by id')).rows).toEqual(rows);
  });

  test('decimals loaded from text stay exact', async () => {
    const db = await open(await newSource());
    const amounts = ['12345678901234567890.123456789', '-0.10', '5'];
    await db.insert(
      'd',
      amounts.map((amount, id) => ({ id, amount })),
      { create: true, detectNumbers: true },
    );
    expect((await db.query('select amount from d order by id')).column('amount')).toEqual(
      isMariadb ? [amounts[0], '-0.100000000', '5.000000000'] : amounts,
    );
  });

  test('streams in order, stops early, and survives statements inside the loop', async () => {
    const db = await open(await newSource());
    await db.execute('create table seen (n integer)');
    let expected = 5000;
    for await (const { n } of db.rows(`${series(5000)} select n from g order by n desc`)) {
      if (n !== expected--) throw new Error(`${n} is out of order`);
      if (n % 1000 === 0) await db.insert('seen', [{ n }]);
    }
    expect(expected).toBe(0);
    // MariaDB's driver takes a whole result from the server before it gives the first row.
    for await (const _ of db.rows(`${series(isMariadb ? 5000 : 1e9)} select n from g where n > ?`, [5])) break;
    const some = db.rows`select n from seen where n > ${'1000'} and n <> ${3000} order by n limit ${2}`;
    expect(await collect(some)).toEqual([{ n: 2000 }, { n: 4000 }]);
    expect(await one(db.query('select count(*) from seen'))).toBe(5);
  });

  test('a failure in the middle of a result is thrown, and the connection goes on', async () => {
    const db = await open(await newSource());
    const fault = isSqlite || isMariadb ? 'abs(-9223372036854773308 - n)' : '1 / (2500 - n)';
    const sql = `${series(3000)} select ${fault} from g`;
    expect(await failure(collect(db.rows(sql)))).toBeInstanceOf(DatabaseError);
    expect(await failure(db.query(sql))).toBeInstanceOf(DatabaseError);
    expect(await one(db.query('select 7'))).toBe(7);
  });

  test('closing during a stream is an error to its reader, never a short result', async () => {
    const db = await open(await newSource());
    const records = db.rows(`${series(100_000)} select n from g`);
    await records.next();
    await db.close();
    expect((await failure(collect(records))).code).toBe('CLOSED');
  });

  test('transactions commit, roll back and nest', async () => {
    const { db, source, count } = await withStaff();
    const other = await open(source);
    const add = (id) => db.execute`insert into staff (id) values (${id})`;
    expect(await db.transaction(() => add(4).then(() => 'done'), { isolation: 'serializable' })).toBe('done');
    const oops = new Error('oops');
    expect(await failure(db.transaction(() => add(5).then(() => Promise.reject(oops))))).toBe(oops);
    await db.transaction(async () => {
      await add(6);
      await failure(add(6));
      await failure(db.transaction(() => add(7).then(() => add(1))));
      await db.transaction(() => add(8));
      expect(await collect(db.rows('select id from staff'))).toHaveLength(6);
    });
    await add(9);
    expect((await other.query('select id from staff order by id')).column('id')).toEqual([1, 2, 3, 4, 6, 8, 9]);
    expect(await count()).toBe(7);
  });

  test('a call from outside waits for a transaction, and is not undone with it', async () => {
    const { db } = await withStaff();
    const doomed = db.transaction(async () => {
      await db.execute('delete from staff');
      await db.query('select 1');
      throw new Error('undo');
    });
    await Promise.all([
      failure(doomed),
      db.execute('insert into staff (id) values (4)'),
      db.insert('staff', [{ id: 5 }]),
    ]);
    expect((await db.query('select id from staff order by id')).column('id')).toEqual([1, 2, 3, 4, 5]);
  });

  test('an aborted transaction is rolled back', async () => {
    const { db, count } = await withStaff();
    const controller = new AbortController();
    const work = () => db.execute('delete from staff').then(() => controller.abort());
    expect((await failure(db.transaction(work, { signal: controller.signal }))).code).toBe('ABORTED');
    expect(await count()).toBe(3);
  });

  test('nothing follows a statement that was cut short in a transaction', async () => {
    const { db, source } = await withStaff();
    const work = async () => {
      await failure(db.execute(`update staff set pay = (${slow})`, [], { timeout: 300 }));
      await failure(db.execute('delete from staff'));
    };
    expect((await failure(db.transaction(work))).code).toBe('TIMEOUT');
    expect(await one((await open(source)).query('select count(*) from staff'))).toBe(3);
  });

  test('insert loads all rows or none, and quotes names', async () => {
    const { db, count } = await withStaff();
    const many = Array.from({ length: 3000 }, (_, at) => ({ ID: at === 2999 ? 1 : at + 10, Pay: '' }));
    expect((await failure(db.insert('staff', many))).message).toMatch(/inserting rows \d+ to 3000 into "staff"/);
    expect(await count()).toBe(3);
    expect(await db.insert('staff', many.slice(0, -1))).toBe(2999);
    expect(await one(db.query('select count(pay) from staff'))).toBe(0);
    expect((await failure(db.insert('staff', [{ room: 1 }]))).message).toMatch(
      'no column "room"; it has id, name, pay',
    );
    expect((await failure(db.insert('staff', [{ id: 4, name: 'a', NAME: 'b' }]))).message).toMatch('Two columns');
    expect((await failure(db.insert('absent', [{ a: 1 }]))).message).toMatch('absent');
    expect((await failure(db.insert('fresh', [{ a: 'x' }, { a: 'y\0' }], { create: true }))).message).toMatch('Row 2');

    const name = 'a "b"; drop table staff.?';
    await db.insert(name, [{ select: '0042', "it's ?": 1 }], { create: true, types: { select: 'varchar(9)' } });
    expect((await db.tables()).column('name').sort()).toEqual([name, ...(isMariadb ? ['fresh'] : []), 'staff']);
    expect((await db.columns(name)).select('name', 'size').rows[0]).toEqual(['select', 9]);
    expect((await db.query('select * from "a ""b""; drop table staff.?"')).rows).toEqual([['0042', 1]]);
  });

  test('reads the catalogue', async () => {
    const { db } = await withStaff();
    await db.execute('create table st_ff (other text)');
    await db.execute('create view names as select name from staff');
    expect((await db.tables()).sort('name').select('name', 'type').rows).toEqual([
      ['names', 'VIEW'],
      ['st_ff', 'TABLE'],
      ['staff', 'TABLE'],
    ]);
    expect((await db.columns('staff')).records()).toMatchObject([
      { name: 'id', type: expect.stringMatching(/^int/i), nullable: false },
      { name: 'name', type: expect.stringMatching(/^varchar/i), size: 20, nullable: true },
      { name: 'pay', size: 8, scale: 2 },
    ]);
    expect((await db.columns('st_ff')).select('name', 'size').rows).toEqual([['other', isMariadb ? 65_535 : null]]);
    expect((await failure(db.columns('absent'))).message).toMatch('no table "absent"');
  });

  test('errors carry the SQLSTATE, the native code and the text', async () => {
    const { db } = await withStaff();
    expect(await failure(db.execute('insert into staff (id) values (1)'))).toMatchObject({
      code: 'DATABASE',
      sqlState: isSqlite ? 'HY000' : isMariadb ? '23000' : '23505',
      nativeCode: isSqlite ? 19 : isMariadb ? 1062 : 1,
      driverMessage: expect.stringMatching(/unique constraint|duplicate entry/i),
    });
  });

  test('a timeout or a signal ends a statement, and the connection goes on', async () => {
    const db = await open(await newSource());
    expect((await failure(db.query(slow, [], { timeout: 300 }))).code).toBe('TIMEOUT');
    expect((await failure(db.execute(slow, [], { signal: AbortSignal.timeout(300) }))).code).toBe('ABORTED');
    expect(await one(db.query('select 7'))).toBe(7);
  });

  test('connections are independent, and close in any order', async () => {
    const { source } = await withStaff();
    const all = await Promise.all(Array.from({ length: 6 }, () => open(source)));
    for (const at of [3, 0, 5, 1]) await all[at].close();
    await all[0].close();
    expect(all.map((db) => db.closed)).toEqual([true, true, false, true, false, true]);
    expect(await one(all[4].query('select count(*) from staff'))).toBe(3);
    expect((await failure(all[0].query('select 1'))).code).toBe('CLOSED');
  });
});

describe('SQLite alone', () => {
  test('each value keeps its own type, whatever the column declares', async () => {
    const db = await open('Driver=SQLite3;Database=:memory:');
    await db.execute('create table t (i integer, v varchar(2), b blob, n)');
    await db.execute("insert into t values ('word', 'longer than it should be', 'text', 'a' || char(0) || 'b')");
    await db.insert('t', [{ i: 1.5, v: 0.1 + 0.2, n: 4 }]);
    expect((await db.query('select * from t')).rows).toEqual([
      ['word', 'longer than it should be', 'text', 'a\0b'],
      [1.5, '0.30000000000000004', null, 4],
    ]);
    const mixed = 'select v from t where 0 union all select 0.1 + 0.2 union all select 10000000000000001';
    expect((await db.query(mixed)).column('v')).toEqual([0.1 + 0.2, 10000000000000001n]);
    expect((await db.query(`values (json('{"a":1}'))`)).rows).toEqual([['{"a":1}']]);
    expect((await db.query('pragma table_info(t)')).column('name')).toEqual(['i', 'v', 'b', 'n']);
    expect((await failure(db.query('delete from t returning i'))).message).toMatch('RETURNING');
    expect((await db.query(`select ${Array.from({ length: 1500 }, (_, at) => at)}`)).rows[0]).toHaveLength(1500);
  });

  test('text that is not UTF-8 is refused, and a true U+FFFD is not', async () => {
    const db = await open('Driver=SQLite3;Database=:memory:');
    expect(await failure(db.query("select cast(x'5afc72' as text)"))).toMatchObject({ code: 'TRUNCATED' });
    expect(await one(db.query`select ${'\\\ufffd'}`)).toBe('\\\ufffd');
  });

  test('rows stream inside a transaction too', async () => {
    const db = await open('Driver=SQLite3;Database=:memory:', { timeout: 20_000 });
    const first = async () => {
      for await (const { n } of db.rows(`${series(1e12)} select n from g`)) return n;
    };
    expect(await db.transaction(first)).toBe(1);
  });

  test('insert refuses a number that a column declared exact would round', async () => {
    const db = await open('Driver=SQLite3;Database=:memory:');
    await db.execute('create table legwork (d decimal(30,10), i integer, r real)');
    const long = '1234567890.0123456789';
    for (const record of [{ d: long }, { i: 2n ** 63n }]) {
      expect((await failure(db.insert('legwork', [record]))).message).toMatch(/^Row 1, column .* more digits/);
    }
    await db.insert('legwork', [{ d: '12.5000000000000000', i: '9223372036854775807', r: long }]);
    expect((await db.query('select * from legwork')).rows).toEqual([[12.5, 2n ** 63n - 1n, Number(long)]]);
  });

  test.each(['UTF-8', 'UTF-16'])('rows of every length around that of a piece, in %s', async (encoding) => {
    const db = await open('Driver=SQLite3;Database=:memory:');
    await db.execute(`pragma encoding = '${encoding}'`);
    const texts = ['x', '漢', '😀', 'a"é\n'].flatMap((unit) =>
      Array.from({ length: 1100 }, (_, at) => unit.repeat(at)),
    );
    await db.insert(
      't',
      new Table(
        ['text'],
        texts.map((text) => [text]),
      ),
      { create: true },
    );
    const found = await collect(db.rows('select text from t', [], { batchSize: 77 }));
    expect(found.map(({ text }, at) => text === texts[at])).toEqual(texts.map(() => true));
  });

  test('a data source that was added, changed and removed is so for the driver manager', async () => {
    const [first, second] = ['first.db', 'second.db'].map((name) => join(scratch(), name));
    const file = async () => one((await open('Site')).query('select file from pragma_database_list'));
    await addDataSource('site', { Driver: 'SQLite3', Database: first }, { scope: 'system' });
    expect(await file()).toBe(first);
    await addDataSource('site', { Driver: 'SQLite3', Database: first });
    await changeDataSource('site', { database: second });
    expect(await file()).toBe(second);
    expect((await run('odbcinst', ['-q', '-s', '-h'])).stdout).toBe('[site]\n');
    await removeDataSource('site');
    await removeDataSource('site');
    expect(await failure(openDatabase('site'))).toMatchObject({ code: 'CONFIG', sqlState: 'IM002' });
  });
});

describe('PostgreSQL alone', () => {
  test('types that the binding would change', async () => {
    const db = await open(servers.postgres.connection());
    const cases = [
      ['(-123.45)::numeric(5,2)', '-123.45'],
      ['0.99::numeric(2,2)', '0.99'],
      ['12345678901234567890.0123456789::numeric(30,10)', '12345678901234567890.0123456789'],
      ['(-1.2345e-10)::real', -1.2345e-10],
      ["'92233720368547758.07'::money", '92233720368547758.07'],
      ["repeat('é', 3000)::varchar", 'é'.repeat(3000)],
      ["'2020-01-01 10:00:00.123456+02'::timestamptz", '2020-01-01 08:00:00.123456+00'],
      ["'infinity'::date", 'infinity'],
      ['array[1, null]', '{1,NULL}'],
      ['4000000000::oid', 4e9],
      ['true', true],
      ['false', false],
      ["'NaN'::float8", Number.NaN],
    ];
    expect((await db.query(`select ${cases.map(([sql]) => sql)}`)).rows[0]).toEqual(cases.map(([, value]) => value));
  });

  test('RETURNING runs once, and gives what a query gives', async () => {
    const db = await open(await postgresSource());
    await db.execute("set timezone = 'Asia/Kolkata'");
    await db.execute(
      'create table t (id bigserial, at timestamptz, plain timestamp, note text, big numeric, r real, ' +
        'ok boolean, code char(4), bytes bytea, list text[])',
    );
    for (const note of ['', null, '"', ' (a,"b") \\ \n😀', 'é'.repeat(70_000)]) {
      const added = await db.query`insert into t values (default, ${new Date(0)}, 'infinity', ${note},
        12345678901234567890.5, -1.2345e-10, true, 'a', ${Buffer.alloc(65_522, 92)}, '{"a b",NULL}') returning *; -- ?`;
      expect(added.records()).toMatchObject([{ at: '1970-01-01 05:30:00+05:30', note }]);
      expect(added.records()).toEqual((await db.query('select * from t order by id desc limit 1')).records());
    }
    expect((await db.query('delete from t where false returning id, id')).columns).toEqual(['id', 'id 2']);
    expect(await collect(db.rows('delete from t where id > 4 returning null as legwork'))).toEqual([{ legwork: null }]);
    expect((await failure(db.query('delete from t returning absent'))).sqlState).toBe('42703');
    expect(await one(db.query('select count(*) from t'))).toBe(4);
  });

  test('dates and times go in whole', async () => {
    const db = await open(await postgresSource());
    await db.execute('create table log (at timestamptz, note text)');
    const iso = '2020-01-01T10:20:30.123Z';
    await db.execute`insert into log values (${new Date(iso)}, ${iso})`;
    await db.insert('log', [{ at: '2020-01-01 12:20:30.123+02:00', note: iso }]);
    const found = await db.query`select * from log where at = ${iso} and $$?$$ <> E'\\'?'`;
    expect(found.rows).toEqual(Array(2).fill(['2020-01-01 10:20:30.123+00', iso]));
    expect((await failure(db.execute`update log set note = ${Buffer.from([0, 1])}`)).message).toMatch('?::bytea');
  });

  test('a WITH whose parts write runs once, and gives what a query gives', async () => {
    const db = await open(await postgresSource());
    await db.execute('create table t (id serial, n int)');
    const sql = `with recursive w (id) as (insert into t select from generate_series(1, 2) returning id), "v" as (select 1)
      select id, '0044-03-15 BC'::date, 4000000000::oid from w order by id desc`;
    expect((await db.query(sql)).rows).toEqual([2, 1].map((id) => [id, '0044-03-15 BC', 4e9]));
    expect((await db.batches('with w as (select 1) delete from t')).changed).toBe(2);
  });

  test('a statement that cannot be wrapped fails loudly where a value may be harmed', async () => {
    const db = await open(await postgresSource());
    expect((await failure(db.execute('select 1; select 1 / 0'))).sqlState).toBe('22012');
    await db.execute("create procedure clock(inout at timestamptz) language sql as 'select now()'");
    expect(await failure(db.query('call clock(null)'))).toMatchObject({
      code: 'TRUNCATED',
      message: expect.stringMatching(/"at".*zone.*cast the column to text/),
    });
  });

  test('a number meets a numeric with the digits that JavaScript shows', async () => {
    const db = await open(await postgresSource());
    await db.execute('create table prices (fixed numeric(8, 2), free numeric)');
    await db.insert('prices', [{ fixed: 19.99, free: 0.1 }]);
    await db.execute`insert into prices values (${19.99}, ${1e-7})`;
    expect((await db.query`select free from prices where fixed = ${19.99} order by 1`).rows).toEqual([
      ['0.0000001'],
      ['0.1'],
    ]);
  });

  test('a procedure gives its negative integers and its numerics', async () => {
    const db = await open(await postgresSource());
    await db.execute("create procedure owed(inout n int, inout amount numeric) language sql as 'select -5, 1e-30'");
    await db.execute("create procedure large(inout n oid) language sql as 'select 4000000000::oid'");
    expect((await db.query('CALL public.Owed(null, null)')).rows).toEqual([[-5, `0.${'0'.repeat(29)}1`]]);
    expect((await failure(db.query('call large(null)'))).code).toBe('TRUNCATED');
  });

  test('several statements give the values of the first, and fail as one', async () => {
    const db = await open(await postgresSource());
    await db.execute('create table t (n int, amount numeric)');
    const both = "insert into t values (?) returning n, date '2020-01-02'; insert into t values (1 / ?::int) -- last";
    expect((await db.query(both, [-1, 1])).rows).toEqual([[-1, '2020-01-02']]);
    expect((await failure(db.query(both, [-2, 0]))).sqlState).toBe('22012');
    await db.insert('t', [{ n: 2, amount: '' }]);
    expect((await db.query('select * from t order by n; delete from t')).rows).toEqual(
      [-1, 1, 2].map((n) => [n, null]),
    );
    expect(await one(db.query('select count(*) from t'))).toBe(0);
  });

  test('what a SELECT changes is committed', async () => {
    const source = await postgresSource();
    const [db, other] = [await open(source), await open(source)];
    await db.execute('create table t (n int)');
    await db.execute("create function bump() returns int language sql as 'insert into t values (1) returning n'");
    await db.execute('select bump()');
    await db.query('select bump()');
    await collect(db.rows('select bump()'));
    expect(await one(other.query('select count(*) from t'))).toBe(3);
  });

  test('isolation levels hold for a connection or one transaction', async () => {
    const db = await open(servers.postgres.connection(), { isolation: 'repeatable read' });
    const level = () => one(db.query('show transaction_isolation'));
    expect(await db.transaction(level, { isolation: 'serializable' })).toBe('serializable');
    expect(await db.transaction(level)).toBe('repeatable read');
  });

  test('a commit that is refused is an error, and the connection goes on', async () => {
    const db = await open(await postgresSource());
    await db.execute('create table t (n int unique deferrable initially deferred)');
    expect((await failure(db.insert('t', [{ n: 1 }, { n: 1 }]))).message).toMatch(/committing/);
    expect(await db.insert('t', [{ n: 1 }])).toBe(1);
  });

  test('schemas', async () => {
    const db = await open(await postgresSource());
    await db.execute('create schema "Hr"');
    await db.insert('staff', [{ a: 1 }], { schema: 'Hr', create: true });
    expect((await db.tables({ schema: 'Hr' })).rows).toEqual([['staff', 'Hr', 'TABLE']]);
    expect((await db.columns('staff', { schema: 'Hr' })).column('name')).toEqual(['a']);
  });

  test('any password can be given, and none is ever shown', async () => {
    const admin = await open(servers.postgres.connection());
    const password = 'a+b%41;{c}} é';
    await admin.execute(`create role pinky login password '${password}'`);
    const anonymous = servers.postgres.connection().replace(/;UID.*/, '');
    const lines = [];
    const db = await open(anonymous, { user: 'pinky', password, trace: (line) => lines.push(line) });
    expect(await one(db.query('select current_user'))).toBe('pinky');
    const echoed = await failure(db.query(`select '${password}'::int`));
    const refused = await failure(openDatabase(servers.postgres.connection({ PWD: 'wrong-secret' })));
    expect(refused.code).toBe('AUTH');
    expect(inspect([db, echoed, refused, lines], { depth: 9, showHidden: true })).not.toMatch(/wrong-secret|%41/);
  });

  test('a connection that the server ends is reported as closed', async () => {
    const [db, admin] = [await open(servers.postgres.connection()), await open(servers.postgres.connection())];
    await admin.query('select pg_terminate_backend(?, 10000)', [await one(db.query('select pg_backend_pid()'))]);
    expect((await failure(db.query('select 1'))).code).toBe('CLOSED');
    expect(db.closed).toBe(true);
  });

  test('a server that freezes costs one connection, within the timeout', async () => {
    const [db, other] = [await open(servers.postgres.connection()), await open(servers.postgres.connection())];
    const backend = await one(db.query('select pg_backend_pid()'));
    process.kill(backend, 'SIGSTOP');
    onTestFinished(() => void process.kill(backend, 'SIGCONT'));
    const stuck = failure(db.query('select 1', [], { timeout: 300 }));
    expect(await one(other.query('select 7'))).toBe(7);
    expect(await stuck).toMatchObject({ code: 'TIMEOUT', message: expect.stringMatching('connection is closed') });
  });
});
