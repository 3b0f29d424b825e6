// What is particular to MariaDB and its driver.
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { openDatabase } from '../../src/db/index.js';
import { freePorts } from '../lab/daemon.mjs';
import { failure } from '../support/run.js';
import { collect, mariadbSource, one, open, ownClient, SEVERAL, servers, useDatabases } from './db-lab.js';

useDatabases('mariadb');

async function withNumbers(changes = {}, options = {}) {
  const db = await open(await mariadbSource(changes), { timeout: 20_000, ...options });
  await db.execute('create table t (n int unsigned not null)');
  return { db, numbers: async () => (await db.query('select n from t order by n')).column('n') };
}

test('a query keeps its names, its order and its limit, in every form', async () => {
  const { db } = await withNumbers();
  await db.execute('insert into t values (2), (4000000000), (1)');
  const descending = [4e9, 2, 1];
  for (const [sql, expected, params] of [
    ['select n from t order by n desc # why?', descending],
    ['select a.n, b.n from t a join t b on a.n = b.n order by 1 desc for update', descending],
    ['(select n from t) order by n desc', descending],
    ['(select n from t where n < 3 order by n desc)', [2, 1]],
    ['select n from t group by n desc', descending],
    ['select distinct sql_no_cache n - 0.0 from t where n < 3 order by 1 desc', ['2.0', '1.0']],
    ['select n from t union select n from t order by 1 desc', descending],
    ['with u as (select n from t) select n from u order by n desc lock in share mode', descending],
    ['select n from t where n > ? order by n desc limit ? offset ?', [4e9], [0, 1, 0]],
    ['select n from t order by n desc offset 0 rows fetch first 2 rows only', [4e9, 2]],
    ['select /*! straight_join */ n from t where \'it\\\'s; ?\' <> "\\"" and n > 2--1', [4e9]],
    ['values (1), (2)', [1, 2]],
  ]) {
    const whole = (await db.query(sql, params)).rows.map(([n]) => n);
    const streamed = (await collect(db.rows(sql, params, { batchSize: 2 }))).map((row) => Object.values(row)[0]);
    expect({ sql, whole, streamed }).toEqual({ sql, whole: expected, streamed: expected });
  }
  expect((await db.query('select n, n, n + 1 from t')).columns).toEqual(['n', 'n 2', 'n + 1']);
  await db.execute("set sql_mode = 'NO_BACKSLASH_ESCAPES'");
  expect((await db.query("select '\\', ';', ?", [-1])).rows).toEqual([['\\', ';', -1]]);
});

test('rows keep their order where they are too large for the memory of the server', async () => {
  const { db } = await withNumbers();
  await db.execute(`create table big select 4000000000 + seq as id, repeat('x', crc32(seq) % if(seq % 3, 40, 9000)) as note
    from seq_1_to_600`);
  await db.execute('alter table big modify id int unsigned, modify note longtext');
  await db.execute('create view newest as select * from big order by id desc');
  for (const sql of [
    'select * from big order by id desc',
    'select distinct id, note from big order by 1 desc limit 600',
    'select id, max(note) from big group by id desc',
    'with b as (select * from big) select * from b order by id desc',
    'select * from big union select * from big order by id desc',
    '(select * from big limit 600) order by id desc',
    'select * from newest',
    'select * from newest where id > 0 limit 600',
  ]) {
    const misplaced = (await db.query(sql)).column('id').filter((id, at) => id !== 4_000_000_600 - at);
    expect({ sql, misplaced: misplaced.length }).toEqual({ sql, misplaced: 0 });
  }
});

test('a query runs once', async () => {
  const { db, numbers } = await withNumbers();
  await db.execute('create function bump() returns int begin insert into t values (1); return 7; end');
  for (const sql of ['select bump()', 'select bump() union select 2', 'select * from (select bump()) b']) {
    await db.execute('delete from t');
    expect({ sql, value: await one(db.query(sql)), numbers: await numbers() }).toEqual({
      sql,
      value: 7,
      numbers: [1],
    });
  }
  await db.query('select sql_calc_found_rows * from seq_1_to_9 limit 2');
  expect(await one(db.query('select found_rows()'))).toBe(9);
});

async function withSigns() {
  const { db } = await withNumbers();
  await db.execute('create table ledger (id int unsigned, balance int, step smallint, total bigint)');
  await db.execute('insert into ledger values (1, -5, -6, -7)');
  await db.execute('create table plain select balance from ledger');
  await db.execute('insert into t values (4294967291)');
  async function called(body) {
    await db.execute(`create or replace procedure p() begin ${body}; end`);
    return db.query('call p()');
  }
  return { db, called };
}

