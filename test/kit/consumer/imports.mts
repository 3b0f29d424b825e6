import assert from 'node:assert/strict';
import * as legwork from 'legwork';
import { barChart } from 'legwork/charts';
import { openDatabase } from 'legwork/db';
import { get } from 'legwork/http';
import { mailcheck } from 'legwork/mail';
import { report } from 'legwork/report';
import { parsePage } from 'legwork/scrape';
import { runService } from 'legwork/service';
import { connect } from 'legwork/sockets';
import { Table } from 'legwork/tables';

const parts = { barChart, openDatabase, get, mailcheck, parsePage, report, runService, connect, Table };
assert.deepEqual({ ...legwork, ...parts }, { ...legwork });
const columns: readonly string[] = parsePage('<table><tr><th>Name<th>Room<tr><td>Ada<td>4</table>').table().columns;
assert.deepEqual(columns, ['Name', 'Room']);
// @ts-expect-error A port is a number.
await assert.rejects(connect({ port: 'http' }), legwork.LegworkError);
console.log('import works');
