import { LegworkError, type OptionNames, timeoutOption, warnOfUnknownOptions } from '../core/index.js';
import type { ServiceScope } from './checked-definition.js';
import { findProgram } from './find-program.js';
import { systemdUnit } from './systemd-unit.js';
import { launchdPlist, winswDefinition } from './xml-definitions.js';

export interface ServiceDefinitionOptions {
  /** Default: `user`. */
  scope?: ServiceScope | undefined;
  /** Default: the name. */
  description?: string | undefined;
  /** The folder in which the command runs. Default: the current one. */
  cwd?: string | undefined;
  /** Variables for the command. They are stored in the definition, so keep passwords elsewhere. */
  env?: Record<string, string> | undefined;
  /** The account under which a system service runs. Default: root. */
  runAs?: string | undefined;
  /** How long the manager waits after asking for a stop, before it kills. Default: 90 s. */
  stopTimeout?: number | undefined;
}

export const DEFINITION_OPTION_NAMES: OptionNames<ServiceDefinitionOptions> = {
  scope: true,
  description: true,
  cwd: true,
  env: true,
  runAs: true,
  stopTimeout: true,
};

const WRITERS = { systemd: systemdUnit, launchd: launchdPlist, winsw: winswDefinition };
const PLATFORMS = { systemd: 'linux', launchd: 'darwin', winsw: 'win32' };

/** The service managers for which a definition can be written. */
export type ServiceManager = keyof typeof WRITERS;

const bad = (message: string) => new LegworkError('BAD_INPUT', message);

/** The name without `.service`. It becomes a file name and an argument of systemctl, which expands patterns. */
export function serviceName(name: string): string {
  if (typeof name === 'string' && /^\w[\w.-]{0,199}$/.test(name)) return name.replace(/\.service$/, '');
  throw bad(`"${name}" cannot name a service; use letters, digits, dots, hyphens and underscores`);
}

export function serviceScope(scope: ServiceScope = 'user'): ServiceScope {
  if (scope === 'user' || scope === 'system') return scope;
  throw bad(`The scope of a service is "user" or "system", not ${String(scope)}`);
}

/**
 * The text that tells systemd, launchd or WinSW to keep a command running. Nothing is installed.
 * @example serviceDefinition('nightly', ['/usr/bin/node', 'nightly.js'], { manager: 'launchd' })
 */
export function serviceDefinition(
  name: string,
  command: readonly string[],
  options: ServiceDefinitionOptions & { manager?: ServiceManager | undefined } = {},
): string {
  warnOfUnknownOptions('serviceDefinition', options, { ...DEFINITION_OPTION_NAMES, manager: true });
  const { manager = 'systemd', runAs, description = serviceName(name), cwd = process.cwd() } = options;
  const [program, ...args] = Array.isArray(command) ? (command as string[]) : [];
  const env = Object.entries(options.env ?? {});
  const scope = serviceScope(options.scope);
  if (!Object.hasOwn(WRITERS, manager))
    throw bad(`manager is one of ${Object.keys(WRITERS).join(', ')}; not ${manager}`);
  if (!program) throw bad('Give the command as an array: the program, then its arguments');
  if (
    [program, ...args, description, cwd, ...env.flat()].some((text) => typeof text !== 'string' || text.includes('\0'))
  ) {
    throw bad('The command, its folder, its variables and the description must be text with no NUL character');
  }
  const [variable] = env.find(([key]) => !/^[A-Za-z_]\w*$/.test(key)) ?? [];
  if (variable !== undefined) throw bad(`"${variable}" cannot name an environment variable`);
  if (runAs !== undefined && scope !== 'system') throw bad('Only a system service can run as another user');
  if (runAs !== undefined && !/^\w[\w.-]*$/.test(runAs)) throw bad(`"${runAs}" is not the name of an account`);
  const stopSeconds = Math.ceil(timeoutOption('stopTimeout', options.stopTimeout, 90_000) / 1000);
  // A definition for another system is taken as it is given.
  const isLocal = process.platform === PLATFORMS[manager];
  const path = (isLocal && findProgram(program, cwd)) || program;
  return WRITERS[manager]({
    name: serviceName(name),
    program: path,
    args,
    scope,
    description,
    cwd,
    env,
    runAs,
    stopSeconds,
  });
}
