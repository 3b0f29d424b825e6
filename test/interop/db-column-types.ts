// Every column type of the three databases, each with values at its edges, written as SQL.
const quoted = (...texts) => texts.map((text) => `'${text}'`);

function integers(type, bits) {
  const half = 2n ** BigInt(bits - 1);
  return [
    [type, -half, -1, 0, half - 1n],
    [`${type} unsigned`, 0, half - 1n, half, 2n * half - 1n],
  ];
}

const TEXTS = quoted('', ' a ', 'é漢😀', 'NULL', 'a"b,(c)');
/** The binding's buffer for a long value has one of these sizes. */
const AROUND_BUFFER = [1021, 1022, 1023, 2044, 65_521, 65_522, 65_523].map((length) => `repeat('x', ${length})`);
const MARIADB_TEXTS = [...TEXTS, "'a\\0b'", "'\\\\ \\t\\r\\n'"];
const MARIADB_BYTES = ["x''", "x'00'", "x'00ff80'"];
const shape = (type, text) => [type, `ST_GeomFromText('${text}')`];

export const MARIADB_TYPES = [
  ...integers('tinyint', 8),
  ...integers('smallint', 16),
  ...integers('mediumint', 24),
  ...integers('int', 32),
  ...integers('bigint', 64),
  ['int(12) zerofill', 42, 4_000_000_000],
  ['boolean', 0, 1, 5],
  ['bit(1)', 0, 1],
  ['bit(8)', 0, 1, 48, 49, 255],
  ['bit(64)', 0, 2n ** 64n - 1n],
  ['decimal(65,30)', 0, `-${'9'.repeat(35)}.${'9'.repeat(30)}`, `0.${'0'.repeat(29)}1`],
  ['decimal(5,2)', '-999.99', '12.50', '0.01'],
  ['decimal(2,2)', '-0.99', '0.99'],
  ['decimal(20) unsigned', 2n ** 64n],
  ['float', 0, 0.1, -1.17549e-38, 3.40282e38, 123456],
  ['float(7,2)', 12345.67, -0.01],
  ['double', 0, '0.1e0 + 0.2e0', 5e-324, -Number.MAX_VALUE, 1e21],
  ['double(10,2)', 12345678.91],
  ['date', ...quoted('0000-00-00', '0001-01-01', '2020-00-00', '2024-02-29', '9999-12-31')],
  ['time', ...quoted('-838:59:59', '00:00:00', '24:00:00', '838:59:59')],
  ['time(6)', ...quoted('-00:00:00.000001', '00:00:00', '838:59:59.999999')],
  ['datetime', ...quoted('0000-00-00 00:00:00', '1000-01-01 00:00:00', '9999-12-31 23:59:59')],
  ['datetime(3)', ...quoted('2020-01-01 00:00:00', '2020-01-01 00:00:00.001')],
  ['datetime(6)', "'9999-12-31 23:59:59.999999'"],
  ['timestamp(6) null', ...quoted('0000-00-00 00:00:00', '1970-01-01 00:00:01', '2038-01-19 03:14:07.999999')],
  ['year', 0, 1901, 2155],
  ['char(8)', ...MARIADB_TEXTS],
  ['varchar(8)', ...MARIADB_TEXTS, "repeat('😀', 8)"],
  ['varchar(16000)', "repeat('😀', 16000)"],
  ['varchar(8) collate utf8mb4_bin', "'é😀'"],
  ['varchar(8) charset latin1', "'é€ÿ'"],
  ['varchar(8) charset utf16', "'aé😀'"],
  ['varchar(8) charset sjis', "'漢字'"],
  ['tinytext', ...MARIADB_TEXTS],
  ['text', ...MARIADB_TEXTS, ...AROUND_BUFFER],
  ['mediumtext', "repeat('é😀', 50000)"],
  ['longtext', "concat('a\\0', repeat('é', 70000), '\\0z')"],
  ['binary(3)', ...MARIADB_BYTES],
  ['varbinary(3)', ...MARIADB_BYTES],
  ['tinyblob', ...MARIADB_BYTES],
  ['blob', ...MARIADB_BYTES, ...AROUND_BUFFER],
  ['mediumblob', "repeat(x'00ff', 100000)"],
  ['longblob', "repeat(x'00', 131044)"],
  ["enum('', 'é😀', '1')", ...quoted('', 'é😀', '1')],
  ["set('a', 'é')", ...quoted('', 'a,é')],
  ['json', ...quoted('null', '{"a": [1.10, 18446744073709551616, "😀"]}')],
  ['inet4', ...quoted('0.0.0.0', '255.255.255.255')],
  ['inet6', ...quoted('::', '::ffff:192.0.2.1', 'ffff:ffff:ffff:ffff:ffff:ffff:ffff:ffff')],
  ['uuid', ...quoted('00000000-0000-0000-0000-000000000000', '123e4567-e89b-12d3-a456-426614174000')],
  shape('geometry', 'POINT(1 2)'),
  shape('point', 'POINT(0 -0.1)'),
  shape('linestring', 'LINESTRING(0 0, 1 1)'),
  shape('polygon', 'POLYGON((0 0, 1 0, 1 1, 0 0))'),
  shape('multipoint', 'MULTIPOINT(0 0, 1 1)'),
  shape('multilinestring', 'MULTILINESTRING((0 0, 1 1))'),
  shape('multipolygon', 'MULTIPOLYGON(((0 0, 1 0, 1 1, 0 0)))'),
  shape('geometrycollection', 'GEOMETRYCOLLECTION(POINT(1 2))'),
];

