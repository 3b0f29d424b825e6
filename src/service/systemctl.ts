import { abortError, codeOf, formatSeconds, LegworkError, signalFor, timeoutOption } from '../core/index.js';
import { type ServiceScope, serviceName, serviceScope } from './definition.js';
import type { ServiceState } from './options.js';

export interface ServiceControlOptions {
  /** Default: `user`. */
  scope?: ServiceScope | undefined;
  /** How long to wait for each answer of systemd. Default: 2 minutes. */
  timeout?: number | undefined;
  signal?: AbortSignal | undefined;
}

/** What systemd knows of an installed service. */
export interface ServiceStatus {
  name: string;
  state: ServiceState;
  /** Whether it starts by itself, at boot or at login. */
  enabled: boolean;
  pid: number | null;
  /** Why it last ended, if that was a failure. */
  failure: string | null;
}

/** What `controlService` can do. */
export type ServiceAction = 'start' | 'stop' | 'pause' | 'continue' | 'reload';

const PROPERTIES = 'LoadState,ActiveState,UnitFileState,FragmentPath,MainPID,StatusText,Result,ExecMainStatus';
// systemd 252 renamed the flag --kill-whom, of which this spelling is a valid abbreviation.
const signalling = (signal: string) => ['kill', '--kill-who=main', `--signal=${signal}`];
const ACTIONS: Record<ServiceAction, string[]> = {
  start: ['start'],
  stop: ['stop'],
  reload: ['reload'],
  pause: signalling('SIGTSTP'),
  continue: signalling('SIGCONT'),
};

export async function systemctl(args: string[], options: ServiceControlOptions): Promise<string> {
  const scope = serviceScope(options.scope);
  const timeout = timeoutOption('timeout', options.timeout, 120_000);
  const signal = signalFor(options.signal);
  const { execFile } = await import('node:child_process');
  const command = `systemctl ${args[0]}`;
  const flags = [...(scope === 'user' ? ['--user'] : []), '--no-ask-password'];
  return new Promise((resolve, reject) => {
    execFile('systemctl', [...flags, ...args], { timeout, signal }, (cause, stdout, stderr) => {
      if (!cause) return resolve(stdout);
      const fail = (code: LegworkError['code'], message: string) => reject(new LegworkError(code, message, { cause }));
      const said = stderr.trim().replace(/\s+/g, ' ') || cause.message;
      if (signal?.aborted) reject(abortError(signal, `waiting for ${command}`));
      else if (cause.killed)
        fail('TIMEOUT', `${command} did not end in ${formatSeconds(timeout)}; look at the status later`);
      else if (codeOf(cause) === 'ENOENT')
        fail('CONFIG', 'There is no systemctl here; --print writes a definition to install by hand');
      else if (/connect to .*bus|not been booted/.test(said)) {
        const advice = scope === 'user' ? 'log in as that user, or use --system or --print' : 'use --print';
        fail('CONNECT', `Cannot reach the ${scope}'s systemd (${said}); ${advice}`);
      } else if (/denied|authentication required/i.test(said))
        fail('AUTH', `${command} was refused (${said}); run it as root`);
      else fail('CONFIG', `${command} failed: ${said}`);
    });
  });
}

export async function unitProperties(name: string, options: ServiceControlOptions): Promise<Record<string, string>> {
  const text = await systemctl(['show', `--property=${PROPERTIES}`, `${serviceName(name)}.service`], options);
  return Object.fromEntries([...text.matchAll(/^(\w+)=(.*)$/gm)].map(([, key, value]) => [key, value]));
}

export function notInstalled(name: string, scope: ServiceScope | undefined): LegworkError {
  const advice = `check the name, or try --${scope === 'system' ? 'user' : 'system'}`;
  return new LegworkError('CONFIG', `There is no ${serviceScope(scope)} service "${name}"; ${advice}`);
}

function stateOf({ ActiveState, StatusText }: Record<string, string>): ServiceState {
  if (ActiveState === 'activating') return 'starting';
  if (ActiveState === 'deactivating') return 'stopping';
  if (ActiveState !== 'active' && ActiveState !== 'reloading') return 'stopped';
  return StatusText === 'starting' || StatusText === 'paused' || StatusText === 'stopping' ? StatusText : 'running';
}

/**
 * Asks systemd how an installed service is doing.
 * @example (await serviceStatus('nightly')).state
 */
export async function serviceStatus(name: string, options: ServiceControlOptions = {}): Promise<ServiceStatus> {
  const unit = await unitProperties(name, options);
  if (unit.LoadState === 'not-found') throw notInstalled(name, options.scope);
  const reason = unit.Result === 'exit-code' ? `exit status ${unit.ExecMainStatus}` : unit.Result;
  return {
    name: serviceName(name),
    state: stateOf(unit),
    enabled: unit.UnitFileState === 'enabled',
    pid: Number(unit.MainPID) || null,
    failure: reason && reason !== 'success' ? reason : null,
  };
}

/**
 * Starts, stops, pauses, continues or reloads an installed service. The last three are for jobs built on `runService`.
 * @example await controlService('nightly', 'pause')
 */
export async function controlService(
  name: string,
  action: ServiceAction,
  options: ServiceControlOptions = {},
): Promise<void> {
  if (!Object.hasOwn(ACTIONS, action)) {
    throw new LegworkError('BAD_INPUT', `The action is one of ${Object.keys(ACTIONS).join(', ')}; not ${action}`);
  }
  const unit = await unitProperties(name, options);
  if (unit.LoadState === 'not-found') throw notInstalled(name, options.scope);
  if (action !== 'start' && action !== 'stop' && ['inactive', 'failed'].includes(unit.ActiveState ?? '')) {
    throw new LegworkError('CONFIG', `Cannot ${action} "${name}", which is not running; start it first`);
  }
  // The kernel discards SIGTSTP for a service that does not handle it, so the job would quietly go on.
  if (action === 'pause' && unit.StatusText === '') {
    throw new LegworkError(
      'CONFIG',
      `Cannot pause "${name}": it has reported no state, as a job on runService does; stop it instead`,
    );
  }
  await systemctl([...ACTIONS[action], `${serviceName(name)}.service`], options);
}
