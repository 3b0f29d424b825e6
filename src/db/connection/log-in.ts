import type { TraceOption } from '../../core/index.js';
import { DriverProcess, type WaitLimits } from '../driver/driver-process.js';
import { findBinding } from '../driver/find-binding.js';
import type { Target } from './target.js';

/** Starts a process for the driver, and connects it to the database. `level` is ODBC's number for an isolation level. */
export async function logIn(
  target: Target,
  limits: WaitLimits,
  { trace, level }: { trace?: TraceOption | undefined; level?: number | undefined },
): Promise<DriverProcess> {
  const binding = await findBinding();
  const driver = new DriverProcess(target, trace);
  try {
    // Starting the process is no part of the time that the server has.
    await driver.send({ call: 'load', binding }, { ...limits, timeout: Math.max(limits.timeout, 15_000) });
    await driver.send({ call: 'connect', connectionString: target.connectionString }, limits);
    for (const sql of target.dialect.setup ?? []) await driver.send({ call: 'query', sql, values: [] }, limits);
    if (level && !target.dialect.alwaysSerializable) await driver.send({ call: 'isolate', level }, limits);
  } catch (error) {
    await driver.end('the connection failed');
    throw error;
  }
  return driver;
}
