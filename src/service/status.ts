import { warnOfUnknownOptions, withCallerStack } from '../core/index.js';
import { serviceName } from './definition.js';
import type { ServiceState } from './options.js';
import { CONTROL_OPTION_NAMES, installedUnit, type ServiceControlOptions, type UnitProperties } from './systemctl.js';

/** What systemd knows of an installed service. */
export interface ServiceStatus {
  name: string;
  state: ServiceState;
  /** Whether it starts by itself, at boot or at login. */
  enabled: boolean;
  pid: number | null;
  /** Why it last ended, if that was a failure. */
  failure: string | null;
  /** How often systemd has restarted it since it was last started on purpose. */
  restarts: number;
  /** It is down and waits to be restarted, or has been restarted more than once and not yet stayed up for a minute. */
  crashing: boolean;
}

/** The milliseconds that a service must stay up before its restarts count as past. */
const SETTLING_TIME = 60_000;

/** systemd calls this `activating`, though nothing runs. From version 254 it has several sub-states. */
const awaitsRestart = ({ SubState = '' }: UnitProperties) => SubState.includes('auto-restart');

export function stateOf(unit: UnitProperties): ServiceState {
  const { ActiveState, StatusText } = unit;
  if (awaitsRestart(unit)) return 'stopped';
  if (ActiveState === 'activating') return 'starting';
  if (ActiveState === 'deactivating') return 'stopping';
  if (ActiveState !== 'active' && ActiveState !== 'reloading') return 'stopped';
  return StatusText === 'starting' || StatusText === 'paused' || StatusText === 'stopping' ? StatusText : 'running';
}

export function isCrashing(unit: UnitProperties): boolean {
  if (awaitsRestart(unit)) return true;
  // Between two crashes a unit is active and its result is success. systemd and hrtime read the same monotonic clock.
  const upTime = Number(process.hrtime.bigint()) / 1e6 - Number(unit.ExecMainStartTimestampMonotonic) / 1000;
  return stateOf(unit) !== 'stopped' && Number(unit.NRestarts) > 1 && upTime < SETTLING_TIME;
}

/**
 * Asks systemd how an installed service is doing.
 * @example (await serviceStatus('nightly')).state
 */
export async function serviceStatus(name: string, options: ServiceControlOptions = {}): Promise<ServiceStatus> {
  warnOfUnknownOptions('serviceStatus', options, CONTROL_OPTION_NAMES);
  const unit = await withCallerStack(installedUnit(name, options));
  const reason = unit.Result === 'exit-code' ? `exit status ${unit.ExecMainStatus}` : unit.Result;
  return {
    name: serviceName(name),
    state: stateOf(unit),
    enabled: unit.UnitFileState === 'enabled',
    pid: Number(unit.MainPID) || null,
    failure: reason && reason !== 'success' ? reason : null,
    restarts: Number(unit.NRestarts) || 0,
    crashing: isCrashing(unit),
  };
}