const POSTGRES_TEXTS = [...TEXTS, "E'\\\\ \\t\\r\\n'"];
const FAR_DATES = [
  '4713-01-01 BC',
  '0044-03-15 BC',
  '0001-01-01',
  '2024-02-29',
  '12345-01-01',
  'infinity',
  '-infinity',
];
const ODD_FLOATS = ['NaN', 'Infinity', '-Infinity', '-0'];

export const POSTGRES_SETUP = `create type mood as enum ('é😀', '');
create type pair as (a int, b text);
create domain big_oid as oid;
create domain day as date;
create domain flag as boolean;
create domain price as numeric(30,10);`;

export const POSTGRES_TYPES = [
  ['int2', ...quoted(-32768, 0, 32767)],
  ['int4', ...quoted(-(2 ** 31), -1, 0, 2 ** 31 - 1)],
  ['int8', ...quoted(-(2n ** 63n), 2n ** 53n + 1n, 2n ** 63n - 1n)],
  ['oid', ...quoted(0, 2 ** 31, 2 ** 32 - 1)],
  ['xid', ...quoted(1, 4e9)],
  ['xid8', ...quoted(2n ** 64n - 1n)],
  ['cid', ...quoted(4e9)],
  ['tid', "'(4294967295,65535)'"],
  ['numeric', ...quoted('0', '-0.10', '1e100', `0.${'1'.repeat(300)}`, 'NaN', 'Infinity')],
  ['numeric(5,2)', ...quoted('-999.99', '12.5', '0.01', 'NaN')],
  ['numeric(2,2)', ...quoted('-0.99', '0.99')],
  ['numeric(30,10)', "'12345678901234567890.0123456789'"],
  ['numeric(3,-2)', "'12300'"],
  ['float4', ...quoted(0.1, 1e-45, -3.4028235e38, 16777216, ...ODD_FLOATS)],
  ['float8', ...quoted(0.1 + 0.2, 5e-324, -Number.MAX_VALUE, ...ODD_FLOATS)],
  ['money', ...quoted('-92233720368547758.08', '0.01')],
  ['bool', 'true', 'false'],
  ['bit(1)', "B'0'", "B'1'"],
  ['bit(300)', "repeat('10', 150)::bit(300)"],
  ['varbit', "B''", "repeat('10', 3000)::varbit"],
  ['"char"', ...quoted('a', '')],
  ['name', "repeat('é', 31)"],
  ['char(8)', ...POSTGRES_TEXTS],
  ['varchar(8)', ...POSTGRES_TEXTS, "repeat('😀', 8)"],
  ['varchar', "repeat('é😀', 3000)"],
  ['text', ...POSTGRES_TEXTS, ...AROUND_BUFFER],
  ['bytea', "''", "'\\x00ff5c'", ...AROUND_BUFFER.map((text) => `${text}::bytea`)],
  ['date', ...quoted(...FAR_DATES)],
  ['timestamp', ...quoted(...FAR_DATES, '294276-12-31 23:59:59.999999')],
  ['timestamptz', ...quoted(...FAR_DATES, '2020-01-01 10:00:00.000001+05:30')],
  ['time', ...quoted('00:00', '24:00', '23:59:59.999999', '00:00:00.000001')],
  ['time(0)', "'12:00:01'"],
  ['timetz', ...quoted('24:00-15:59', '01:02:03.000001+05:30:15')],
  ['interval', ...quoted('0', '-178000000 years', '-1 year -2 mons +3 days -04:05:06.000001')],
  ['interval year', "'3'"],
  ['interval day to second', "'-3 days 04:05:06.7'"],
  ['uuid', "'123e4567-e89b-12d3-a456-426614174abc'"],
  ['json', ...quoted('null', '{"a": 1.10,  "a": "😀"}'), "to_json(repeat('é', 70000))"],
  ['jsonb', "'[18446744073709551616.10]'"],
  ['jsonpath', "'$.a[*] ? (@ > 1)'"],
  ['xml', '\'<a b="é">😀</a>\''],
  ['inet', ...quoted('192.0.2.1', '192.0.2.1/24', '::ffff:192.0.2.1')],
  ['cidr', ...quoted('192.0.2.1/32', '2001:db8::/32')],
  ['macaddr', "'ff:00:2b:01:02:03'"],
  ['macaddr8', "'ff:00:2b:01:02:03:04:05'"],
  ['point', "'(0.1,-1e300)'"],
  ['line', "'{1,-1,0.1}'"],
  ['lseg', "'[(0,0),(1,1)]'"],
  ['box', "'(1,1),(0,0)'"],
  ['path', "'[(0,0),(1,1)]'"],
  ['polygon', "polygon(200, circle '<(0,0),1>')"],
  ['circle', "'<(0,0),0.1>'"],
  ['tsvector', "'a:1A é:2'"],
  ['tsquery', "'a & !é'"],
  ['pg_lsn', "'FFFFFFFF/FFFFFFFF'"],
  ['pg_snapshot', "'10:20:10,14'"],
  ['txid_snapshot', "'10:20:10,14'"],
  ['aclitem', "'rufus=r/rufus'"],
  ['refcursor', "'é'"],
  ['int2vector', "'1 -2'"],
  ['oidvector', "'1 4000000000'"],
  ['regclass', ...quoted('pg_class', 4e9)],
  ['regcollation', '\'"C"\''],
  ['regconfig', "'english'"],
  ['regdictionary', "'simple'"],
  ['regnamespace', "'public'"],
  ['regoper', "'||/'"],
  ['regoperator', "'+(int4,int4)'"],
  ['regproc', "'now'"],
  ['regprocedure', "'abs(int4)'"],
  ['regrole', "'rufus'"],
  ['regtype', "'int4'"],
  ...[
    ['int4', '[-1,5)'],
    ['int8', '[9007199254740993,)'],
    ['num', '(0.10,0.20]'],
    ['date', '["0044-03-15 BC",infinity)'],
    ['ts', '["0044-03-15 BC",)'],
    ['tstz', '["2020-01-01 10:00+02",)'],
  ].flatMap(([kind, range]) => [
    [`${kind}range`, ...quoted('empty', range)],
    [`${kind}multirange`, ...quoted('{}', `{${range}}`)],
  ]),
  ['int4[]', ...quoted('{}', '[0:1]={-1,NULL}', '{{1},{2}}')],
  ['text[]', "array['a b', '\"', null, '', repeat('é', 3000)]"],
  ['date[]', '\'{"0044-03-15 BC"}\''],
  ['bytea[]', "array['\\x00ff'::bytea]"],
  ['mood', ...quoted('é😀', '')],
  ['pair', ...quoted('(,)', '(1,"a ""b""")')],
  ['big_oid', "'4000000000'"],
  ['day', "'0044-03-15 BC'"],
  ['flag', 'true', 'false'],
  ['price', "'12345678901234567890.0123456789'"],
];

const SQLITE_VALUES = [
  ...[0, -1, 2 ** 32, 2n ** 53n + 1n, -(2n ** 63n), 2n ** 63n - 1n, 2n ** 64n],
  ...['0.1 + 0.2', 1.5, 5e-324, -Number.MAX_VALUE, '9e999', '-9e999'],
  ...quoted('', '0042', '12.50', 'é漢😀', '2024-02-30 25:00', "X''41''"),
  ...["'a' || char(0) || 'b'", "printf('%.70000c', 'x')", "x''", "x'00ff'", 'zeroblob(65522)'],
];

/** Any value may stand in any column. These are the names by which the engine or the driver goes. */
export const SQLITE_TYPES = [
  ...['', 'integer', 'tinyint', 'smallint', 'bigint', 'real', 'float', 'double', 'numeric', 'decimal(5,2)', 'boolean'],
  ...[
    'bit',
    'text',
    'char(2)',
    'varchar(2)',
    'nvarchar(2)',
    'clob',
    'blob',
    'varbinary(2)',
    'date',
    'time',
    'datetime',
  ],
].map((type) => [type, ...SQLITE_VALUES]);
