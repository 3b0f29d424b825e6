// Transactions that are begun by hand, with `begin()` or with a statement, and those that the database ends unasked.
import { execFileSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { failure, scratch } from '../support/run.js';
import { collect, mariadbSource, open, postgresSource, SEVERAL, sqliteSource, useDatabases } from './db-lab.js';

useDatabases('postgres', 'mariadb');

/** A table with one row. `kept` gives the names that another connection sees. */
async function withNames(newSource) {
  const source = await newSource();
  const warnings = [];
  const db = await open(source, { onWarning: (warning) => warnings.push(warning) });
  const other = await open(source);
  await db.execute('create table names (name varchar(9) not null primary key)');
  await db.execute("insert into names values ('keep')");
  const kept = async () => (await other.query('select name from names order by name')).column('name');
  return { db, other, kept, warnings, add: (name) => db.insert('names', [{ name }]) };
}

const EVERYWHERE = ['begin', ' BEGIN ;', '/* why */ Begin -- not\n', '-- note\nbegin'];

describe.each([
  ['SQLite', sqliteSource, ['begin transaction', 'begin immediate', 'BEGIN EXCLUSIVE TRANSACTION t', 'savepoint mine']],
  [
    'PostgreSQL',
    postgresSource,
    ['begin work', 'start transaction', '/**/ START\nTRANSACTION isolation level serializable', 'select 1; begin'],
  ],
  [
    'MariaDB',
    () => mariadbSource(SEVERAL),
    ['begin work', '# why\nstart transaction read write', '/*!40101 begin */', 'set autocommit = 0', 'do 1; begin'],
  ],
])('%s', (_, newSource, spellings) => {
  test('nothing commits a transaction that a statement began, in any spelling', async () => {
    const { db, kept, add, warnings } = await withNames(newSource);
    for (const sql of [...EVERYWHERE, ...spellings]) {
      for (const call of ['execute', 'query']) {
        await db[call](sql);
        await db.execute('delete from names');
        await add('new');
        await db.query('select * from names');
        await collect(db.rows('select * from names'));
        await db.tables();
        await db.columns('names');
        await db.transaction(() => add('nested'));
        await db.insert('fresh', [{ a: 1 }], { create: true });
        await (call === 'query' ? db.rollback() : db.execute('rollback'));
        expect({ sql, call, kept: await kept() }).toEqual({ sql, call, kept: ['keep'] });
        if (sql.includes('autocommit')) await db.execute('set autocommit = 1');
      }
    }
    await add('later');
    expect({ kept: await kept(), warnings }).toEqual({ kept: ['keep', 'later'], warnings: [] });
  });

  test('begin, commit and rollback, mixed with the statements of those names', async () => {
    const { db, kept, add, warnings } = await withNames(newSource);
    const expected = ['keep'];
    const ways = (name) => ({ call: () => db[name](), sql: () => db.execute(name) });
    for (const [beginning, begin] of Object.entries(ways('begin'))) {
      for (const ending of ['call', 'sql']) {
        await begin();
        await add('undone');
        await ways('rollback')[ending]();
        await begin();
        await add(beginning + ending);
        await failure(db.insert('names', [{ name: 'half' }, { name: 'keep' }]));
        expect(await kept()).toEqual(expected.toSorted());
        await ways('commit')[ending]();
        await db.execute`insert into names values (${`${beginning + ending}2`})`;
        expected.push(beginning + ending, `${beginning + ending}2`);
        expect(await kept()).toEqual(expected.toSorted());
      }
    }
    expect(warnings).toEqual([]);
  });

  test('a call that is out of place is refused, and changes nothing', async () => {
    const { db, kept, add, warnings } = await withNames(newSource);
    expect((await failure(db.commit())).message).toMatch('no transaction to commit');
    await db.rollback();
    expect(warnings).toEqual([expect.stringMatching('no transaction to roll back')]);
    await db.begin({ isolation: 'serializable' });
    await add('new');
    expect((await failure(db.begin())).message).toMatch('already open');
    await db.execute('begin').catch(() => {});
    for (const call of ['begin', 'commit', 'rollback']) {
      expect((await failure(db.transaction(() => db[call]()))).message).toMatch('inside transaction()');
    }
    await db.close();
    expect({ kept: await kept(), warning: warnings[1] }).toEqual({
      kept: ['keep'],
      warning: expect.stringMatching('not committed'),
    });
  });

  test('a COMMIT inside transaction() is warned of, and what follows can still be undone', async () => {
    const { db, kept, add, warnings } = await withNames(newSource);
    const work = async () => {
      await add('before');
      await db.execute('commit');
      await add('after');
      throw new Error('undo');
    };
    expect((await failure(db.transaction(() => db.transaction(work)))).message).toBe('undo');
    expect({ kept: await kept(), warnings }).toEqual({
      kept: ['before', 'keep'],
      warnings: [expect.stringMatching('has committed the open transaction')],
    });
  });
});

test('SQLite: nothing runs on once the database has rolled back unasked', async () => {
  const { db, kept, add } = await withNames(sqliteSource);
  for (const end of [() => db.rollback(), () => db.execute('rollback')]) {
    await db.execute('begin');
    await failure(db.execute("insert or rollback into names values ('keep')"));
    expect((await failure(db.execute('delete from names'))).message).toMatch('gave up the whole transaction');
    await failure(db.commit());
    await end();
  }
  await add('later');
  expect(await kept()).toEqual(['keep', 'later']);
});

test('PostgreSQL: a chained transaction, a script that fails half-way, and a refused commit', async () => {
  const { db, kept, add, warnings } = await withNames(postgresSource);
  await db.execute('begin');
  await db.query('select 1');
  await db.execute('commit and chain');
  await db.execute('delete from names');
  await collect(db.rows('select 1'));
  await db.execute('abort');
  await failure(db.execute('begin; delete from names; select 1 / 0; commit'));
  await db.execute('rollback');
  await db.execute('create table late (n int unique deferrable initially deferred)');
  await db.begin();
  await db.execute('insert into late values (1), (1)');
  expect((await failure(db.commit())).sqlState).toBe('23505');
  await db.rollback();
  const setLevel = () =>
    db.execute('set transaction isolation level serializable').then(() => db.query('show transaction_isolation'));
  expect((await db.transaction(setLevel)).rows).toEqual([['serializable']]);
  await db.execute("begin; insert into names values ('script'); end");
  await add('later');
  expect({ kept: await kept(), warnings }).toEqual({ kept: ['keep', 'later', 'script'], warnings: [] });
});

test('a driver that is not known: a transaction is told by its words', async () => {
  const library = join(scratch(), 'libunknown.so');
  symlinkSync(
    execFileSync('dpkg', ['-L', 'odbc-postgresql'], { encoding: 'utf8' }).match(/.*psqlodbcw\.so/)[0],
    library,
  );
  const { db, kept, add } = await withNames(() => postgresSource({ Driver: library }));
  for (const begin of [() => db.execute('/**/ START TRANSACTION'), () => db.begin()]) {
    for (const rollback of [() => db.execute('rollback'), () => db.rollback()]) {
      await begin();
      await db.execute('delete from names');
      await add('new');
      await rollback();
    }
    await db.execute("update names set name = concat(name, '!')");
  }
  expect(await kept()).toEqual(['keep!!']);
});

describe('MariaDB alone', () => {
  test('insert creates a table without committing the transaction, in the database now in use', async () => {
    const { db, kept, warnings } = await withNames(mariadbSource);
    const work = async () => {
      await db.query('select * from names');
      await db.execute('delete from names');
      await db.insert('fresh', [{ a: 'a' }], { create: true });
      throw new Error('undo');
    };
    expect((await failure(db.transaction(work))).message).toBe('undo');
    expect((await db.query('select * from fresh')).rows).toEqual([]);
    await db.execute('use site');
    const load = () => db.insert('fresh', [{ a: 'a' }], { create: true }).then(() => db.query('select * from fresh'));
    expect((await db.transaction(load)).rows).toEqual([['a']]);
    expect({ kept: await kept(), warnings }).toEqual({ kept: ['keep'], warnings: [] });
  });

  test('a statement that commits by its nature is warned of, and what follows can still be undone', async () => {
    const { db, kept, add, warnings } = await withNames(mariadbSource);
    await db.begin();
    await add('before');
    await db.execute('create table more (a int)');
    await add('after');
    await db.rollback();
    expect({ kept: await kept(), warnings }).toEqual({
      kept: ['before', 'keep'],
      warnings: [expect.stringMatching('has committed the open transaction')],
    });
  });

  test('a deadlock fails the whole transaction, even if its error is caught', async () => {
    const { db, other, kept, add } = await withNames(mariadbSource);
    const lock = (connection, name) => connection.query`select * from names where name = ${name} for update`;
    await other.begin();
    // MariaDB gives up the transaction that has changed less.
    await other.insert('names', [{ name: 'a' }, { name: 'b' }, { name: 'c' }]);
    let waiting;
    const work = async () => {
      await lock(db, 'keep');
      waiting = lock(other, 'keep');
      await failure(lock(db, 'a'));
      await add('lone');
    };
    expect((await failure(db.transaction(work))).code).toBe('TEMPORARY');
    await waiting;
    await other.rollback();
    expect(await kept()).toEqual(['keep']);
  });
});
