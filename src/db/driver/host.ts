// The program of the child process that holds one connection. It passes calls to the binding and decides nothing.
// The build makes a text of it, which Node.js reads from stdin, so it can import only types and built-in modules.
import { createRequire } from 'node:module';
import type {
  Binding,
  BindingConnection,
  BindingCursor,
  BindingRows,
  Diagnostic,
  RawResult,
  Reply,
  Request,
} from './binding.js';

const NOTHING: RawResult = { columns: [], rows: [], count: -1, more: false };
let binding: Binding;
let connection: BindingConnection;
let cursor: BindingCursor | undefined;
/** The fetch that runs on the binding's thread while this one passes on the last. */
let ahead: Promise<BindingRows> | undefined;
let asText = false;
let fetchesABatch = 1;
let busy = false;

function resultOf(rows: BindingRows, more = false, joined = false): RawResult {
  const result = { columns: rows.columns, count: rows.count, more };
  if (!joined) return { ...result, rows: rows.slice() };
  let text = '';
  for (const row of rows) for (const cell of row) text += cell ?? '';
  return { ...result, rows: [], text };
}

async function closeCursor(): Promise<void> {
  const closing = cursor;
  cursor = undefined;
  await ahead?.catch(() => {});
  ahead = undefined;
  await closing?.close();
}

async function nextBatch(from: BindingCursor): Promise<BindingRows> {
  const rows = await from.fetch();
  for (let done = 1; done < fetchesABatch && !from.noData; done++) rows.push(...(await from.fetch()));
  return rows;
}

async function fetch(): Promise<RawResult> {
  if (!cursor) return NOTHING;
  try {
    const rows = await (ahead ?? nextBatch(cursor));
    ahead = cursor.noData ? undefined : nextBatch(cursor);
    ahead?.catch(() => {});
    const result = resultOf(rows, ahead !== undefined, asText);
    // Closing a cursor on a statement without rows is an error to ODBC, and of no consequence.
    if (!result.more) await closeCursor().catch((error) => result.columns.length > 0 && Promise.reject(error));
    return result;
  } catch (error) {
    await closeCursor().catch(() => {});
    throw error;
  }
}

async function perform(request: Request): Promise<RawResult> {
  switch (request.call) {
    case 'load':
      binding = createRequire(request.binding)(request.binding);
      return NOTHING;
    case 'connect':
      connection = await binding.connect({ connectionString: request.connectionString, fetchArray: true });
      return NOTHING;
    case 'query': {
      const { sql, values, fetchSize } = request;
      asText = request.asText ?? false;
      fetchesABatch = request.fetchesABatch ?? 1;
      const options = { initialBufferSize: request.bufferSize ?? 1022 };
      if (!fetchSize) return resultOf(await connection.query(sql, values, options), false, asText);
      cursor = await connection.query(sql, values, { ...options, fetchSize });
      return fetch();
    }
    case 'fetch':
      return fetch();
    case 'tables':
    case 'columns':
      return resultOf(await connection[request.call](request.catalog, request.schema, request.table, null));
    case 'isolate':
      await connection.setIsolationLevel(request.level);
      return NOTHING;
    case 'closeCursor':
      await closeCursor();
      return NOTHING;
    default:
      await closeCursor();
      await connection[request.call]();
      return NOTHING;
  }
}

async function answer(request: Request): Promise<Reply> {
  busy = true;
  try {
    return { result: await perform(request) };
  } catch (error) {
    const { message, odbcErrors = [] } = error as Error & { odbcErrors?: Diagnostic[] };
    return { failure: { message, diagnostics: odbcErrors } };
  } finally {
    busy = false;
  }
}

/** An ordinary exit would wait for any thread that is stuck in the driver. */
const die = () => process.kill(process.pid, 'SIGKILL');
const cancel = async () => connection?.cancel?.();

process.title = 'legwork-odbc';
process.on('message', async (request: Request | 'cancel') => {
  if (request === 'cancel') await cancel().catch(() => {});
  else process.send?.(await answer(request), () => {});
});
process.on('disconnect', () => {
  setTimeout(die, 1000);
  (busy ? cancel() : perform({ call: 'close' })).then(die, die);
});
// A service manager signals every process of the job at once, and the job needs its connection to finish its work.
for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(name, () => {});