test('a negative integer is given where the statement cannot be wrapped, if its column is known to be signed', async () => {
  const { db, called } = await withSigns();
  const schema = await one(db.query('select database()'));
  await db.execute(`create procedure nested() select l.\`balance\` from ${schema}.ledger l order by balance`);
  for (const [body, expected] of [
    ['select * from ledger', [1, -5, -6, -7]],
    ['call nested()', [-5]],
    ['declare status int default -1; select status, -2 as code, min(balance) low from plain', [-1, -2, -5]],
    ['select ~0, sum(total), total - 1, 4000000000 from ledger', [2n ** 64n - 1n, '-7', -8, 4e9]],
  ]) {
    expect({ body, rows: (await called(body)).rows }).toEqual({ body, rows: [expected] });
  }
  expect(await one(db.query('select row_count()'))).toBe(-1);
  expect((await db.query('insert into plain values (-3) returning balance, balance - 1')).rows).toEqual([[-3, -4]]);
  expect(await one(db.query('select sql_calc_found_rows balance from plain order by 1 limit 1'))).toBe(-5);
  expect(await one(db.query('select found_rows()'))).toBe(2);
});

test('an unsigned integer never passes for a negative one', async () => {
  const { db, called } = await withSigns();
  await db.execute('create temporary table passing select n as balance from t');
  await db.execute('create view renamed as select n as balance from t');
  await db.execute('create function large() returns int unsigned return 4294967291');
  await db.execute('create procedure nested() select n as balance from t, plain');
  for (const body of [
    'select * from t',
    'select n balance from t, plain',
    "select n as 'balance' from t, plain",
    'select * from renamed',
    'select passing.balance from plain, passing',
    'select large() from plain',
    "select crc32('a') from plain",
    'call nested()',
    'declare balance type of t.n default 4294967291; select balance from plain',
    'with c (balance) as (select n from t) select c.balance from c join plain',
    "execute immediate concat('select n fr', 'om t')",
  ]) {
    expect({ body, code: (await failure(called(body))).code }).toEqual({ body, code: 'TRUNCATED' });
  }
});

test('a FLOAT has the digits that tell it from its neighbours', async () => {
  const { db } = await withNumbers();
  expect((await db.query('select cast(16777216 as float), cast(1.2345678 as float)')).rows).toEqual([
    [16777216, 1.2345678],
  ]);
});

test('statements that the driver does not expect to give rows give them', async () => {
  const { db } = await withNumbers();
  for (const sql of [
    'optimize table t',
    'repair table t',
    'checksum table t',
    'set statement max_statement_time = 9 for select 1',
  ]) {
    expect({ sql, rows: (await db.query(sql)).rows.length > 0 }).toEqual({ sql, rows: true });
    await db.execute(sql);
  }
  expect(await one(db.query('select 7'))).toBe(7);
});

test('several statements run in turn, up to the first that fails', async () => {
  const warnings = [];
  const { db, numbers } = await withNumbers(SEVERAL, { onWarning: (warning) => warnings.push(warning) });
  const script = 'insert into t values (1); insert into t values (null); insert into t values (3)';
  for (const call of ['execute', 'query']) expect((await failure(db[call](script))).sqlState).toBe('23000');
  expect(await numbers()).toEqual([1, 1]);
  expect(await db.execute('delete from t; insert into t values (?), (?);', [5, 6])).toBe(4);
  const withCode = `create procedure p() begin if 1 then delete from t; end if; insert into t values (4000000000); end;
    call p(); select n from t; select 2`;
  expect((await db.query(withCode)).rows).toEqual([[4e9]]);
  expect(warnings).toEqual([expect.stringMatching('only those of the first')]);
});

test('several statements are refused where the connection does not allow them', async () => {
  const { db, numbers } = await withNumbers();
  expect((await failure(db.execute('insert into t values (1); do 2'))).message).toMatch('OPTION=67108864');
  for (const sql of ['create procedure p() begin do 1; nonsense; end', 'select from', 'insert into t value ?']) {
    expect((await failure(db.query(sql, sql.includes('?') ? [1] : []))).nativeCode).toBe(1064);
  }
  await db.execute('create trigger two before insert on t for each row if new.n = 1 then set new.n = 2; end if;');
  await db.execute('insert into t values (1)');
  expect(await numbers()).toEqual([2]);
});

test('an error after the rows of a procedure is thrown, unless the procedure has handled it', async () => {
  const { db } = await withNumbers();
  await db.execute('create procedure late() begin select 1; insert into t values (null); end');
  await db.execute(
    'create procedure calm() begin declare continue handler for sqlexception do 0; select 1; insert into t values (null); end',
  );
  for (const sql of ['call late()', '/* nightly */ call late()', '-- nightly\n{call late()}']) {
    for (const call of ['execute', 'query']) expect((await failure(db[call](sql))).nativeCode).toBe(1048);
  }
  expect(await one(db.query('call calm()'))).toBe(1);
});

