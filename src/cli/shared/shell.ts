import { formatSeconds, LegworkError, messageOf } from '../../core/index.js';

export interface ShellOptions {
  /** The flag that named the command, for messages: the command itself may hold a secret. */
  flag: string;
  /** Details reach the command this way only, and never as part of its text. */
  env: Record<string, string>;
  timeout: number;
  /** Return what it prints, rather than letting it through. */
  capture: boolean;
}

/** Runs a command of the user's in the shell. It fails unless the command exits 0 in time. */
export function runShell(command: string, { flag, env, timeout, capture }: ShellOptions): Promise<string> {
  const { spawn } = process.getBuiltinModule('node:child_process');
  const { MAILCHECK_PASSWORD: _secret, ...inherited } = process.env;
  const child = spawn(command, {
    shell: true,
    env: { ...inherited, ...env },
    stdio: [capture ? 'inherit' : 'ignore', capture ? 'pipe' : 'inherit', 'inherit'],
  });
  let output = '';
  child.stdout?.setEncoding('utf8').on('data', (text: string) => {
    if (output.length < 1 << 20) output += text;
  });
  let timer: NodeJS.Timeout;
  return new Promise<string>((resolve, reject) => {
    timer = setTimeout(() => {
      child.kill('SIGKILL');
      reject(new LegworkError('TIMEOUT', `The ${flag} command did not end within ${formatSeconds(timeout)}`));
    }, timeout);
    const settle = (status: number | null, signal: string | null) => {
      if (status === 0) resolve(output);
      else reject(new LegworkError('CONFIG', `The ${flag} command failed with ${signal ?? `exit status ${status}`}`));
    };
    // An agent that the command left running may hold its output open for good.
    child.on('close', settle).on('exit', (status, signal) => setTimeout(settle, 1000, status, signal).unref());
    child.on('error', (cause) =>
      reject(new LegworkError('CONFIG', `Cannot run ${flag}: ${messageOf(cause)}`, { cause })),
    );
  }).finally(() => {
    clearTimeout(timer);
    child.stdout?.destroy();
  });
}
