import {
  abortError,
  codeOf,
  formatSeconds,
  LegworkError,
  type OptionNames,
  signalFor,
  timeoutOption,
} from '../core/index.js';
import type { ServiceScope } from './checked-definition.js';
import { serviceName, serviceScope } from './definition.js';

export interface ServiceControlOptions {
  /** Default: `user`. */
  scope?: ServiceScope | undefined;
  /** How long to wait for each answer of systemd. Default: 2 minutes. */
  timeout?: number | undefined;
  signal?: AbortSignal | undefined;
}

export const CONTROL_OPTION_NAMES: OptionNames<ServiceControlOptions> = { scope: true, timeout: true, signal: true };

/** What `systemctl show` says of a unit. See org.freedesktop.systemd1(5). */
export type UnitProperties = Partial<Record<(typeof PROPERTIES)[number], string>>;

const PROPERTIES = [
  'LoadState',
  'ActiveState',
  'SubState',
  'UnitFileState',
  'FragmentPath',
  'MainPID',
  'StatusText',
  'Result',
  'NRestarts',
  'ExecMainStatus',
  'ExecMainStartTimestampMonotonic',
  'ExecReload',
] as const;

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

export async function unitProperties(name: string, options: ServiceControlOptions): Promise<UnitProperties> {
  const text = await systemctl(['show', `--property=${PROPERTIES.join(',')}`, `${serviceName(name)}.service`], options);
  return Object.fromEntries([...text.matchAll(/^(\w+)=(.*)$/gm)].map(([, key, value]) => [key, value]));
}

export function notInstalled(name: string, scope: ServiceScope | undefined): LegworkError {
  const advice = `check the name, or try --${scope === 'system' ? 'user' : 'system'}`;
  return new LegworkError('CONFIG', `There is no ${serviceScope(scope)} service "${name}"; ${advice}`);
}

/** The properties of a unit that must be there. */
export async function installedUnit(name: string, options: ServiceControlOptions): Promise<UnitProperties> {
  const unit = await unitProperties(name, options);
  if (unit.LoadState === 'not-found') throw notInstalled(name, options.scope);
  return unit;
}