test.each(['+00:00', '-05:00'])('a Date is the same moment in the zone %s', async (zone) => {
  const { db } = await withNumbers();
  await db.execute`set time_zone = ${zone}`;
  await db.execute('create table log (stamp timestamp(3) null, plain datetime(3), note text)');
  const moment = new Date('2020-01-01T10:20:30.123Z');
  await db.execute`insert into log values (${moment}, ${moment}, ${moment.toISOString()})`;
  await db.insert('log', [{ stamp: moment, plain: '2020-01-01T12:20:30.123+02:00', note: moment }]);
  const found =
    await db.query`select unix_timestamp(stamp), unix_timestamp(plain), note from log where stamp = ${moment}`;
  expect(found.rows).toEqual(Array(2).fill(['1577874030.123', '1577874030.123', moment.toISOString()]));
  for (const iso of ['1970-01-01T00:00:00.000Z', '1890-10-02T12:00:00.000Z', '2500-01-01T12:00:00.000Z']) {
    const inUtc = await one(db.query`select ${new Date(iso)} - interval ${parseInt(zone, 10)} hour`);
    expect(inUtc).toBe(iso.replace('T', ' ').replace('Z', '000'));
  }
  expect((await failure(db.query`select ${new Date(8e15)}`)).message).toMatch('years 0 to 9999');
});

test('parameters arrive whole, or are refused', async () => {
  const { db } = await withNumbers();
  const values = [Buffer.from([0, 255]), Buffer.alloc(0), 'é😀', '', 0.1 + 0.2, -(2n ** 63n), null];
  expect((await db.query`select ${values}`).rows).toEqual([values]);
  expect((await failure(db.query`select ${Infinity}`)).message).toMatch('infinite');
});

test('insert creates columns that hold what they are given, whatever the default character set', async () => {
  const source = await mariadbSource();
  const db = await open(source);
  await db.execute('alter database character set latin1');
  const texts = Object.fromEntries(Array.from({ length: 60 }, (_, at) => [`c${at}`, '😀'.repeat(5000)]));
  const record = { ...texts, price: '12.50', huge: '9'.repeat(70), yes: true, bytes: Buffer.alloc(70_000) };
  expect(await db.insert('wide', Array(20).fill(record), { create: true, detectNumbers: true })).toBe(20);
  expect((await db.query('select * from wide limit 1')).records()).toEqual([{ ...record, yes: 1 }]);
  expect(ownClient(source, 'select sum(price), max(char_length(c59)) from wide')).toBe('250.00\t5000\n');
  expect((await db.columns('wide')).records()[0]).toMatchObject({ type: 'LONGTEXT', size: null });
  expect((await failure(db.insert('wide', [{ price: '0.125' }]))).message).toMatch('more digits');
});

test('insert and transaction keep the locks of LOCK TABLES', async () => {
  const source = await mariadbSource();
  const [db, other] = [await open(source), await open(source)];
  await db.execute('create table t (n int primary key)');
  await other.execute('set lock_wait_timeout = 0');
  await db.execute('lock tables t write');
  await db.insert('t', [{ n: 1 }]);
  await failure(db.transaction(() => db.insert('t', [{ n: 2 }]).then(() => db.insert('t', [{ n: 1 }]))));
  expect((await failure(other.query('select n from t'))).code).toBe('TEMPORARY');
  await db.execute('unlock tables');
  await db.execute('insert into t values (3)');
  expect((await other.query('select n from t order by n')).column('n')).toEqual([1, 3]);
});

test('a schema is a database', async () => {
  const db = await open(await mariadbSource());
  await db.execute('create database hr');
  await db.insert('staff', [{ a: 1 }], { schema: 'hr', create: true });
  expect((await db.tables()).rows).toEqual([]);
  expect((await db.tables({ schema: 'hr' })).rows).toEqual([['staff', 'hr', 'TABLE']]);
  expect((await db.columns('staff', { schema: 'hr' })).column('name')).toEqual(['a']);
});

test('failures are classed by what can be done next, and show no password', async () => {
  const { connection } = servers.mariadb;
  const [db, admin] = [await open(connection()), await open(connection())];
  const [Port] = await freePorts(1);
  await admin.execute('create table held (n int)');
  await admin.execute('lock tables held write');
  await db.execute('set lock_wait_timeout = 0');
  const errors = {
    password: await failure(openDatabase(connection({ PWD: 'wrong-secret' }))),
    port: await failure(openDatabase(connection({ Port }))),
    database: await failure(openDatabase(connection({ Database: 'absent' }))),
    lock: await failure(db.execute('delete from held')),
  };
  await admin.execute(`kill ${await one(db.query('select connection_id()'))}`);
  errors.killed = await failure(db.query('select 1'));
  expect(errors).toMatchObject({
    password: { code: 'AUTH' },
    port: { code: 'CONNECT' },
    database: { code: 'CONNECT' },
    lock: { code: 'TEMPORARY' },
    killed: { code: 'CLOSED' },
  });
  expect(inspect(errors, { depth: 9 })).not.toMatch('wrong-secret');
});

test('any password can be given', async () => {
  const { connection } = servers.mariadb;
  const admin = await open(connection());
  for (const [at, password] of ['a+b%41;= é', '{c}} d}'].entries()) {
    await admin.execute(`grant select on site.* to pinky${at}@'127.0.0.1' identified by '${password}'`);
    const db = await open(connection().replace(/;UID.*/, ''), { user: `pinky${at}`, password });
    expect(await one(db.query('select current_user'))).toBe(`pinky${at}@127.0.0.1`);
  }
});
