import { existsSync } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { homedir, userInfo } from 'node:os';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import {
  LegworkError,
  type OptionNames,
  pickOptions,
  readIfPresent,
  replaceFile,
  type Warn,
  warn,
  warnOfUnknownOptions,
  withCallerStack,
  writeError,
} from '../core/index.js';
import {
  DEFINITION_OPTION_NAMES,
  type ServiceDefinitionOptions,
  serviceDefinition,
  serviceName,
  serviceScope,
} from './definition.js';
import { findProgram } from './find-program.js';
import {
  CONTROL_OPTION_NAMES,
  notInstalled,
  type ServiceControlOptions,
  systemctl,
  unitProperties,
} from './systemctl.js';
import { UNIT_MARK } from './systemd-unit.js';

export interface ServiceFileOptions extends ServiceControlOptions {
  /** Where the unit is kept. Default: `~/.config/systemd/user` or `/etc/systemd/system`. */
  unitFolder?: string | undefined;
}

export interface ServiceInstallOptions extends ServiceDefinitionOptions, ServiceFileOptions {
  /** Replaces a service of this name that Legwork installed before. */
  replace?: boolean | undefined;
  onWarning?: Warn | undefined;
}

const FILE_OPTION_NAMES: OptionNames<ServiceFileOptions> = { ...CONTROL_OPTION_NAMES, unitFolder: true };
const INSTALL_OPTION_NAMES: OptionNames<ServiceInstallOptions> = {
  ...DEFINITION_OPTION_NAMES,
  ...FILE_OPTION_NAMES,
  replace: true,
  onWarning: true,
};

function unitFile(name: string, { scope, unitFolder }: ServiceFileOptions): string {
  const { XDG_CONFIG_HOME = '' } = process.env;
  const config = isAbsolute(XDG_CONFIG_HOME) ? XDG_CONFIG_HOME : join(homedir(), '.config');
  const usual = serviceScope(scope) === 'system' ? '/etc/systemd/system' : join(config, 'systemd', 'user');
  return resolve(unitFolder ?? usual, `${serviceName(name)}.service`);
}

/** The unit at `file`, if there is one and it is ours. Anyone else's is an error. */
async function ownUnit(file: string): Promise<Buffer | undefined> {
  const unit = await readIfPresent(file);
  if (!unit || unit.toString().split('\n', 1)[0]?.trim() === UNIT_MARK) return unit;
  throw new LegworkError('CONFIG', `${file} was not written by this version of Legwork, and is left as it is`);
}

function warnUnlessLingering(onWarning: Warn): void {
  const { username } = userInfo();
  if (existsSync(join('/var/lib/systemd/linger', username))) return;
  onWarning(`it runs only while ${username} is logged in; to have it start at boot, run: loginctl enable-linger`);
}

/**
 * Installs a command as a systemd service that starts at boot and restarts after a failure. Gives the unit's file.
 * @example await installService('nightly', ['legwork', 'run', 'nightly.ts'])
 */
export function installService(
  name: string,
  command: readonly string[],
  options: ServiceInstallOptions = {},
): Promise<string> {
  warnOfUnknownOptions('installService', options, INSTALL_OPTION_NAMES);
  return withCallerStack(install(name, command, options));
}

async function install(name: string, command: readonly string[], options: ServiceInstallOptions): Promise<string> {
  const unit = serviceDefinition(
    name,
    command,
    pickOptions<ServiceDefinitionOptions>(options, DEFINITION_OPTION_NAMES),
  );
  const [program = ''] = command;
  const cwd = resolve(options.cwd ?? '');
  if (!existsSync(cwd)) throw new LegworkError('BAD_INPUT', `There is no folder ${cwd} for the service to run in`);
  if (!findProgram(program, cwd))
    throw new LegworkError('BAD_INPUT', `Cannot find a program "${program}" to run; give its full path`);

  const file = unitFile(name, options);
  const old = await ownUnit(file);
  if (old && !options.replace)
    throw new LegworkError('CONFIG', `"${name}" is installed already; --replace replaces it`);
  // Our file would hide a packaged unit of the same name, such as ssh or cron.
  const { FragmentPath: other } = await unitProperties(name, options);
  if (!old && other && existsSync(other)) {
    throw new LegworkError('CONFIG', `There is already a service "${name}", in ${other}; choose another name`);
  }

  await mkdir(dirname(file), { recursive: true }).catch((error: unknown) => Promise.reject(writeError(error, file)));
  await replaceFile(file, unit, { mode: 0o644 });
  try {
    await systemctl(['daemon-reload'], options);
    await systemctl(['enable', options.unitFolder ? file : `${serviceName(name)}.service`], options);
  } catch (error) {
    await (old ? replaceFile(file, old) : rm(file));
    await systemctl(['daemon-reload'], options).catch(() => {});
    throw error;
  }
  if (options.scope !== 'system') warnUnlessLingering(options.onWarning ?? warn);
  return file;
}

/**
 * Stops and removes a service that `installService` installed.
 * @example await removeService('nightly')
 */
export function removeService(name: string, options: ServiceFileOptions = {}): Promise<void> {
  warnOfUnknownOptions('removeService', options, FILE_OPTION_NAMES);
  return withCallerStack(remove(name, options));
}

async function remove(name: string, options: ServiceFileOptions): Promise<void> {
  const file = unitFile(name, options);
  if (!(await ownUnit(file))) throw notInstalled(name, options.scope);
  await systemctl(['disable', '--now', `${serviceName(name)}.service`], options);
  await rm(file, { force: true }).catch((error: unknown) => Promise.reject(writeError(error, file)));
  await systemctl(['daemon-reload'], options);
}
