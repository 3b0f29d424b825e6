import assert = require('node:assert/strict');
import legwork = require('legwork');
import tables = require('legwork/tables');

assert.equal(legwork.Table, tables.Table);
const csv: string = tables.Table.from([{ extension: '0042' }]).toCsv();
assert.equal(csv.trim().split(/\r?\n/)[1], '0042');
console.log('require works');
