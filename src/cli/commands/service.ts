import { Command, InvalidArgumentError, Option } from 'commander';
import { plural } from '../../core/index.js';
import {
  controlService,
  installService,
  removeService,
  type ServiceAction,
  type ServiceManager,
  type ServiceStatus,
  serviceDefinition,
  serviceStatus,
} from '../../service/index.js';
import { print } from '../shared/output.js';
import { examples } from '../shared/program.js';
import { seconds } from '../shared/values.js';

interface Flags {
  user?: boolean;
  system?: boolean;
  timeout?: number;
  unitFolder?: string;
}

interface InstallFlags extends Flags {
  print?: boolean;
  manager?: ServiceManager;
  replace?: boolean;
  description?: string;
  cwd?: string;
  env?: Record<string, string>;
  runAs?: string;
  stopTimeout?: number;
}

/** The exit status of an init script's `status` for a service that is not running. */
const NOT_RUNNING = 3;
const LOCAL_MANAGER = ({ darwin: 'launchd', win32: 'winsw' } as Record<string, ServiceManager>)[process.platform];
const ACTIONS: Record<ServiceAction, string> = {
  start: 'start a service',
  stop: 'stop a service, and wait until it has stopped',
  pause: 'let the run in progress finish, and start no other',
  continue: 'end a pause',
  reload: 'have a service call its onReload, or its own handler of SIGHUP',
};

/** The flags as the library's options, in which `--user` and `--system` are one. */
function withScope<T extends Flags>({ system, user: _user, ...others }: T) {
  return { ...others, scope: system ? 'system' : 'user' } as const;
}

function variable(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('Give NAME=VALUE.');
  return { ...earlier, [text.slice(0, at)]: text.slice(at + 1) };
}

export const command = new Command('service')
  .summary('keep a command running, through systemd')
  .description('Installs and controls services with systemd, and writes definitions for launchd and WinSW.')
  .addHelpText(
    'after',
    examples('legwork service install nightly -- legwork run nightly.ts', 'legwork service start nightly'),
  );

function subcommand(name: string, description: string, ...sample: string[]): Command {
  return command
    .command(name)
    .description(description)
    .argument('<name>', 'the name of the service')
    .addOption(new Option('--user', "among this user's services (the default)").conflicts('system'))
    .option('--system', "among the machine's services; changing them needs root")
    .option('--timeout <seconds>', 'how long to wait for systemd (default: 120)', seconds)
    .addHelpText('after', examples(...(sample.length > 0 ? sample : [`legwork service ${name} nightly`])));
}

const unitFolder = () => new Option('--unit-folder <folder>', "where the unit is kept, if not in systemd's own folder");

subcommand(
  'install',
  'install a command as a service that starts at boot and restarts after a failure',
  'legwork service install nightly -- legwork run nightly.ts',
  'legwork service install mail --system --run-as rufus -- mailcheck --watch 60',
  'legwork service install nightly --print --manager launchd -- /usr/local/bin/node nightly.js',
)
  .usage('[options] <name> -- <command...>')
  .argument('<command...>', 'the program and its arguments, which arrive unchanged')
  .option('--print', 'show the definition, and install nothing')
  .addOption(new Option('--manager <name>', 'with --print, whose definition').choices(['systemd', 'launchd', 'winsw']))
  .option('--replace', 'replace a service of this name that was installed here before')
  .option('--description <text>', 'what the service is for')
  .option('--cwd <folder>', 'where the command runs (default: here)')
  .option('--env <name=value>', 'a variable for the command; others can read it (repeatable)', variable)
  .option('--run-as <user>', 'with --system, the account to run under (default: root)')
  .option('--stop-timeout <seconds>', 'how long a stop may take before the command is killed (default: 90)', seconds)
  .addOption(unitFolder())
  .action(async (name: string, words: string[], flags: InstallFlags, self: Command) => {
    const { print: onlyPrint, manager = LOCAL_MANAGER ?? 'systemd', ...options } = withScope(flags);
    const { replace: _replace, timeout: _timeout, unitFolder: _unitFolder, ...definition } = options;
    if (onlyPrint) return print(serviceDefinition(name, words, { ...definition, manager }));
    if (manager !== 'systemd') self.error(`only systemd services can be installed; for ${manager} add --print`);
    const file = await installService(name, words, options);
    const start = `legwork service start ${name}${flags.system ? ' --system' : ''}`;
    process.stderr.write(`Installed ${file}. To start it now: ${start}\n`);
  });

subcommand('remove', 'stop and remove a service that was installed here')
  .addOption(unitFolder())
  .action((name: string, flags: Flags) => removeService(name, withScope(flags)));

for (const [action, description] of Object.entries(ACTIONS) as [ServiceAction, string][]) {
  subcommand(action, description).action((name: string, flags: Flags) =>
    controlService(name, action, withScope(flags)),
  );
}

function statusLine({ name, state, pid, enabled, failure, restarts, crashing }: ServiceStatus): string {
  const details = [
    pid && `pid ${pid}`,
    enabled ? 'enabled' : 'not enabled',
    failure && `failed: ${failure}`,
    restarts > 0 && plural(restarts, 'restart'),
    crashing && state === 'stopped' && 'waiting to be restarted',
  ];
  return `${name}: ${crashing ? 'crashing' : state} (${details.filter(Boolean).join(', ')})`;
}

subcommand('status', 'show how a service is doing; the exit status is 3 if it is stopped or crashing')
  .option('--json', 'print a JSON object')
  .action(async (name: string, { json, ...flags }: Flags & { json?: boolean }) => {
    const status = await serviceStatus(name, withScope(flags));
    await print(`${json ? JSON.stringify(status) : statusLine(status)}\n`);
    if (status.state === 'stopped' || status.crashing) process.exitCode = NOT_RUNNING;
  });
