import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { legwork, scratch } from '../support/run.ts';
import { inTerminal } from '../support/terminal.ts';

/** What is typed before Tab, and the line after it. */
const CASES = [
  ['legwork compl', 'legwork completion'],
  ['legwork --dem', 'legwork --demo'],
  ['legwork completion z', 'legwork completion zsh'],
  ['legwork mail f', 'legwork mail fetch'],
  ['legwork mail fetch box --maild', 'legwork mail fetch box --maildir'],
  ['legwork run night', 'legwork run nightly.ts'],
  ['legwork talk host:1 --ca night', 'legwork talk host:1 --ca nightly.ts'],
  ['mailcheck --bri', 'mailcheck --brief'],
  ['mailcheck -b --tls req', 'mailcheck -b --tls require'],
  ['mailcheck --tls=o', 'mailcheck --tls=off'],
];

/** Presses Tab in a real, interactive shell. `setup` makes it load the script, which is the file `fn/_legwork`. */
export async function expectCompletions(shell, flags, setup) {
  const cwd = scratch();
  mkdirSync(join(cwd, 'fn'));
  writeFileSync(join(cwd, 'fn', '_legwork'), (await legwork(['completion', shell])).stdout);
  writeFileSync(join(cwd, 'nightly.ts'), '');
  const start = `child_process.spawnSync('${shell}', ${JSON.stringify(flags)}, { stdio: 'inherit' })`;
  const terminal = inTerminal(['-e', start], { cwd });
  terminal.type(`${setup}; PS1=ready'> '\r`);
  await terminal.shows(/ready> ?$/);
  for (const [typed, completed] of CASES) {
    terminal.type(`\x15${typed}\t`);
    await terminal.shows(new RegExp(`ready> ${completed}[ =]*$`));
  }
  terminal.type('\x15exit\r');
  await terminal.exited;
}
