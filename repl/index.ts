// The ways in. Each sub-folder imports only those before it here: syntax, secrets, modules, display, scope, evaluate,
// save, talk, commands, and then terminal, piped and script.
// Each way in loads only what it needs: the prompt is drawn before the library and the parser are read.
import type { ConnectOptions } from '../src/sockets/index.js';
import type { ReplOptions, Script } from './scope/host.js';
import type { TalkOptions } from './talk/talk-piped.js';
import { banner } from './terminal/banner.js';

export type { Host } from './scope/host.js';

const isInteractive = () => Boolean(process.stdin.isTTY && process.stdout.isTTY);

/** Runs the REPL on the terminal, or else over the lines of standard input, and ends the process. */
export async function runRepl(options: ReplOptions): Promise<never> {
  if (!isInteractive()) return (await import('./piped/run-piped.js')).runPiped(options);
  process.stdout.write(banner(options.demo));
  const prompt = (await import('./terminal/prompt.js')).openPrompt();
  return (await import('./terminal/run-terminal.js')).runTerminal(prompt, options);
}

/** Runs a script, or code, with the REPL's scope. */
export async function runScript(script: Script): Promise<void> {
  await (await import('./script/run-script.js')).runScript(script);
}

/** Holds a line dialogue with a server, from the terminal or from the lines of standard input. */
export async function talk(
  address: string,
  options: TalkOptions & Pick<ConnectOptions, 'tls' | 'trace'>,
): Promise<void> {
  const [{ connect }, { TALK_TIMEOUT, talkPiped }] = await Promise.all([
    import('../src/sockets/index.js'),
    import('./talk/talk-piped.js'),
  ]);
  const { tls, trace, timeout = TALK_TIMEOUT } = options;
  const dialogue = await connect(address, { tls, trace, timeout });
  try {
    if (isInteractive()) await (await import('./talk/talk-terminal.js')).talkOnTerminal(dialogue, process.stdin);
    else await talkPiped(dialogue, process.stdin, options);
  } finally {
    process.stdin.destroy();
  }
}
