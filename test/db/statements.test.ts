import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LegworkError } from '../../src/core/index.js';
import { resolveTarget } from '../../src/db/connection/target.js';
import { parseConnectionString } from '../../src/db/data-sources/connection-string.js';
import { lineDecoder } from '../../src/db/dialects/json-lines.js';
import { checkedPlan } from '../../src/db/dialects/other-drivers.js';
import { SQL } from '../../src/db/driver/binding.js';
import { outlineOf } from '../../src/db/sql/outline.js';
import { statementOf, statementOfTemplate } from '../../src/db/sql/statement.js';
import { COMMON_SYNTAX, POSTGRES_SYNTAX } from '../../src/db/sql/tokens.js';
import { transactionEffects } from '../../src/db/sql/transaction-words.js';
import { columnKind } from '../../src/db/table-calls/column-kind.js';
import { failure } from '../support/run.js';

const madeOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 30 });

describe('connection strings', () => {
  test('any value survives in braces', () => {
    const property = fc.property(madeOf(...'{};= a'), (value) => {
      expect(parseConnectionString(`A={${value.replaceAll('}', '}}')}}; B = c ;;`)).toEqual({ A: value, B: 'c' });
    });
    fc.assert(property);
  });

  test('anything gives settings or our error, at any length', () => {
    const settles = (text) => {
      try {
        return typeof parseConnectionString(text) === 'object';
      } catch (error) {
        return error instanceof LegworkError;
      }
    };
    fc.assert(fc.property(madeOf(...'{};= a\n'), settles));
    for (const unit of [' ', ';', 'a', '}}', '='])
      expect(settles(`a={${unit.repeat(1e7)}`) && settles(`a={${unit.repeat(16_000)}`)).toBe(true);
  });

  test.each(['DSN=a;PWD=se;cret', 'DSN=a;PWD={secret', 'postgres://rufus:secret@host/db'])(
    '%s is refused unquoted',
    async (text) => {
      const error = await failure(resolveTarget(text, {}));
      expect(error).toMatchObject({ code: 'BAD_INPUT', message: expect.not.stringContaining('cret') });
    },
  );

  test("the user's own settings come before ours", async () => {
    const { connectionString } = await resolveTarget('Driver=libsqlite3odbc.so;stepapi=0', { password: 'a}b' });
    expect(connectionString.match(/stepapi=\d|BigInt=\d|PWD=.*/gi)).toEqual(['stepapi=0', 'BigInt=1', 'PWD={a}}b};']);
  });
});

describe('SQL text', () => {
  test.each([
    [`select '?''?', "?", [?], \`?\`, ? -- ?`, false, 1],
    ["select E'\\'?''?', $a$ ? $ $a$, x[?], a$b$, ? /* /* ? */ ? */", true, 2],
    ["select e'\\', ?", false, 1],
  ])('finds the markers of %s', (sql, isPostgres, count) => {
    expect(outlineOf(sql, isPostgres ? POSTGRES_SYNTAX : COMMON_SYNTAX).pieces).toHaveLength(count + 1);
  });

  test('tells a closing semicolon from one between statements', () => {
    expect(outlineOf("select ';' ; ; -- end")).toMatchObject({
      several: false,
      pieces: [expect.stringMatching(/^select ';'\s+$/)],
    });
    expect(outlineOf('select 1; delete from t').several).toBe(true);
  });

  test('loses nothing but comments and semicolons, at any length', () => {
    const property = fc.property(madeOf(...'\'"?$e[]\\` \n😀'), fc.boolean(), (sql, isPostgres) => {
      expect(outlineOf(sql, isPostgres ? POSTGRES_SYNTAX : COMMON_SYNTAX).pieces.join('?')).toBe(sql);
    });
    fc.assert(property, { numRuns: 500 });
    for (const unit of ['$a', '/*', "'", '?', ';'])
      expect(outlineOf(unit.repeat(100_000), POSTGRES_SYNTAX).pieces.length).toBeGreaterThan(0);
  });
});

