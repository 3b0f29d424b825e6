// Start-up of the REPL beside Node.js's own. Each is started in a pseudo-terminal with an empty history, and timed from
// the spawn to its first prompt; then to the answer of `6 * 7`, typed at that prompt at once. Legwork draws its prompt
// before it reads its evaluator, which only the second figure includes. Medians of 21 turns.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import pty from '@lydell/node-pty';
import { LEGWORK, race } from './measure.mjs';

/** Starts a REPL, checks that it can multiply, and gives the milliseconds to its `prompt` and to its `answer`. */
function start(args) {
  const home = mkdtempSync(join(tmpdir(), 'legwork-bench-'));
  // Extra certificates are read at every start of Node.js, which would hide the difference.
  const { NODE_EXTRA_CA_CERTS, NODE_OPTIONS, NODE_REPL_HISTORY, ...inherited } = process.env;
  const env = { ...inherited, HOME: home, XDG_STATE_HOME: home };
  const started = performance.now();
  const child = pty.spawn(process.execPath, args, { name: 'xterm-256color', env });
  const watchdog = setTimeout(() => child.kill('SIGKILL'), 20_000);
  const times = {};
  let output = '';
  child.onData((data) => {
    output += data;
    const text = stripVTControlCharacters(output);
    if (!times.prompt && /^(legwork)?> $/m.test(text)) {
      times.prompt = performance.now() - started;
      child.write('6 * 7\r');
    } else if (!times.answer && /^42\r\n/m.test(text)) {
      times.answer = performance.now() - started;
      child.write('.exit\r');
    }
  });
  return new Promise((resolve, reject) => {
    child.onExit(({ exitCode }) => {
      clearTimeout(watchdog);
      rmSync(home, { recursive: true });
      if (exitCode === 0 && times.answer) resolve(times);
      else reject(new Error(`The REPL exited ${exitCode} after: ${output}`));
    });
  });
}

function timeTo(moment) {
  const contestant = (args) => async () => ({ ms: (await start(args))[moment], mb: 0 });
  return race({ legwork: contestant([LEGWORK]), node: contestant([]) }, { rounds: 21, warmUp: 2 });
}

export default async function () {
  return [
    { job: 'REPL: start to the prompt', times: await timeTo('prompt'), goal: { peer: 'node', speed: 1 / 1.5 } },
    { job: 'REPL: start to the first answer', times: await timeTo('answer') },
  ];
}
