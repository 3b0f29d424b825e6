import { readFile } from 'node:fs/promises';
import { constants } from 'node:os';
import { LegworkError, warnOfUnknownOptions, withCallerStack } from '../core/index.js';
import { serviceName } from './definition.js';
import { isCrashing, stateOf } from './status.js';
import {
  CONTROL_OPTION_NAMES,
  installedUnit,
  type ServiceControlOptions,
  systemctl,
  type UnitProperties,
} from './systemctl.js';

/** What `controlService` can do. */
export type ServiceAction = 'start' | 'stop' | 'pause' | 'continue' | 'reload';

// systemd 252 renamed the flag --kill-whom, of which this spelling is a valid abbreviation.
const signalling = (signal: string) => ['kill', '--kill-who=main', `--signal=${signal}`];
const ACTIONS: Record<ServiceAction, string[]> = {
  start: ['start'],
  stop: ['stop'],
  reload: ['reload'],
  pause: signalling('SIGTSTP'),
  continue: signalling('SIGCONT'),
};

/** Whether the unit's main process has a handler for a signal, by the mask `SigCgt` of proc(5). */
async function handles(name: string, unit: UnitProperties, signal: 'SIGHUP' | 'SIGTSTP'): Promise<boolean> {
  const read = (file: string) => readFile(`/proc/${Number(unit.MainPID)}/${file}`, 'utf8').catch(() => '');
  const [status, groups] = await Promise.all([read('status'), read('cgroup')]);
  const mask = BigInt(`0x${/^SigCgt:\s*(\w+)$/m.exec(status)?.[1] ?? 0}`);
  if ((mask >> BigInt(constants.signals[signal] - 1)) & 1n) return true;
  // The process may be hidden from this user or container. A job that reports its state is on runService.
  const isVisible = groups.includes(`/${serviceName(name)}.service`);
  return !isVisible && Boolean(unit.StatusText);
}

/** Why an action would do harm, or quietly nothing, in words that continue "Cannot ACTION NAME". */
async function objectionTo(action: ServiceAction, name: string, unit: UnitProperties): Promise<string | undefined> {
  if (action === 'start' || action === 'stop') return undefined;
  if (stateOf(unit) === 'stopped') {
    return `, which is not running; ${isCrashing(unit) ? 'it has failed and waits to be restarted' : 'start it first'}`;
  }
  // The kernel discards SIGTSTP for a service that does not handle it, so the job would quietly go on.
  if (action === 'pause' && (unit.StatusText === '' || !(await handles(name, unit, 'SIGTSTP')))) {
    return ': its main process is not a job on runService, or not yet; stop it instead';
  }
  // A unit that Legwork did not write may have another way to reload.
  const reloadsBySignal = /\bkill\b.*HUP\b/.test(unit.ExecReload ?? '') || !unit.ExecReload;
  if (action === 'reload' && reloadsBySignal && !(await handles(name, unit, 'SIGHUP'))) {
    return ': its main process has no handler for SIGHUP, which would end it; stop and start it instead';
  }
  return undefined;
}

async function control(name: string, action: ServiceAction, options: ServiceControlOptions): Promise<void> {
  if (!Object.hasOwn(ACTIONS, action)) {
    throw new LegworkError('BAD_INPUT', `The action is one of ${Object.keys(ACTIONS).join(', ')}; not ${action}`);
  }
  const objection = await objectionTo(action, name, await installedUnit(name, options));
  if (objection) throw new LegworkError('CONFIG', `Cannot ${action} "${name}"${objection}`);
  await systemctl([...ACTIONS[action], `${serviceName(name)}.service`], options);
}

/**
 * Starts, stops, pauses, continues or reloads an installed service. Only a job on `runService` can pause, and only one
 * that handles SIGHUP, as those do, can reload. Any other is left running, and the call fails with `CONFIG`.
 * @example await controlService('nightly', 'pause')
 */
export function controlService(
  name: string,
  action: ServiceAction,
  options: ServiceControlOptions = {},
): Promise<void> {
  warnOfUnknownOptions('controlService', options, CONTROL_OPTION_NAMES);
  return withCallerStack(control(name, action, options));
}