test.each([
  ['BEGIN TRAN', ['begin']],
  ['begin distributed transaction; delete from t; commit tran', ['begin', 'commit']],
  ['/* ; */ start transaction read only', ['begin']],
  ['begin; select 1; end', ['begin', 'commit']],
  ['rollback work and chain', ['begin']],
  ['abort', ['rollback']],
  ['rollback to savepoint a', []],
  ["select 'begin'; select t.commit", []],
  ['begin update t set a = 1; end', []],
  ['create function f() returns int begin atomic select 1; end', []],
])('what %s does to a transaction', (sql, effects) => expect(transactionEffects(sql, COMMON_SYNTAX)).toEqual(effects));

describe('parameters', () => {
  test('a template binds its values, and spreads a list', () => {
    const tag = (parts, ...values) => statementOfTemplate(parts, values);
    expect(tag`a = ${new Date(0)} and b in (${[2n ** 64n, null]})`).toEqual({
      sql: 'a = ? and b in (?, ?)',
      values: ['1970-01-01T00:00:00.000Z', '18446744073709551616', null],
      moments: [0],
    });
    expect(() => tag`in (${[]})`).toThrow('empty list');
  });

  test.each([[undefined], [Number.NaN], [{}], [[1]], ['a\0b'], ['\ud83d'], [new Date('never')]])(
    '%s is refused',
    (value) => {
      expect(() => statementOf('select ?, ?', [1, value])).toThrow(/^Parameter 2 /);
    },
  );
});

test.each([
  [['1', '', null, '-20'], 'integer'],
  [['1', '2.5'], 'float'],
  [['1', '2.50'], 'decimal'],
  [['9007199254740993', '0.5'], 'decimal'],
  [['99999999999999999999'], 'decimal'],
  [['1', '0042'], 'text'],
  [['1e5'], 'text'],
  [[true, null], 'boolean'],
  [[null], 'text'],
])('%j makes a column of %s', (cells, kind) => expect(columnKind('c', cells, true)).toBe(kind));

test('rows are read the same wherever their text is cut, and a missing end is an error', () => {
  const text = '["a\\n",1],\n[null,"😀"],\n';
  for (let at = 0; at <= text.length; at++) {
    const decode = lineDecoder((rows) => rows);
    const rows = [...decode({ text: text.slice(0, at), more: true }), ...decode({ text: text.slice(at), more: false })];
    expect(rows).toEqual([
      ['a\n', 1],
      [null, '😀'],
    ]);
  }
  expect(() => lineDecoder((rows) => rows)({ text: '[1],\n[2', more: false })).toThrow('cut a row short');
});

describe('values from a driver that we do not know', () => {
  const read = (cell, dataType, columnSize, decimalDigits = 0) =>
    checkedPlan({}).decode({ columns: [{ name: 'c', dataType, columnSize, decimalDigits }], rows: [[cell]] })[0][0];

  test.each([
    ['12.50', 12.5, SQL.DECIMAL, 30, 2],
    ['é😀😀', 'é😀😀', SQL.VARCHAR, 3, 0],
    [2n ** 60n, 2n ** 60n, SQL.BIGINT, 19, 0],
    [false, '0', SQL.BIT, 1, 0],
    [true, '\x01', SQL.BIT, 1, 0],
  ])('%s is given', (expected, ...given) => expect(read(...given)).toBe(expected));

  test.each([
    [-123.4, SQL.NUMERIC, 5, 2],
    [0.9, SQL.NUMERIC, 2, 2],
    [1e19, SQL.NUMERIC, 38, 0],
    [0.5, SQL.REAL, 7, 0],
    ['-1', SQL.BIT, 1, 0],
    ['abcdefghijkl', SQL.VARCHAR, 3, 0],
    ['a😀', SQL.WVARCHAR, 3, 0],
    [new ArrayBuffer(9), SQL.VARBINARY, 8, 0],
    [new ArrayBuffer(65_522), SQL.LONGVARBINARY, 0, 0],
  ])('%s of type %d is refused', (...given) => expect(() => read(...given)).toThrow('Cannot read column "c" exactly'));
});
