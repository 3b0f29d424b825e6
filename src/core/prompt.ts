import { LegworkError } from './errors.js';

/** Asks on the terminal without echo. The question goes to stderr. Ctrl-C, or Ctrl-D on an empty line, cancels. */
export async function askHidden(question: string): Promise<string> {
  const { stdin, stderr } = process;
  if (!stdin.isTTY) throw new LegworkError('CONFIG', `There is no terminal on which to ask "${question.trim()}"`);
  const { createInterface } = await import('node:readline');
  // With no output stream, readline edits the line in raw mode and shows none of it.
  const reader = createInterface({ input: stdin, terminal: true, historySize: 0 });
  stderr.write(question);
  try {
    return await new Promise<string>((resolve, reject) => {
      reader.once('line', resolve);
      reader.once('close', () => reject(new LegworkError('ABORTED', 'Cancelled at the password prompt')));
    });
  } finally {
    reader.close();
    stderr.write('\n');
  }
}
