import { abortError, formatSeconds, LegworkError, messageOf, onAbort } from '../../core/index.js';

export interface ShellOptions {
  /** The flag that named the command, for messages: the command itself may hold a secret. */
  flag: string;
  /** Details reach the command this way only, and never as part of its text. */
  env: Record<string, string>;
  timeout: number;
  /** Return what it prints, rather than letting it through. */
  capture: boolean;
  signal?: AbortSignal | undefined;
}

/** Runs a command of the user's in the shell. It fails unless the command exits 0 in time. */
export function runShell(command: string, { flag, env, timeout, capture, signal }: ShellOptions): Promise<string> {
  const { spawn } = process.getBuiltinModule('node:child_process');
  const { MAILCHECK_PASSWORD: _secret, ...inherited } = process.env;
  // In a group of its own, all of a pipeline can be ended; but then it could not ask on the terminal.
  const detached = process.platform !== 'win32' && !process.stdin.isTTY && !process.stderr.isTTY;
  const child = spawn(command, {
    detached,
    shell: true,
    env: { ...inherited, ...env },
    stdio: [capture ? 'inherit' : 'ignore', capture ? 'pipe' : 'inherit', 'inherit'],
  });
  let output = '';
  child.stdout?.setEncoding('utf8').on('data', (text: string) => {
    if (output.length < 1 << 20) output += text;
  });
  let timer: NodeJS.Timeout;
  let stopWatchingSignal = () => {};
  return new Promise<string>((resolve, reject) => {
    const giveUp = (error: unknown) => {
      reject(error);
      try {
        if (child.pid) process.kill(detached ? -child.pid : child.pid, 'SIGKILL');
      } catch {
        // It has just ended by itself.
      }
    };
    const late = new LegworkError('TIMEOUT', `The ${flag} command did not end within ${formatSeconds(timeout)}`);
    timer = setTimeout(giveUp, timeout, late);
    stopWatchingSignal = onAbort(signal, (aborted) => giveUp(abortError(aborted, `running ${flag}`)));
    const settle = (status: number | null, killer: string | null) => {
      if (status === 0) resolve(output);
      else reject(new LegworkError('CONFIG', `The ${flag} command failed with ${killer ?? `exit status ${status}`}`));
    };
    // An agent that the command left running may hold its output open for good.
    child.on('close', settle).on('exit', (status, killer) => setTimeout(settle, 1000, status, killer).unref());
    child.on('error', (cause) =>
      reject(new LegworkError('CONFIG', `Cannot run ${flag}: ${messageOf(cause)}`, { cause })),
    );
  }).finally(() => {
    clearTimeout(timer);
    stopWatchingSignal();
    child.stdout?.destroy();
  });
}
