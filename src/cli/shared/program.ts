import { type Command, CommanderError } from 'commander';
import {
  codeOf,
  exitStatus,
  LegworkError,
  messageOf,
  printableLine,
  withSourceLines,
  writeError,
} from '../../core/index.js';

const USAGE = 64;

const FAULT_ADVICE = '(a fault in Legwork itself; run it again with LEGWORK_STACK=1 to see where)';
const MAX_CAUSES = 5;

/** The frames of an error and of its causes. A cause's own words are left out, since they may hold a password. */
function stackLines(error: unknown, causesLeft = MAX_CAUSES): string[] {
  if (!(error instanceof Error)) return [];
  const stack = withSourceLines(String(error.stack).replace(error.message, ''));
  const frames = stack.split('\n').filter((line) => /^\s+at /.test(line));
  const { cause } = error;
  if (!(cause instanceof Error) || causesLeft === 0) return frames;
  return [...frames, `  caused by ${codeOf(cause) ?? cause.name}`, ...stackLines(cause, causesLeft - 1)];
}

/** Writes an error as one line on stderr, with its stack if LEGWORK_STACK asks for it, and returns its exit status. */
export function reportError(name: string, error: unknown): number {
  const showStack = !['', '0'].includes(process.env.LEGWORK_STACK ?? '');
  const advice = showStack || error instanceof LegworkError ? '' : ` ${FAULT_ADVICE}`;
  const lines = [`${name}: ${messageOf(error)}${advice}`, ...(showStack ? stackLines(error) : [])];
  process.stderr.write(`${lines.map(printableLine).join('\n')}\n`);
  return exitStatus(error);
}

/** Reports what a callback throws like any other failure, unless a script or the REPL has taken charge of such errors. */
function reportUncaught(name: string): void {
  process.on('uncaughtExceptionMonitor', (error) => {
    if (process.listenerCount('uncaughtException') > 0 || process.hasUncaughtExceptionCaptureCallback()) return;
    process.exit(reportError(name, error));
  });
}

function adopt(command: Command, name: string): void {
  command.exitOverride().configureOutput({
    // A misplaced `--flag=value` or URL is quoted back, and may hold a password.
    outputError: (text, write) => {
      const line = text
        .trim()
        .replace(/^error: /, '')
        .replace(/(unknown option '--[^=']+)=.*'/s, "$1'")
        .replace(/('(?:[^\s':]*:\/\/)?[^\s':]*):(?!\/\/)\S*@/g, '$1@');
      write(`${name}: ${printableLine(line.replaceAll('\n', ' '))}\n`);
    },
  });
  for (const child of command.commands) adopt(child, name);
}

/** Runs a program under the conventions: one line for an error, sysexits, and a quiet end on a closed pipe. */
export async function runProgram(program: Command, args = process.argv.slice(2)): Promise<void> {
  const name = program.name();
  process.stdout.on('error', (error) => {
    process.exit(codeOf(error) === 'EPIPE' ? 0 : reportError(name, writeError(error, 'standard output')));
  });
  // With nobody left to tell, the work still goes on.
  process.stderr.on('error', () => {});
  reportUncaught(name);
  adopt(program, name);
  try {
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : USAGE;
    else process.exitCode = reportError(name, error);
  }
}

/** The closing section of a command's help: `command.addHelpText('after', examples('legwork get URL'))`. */
export function examples(...lines: string[]): string {
  return `\nExample${lines.length === 1 ? '' : 's'}:\n${lines.map((line) => `  ${line}`).join('\n')}`;
}

/** Runs `work` with a signal that SIGINT and SIGTERM abort, so that it can clean up. A second signal kills. */
export async function interruptible<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const release = () => process.off('SIGINT', abort).off('SIGTERM', abort);
  const abort = () => {
    release();
    controller.abort();
  };
  process.on('SIGINT', abort).on('SIGTERM', abort);
  try {
    return await work(controller.signal);
  } finally {
    release();
  }
}
