import { clearScreenDown, createInterface, moveCursor } from 'node:readline';
import { Writable } from 'node:stream';
import { isSecretPrompt } from '../../src/core/index.js';
import type { Dialogue } from '../../src/sockets/index.js';
import { styled } from '../display/screen.js';
import { chunksFrom, textDecoder } from './talk-piped.js';

/** Unfinished text that is longer than this is no prompt, and is printed as a line. */
const LONGEST_PROMPT = 500;

/** Holds a dialogue on the terminal until either side leaves. What the server leaves unfinished is the prompt. */
export async function talkOnTerminal(dialogue: Dialogue, input: NodeJS.ReadableStream): Promise<void> {
  const { stdout, stderr } = process;
  const remark = (text: string) => stderr.write(`${styled('dim', text, stderr)}\n`);
  remark(`Connected to ${dialogue.peer}${dialogue.encrypted ? ' with TLS' : ''}. .exit or Ctrl-D leaves.`);
  let unfinished = '';
  let left = false;
  const isSecret = () => isSecretPrompt(unfinished);
  const output = new Writable({
    write(chunk, _, done) {
      if (!isSecret()) stdout.write(chunk);
      done();
    },
  });
  Object.defineProperty(output, 'columns', { get: () => stdout.columns });
  const editor = createInterface({ input, output, prompt: '', terminal: true });
  const setPrompt = (text: string) => {
    unfinished = text;
    editor.setPrompt(text);
  };
  editor.on('history', (history) => void (isSecret() && history.shift()));
  editor.on('line', (line) => {
    if (isSecret()) stdout.write('\n');
    setPrompt('');
    if (line === '.exit') editor.close();
    // A write that fails breaks the connection, which the reading side reports.
    else dialogue.write(`${line}\r\n`).catch(() => {});
  });
  editor.once('close', () => {
    left = true;
    void dialogue.close();
  });

  const decode = textDecoder();
  try {
    for await (const chunk of chunksFrom(dialogue)) {
      if (left) break;
      const { rows } = editor.getCursorPos();
      const text = unfinished + decode(chunk);
      const lineEnd = text.lastIndexOf('\n') + 1;
      const isPrompt = text.length - lineEnd <= LONGEST_PROMPT;
      moveCursor(stdout, -stdout.columns, -rows);
      clearScreenDown(stdout);
      setPrompt(isPrompt ? text.slice(lineEnd) : '');
      // The editor goes back up by the rows that it had before it draws itself again.
      stdout.write(isSecret() ? text : `${isPrompt ? text.slice(0, lineEnd) : `${text}\n`}${'\n'.repeat(rows)}`);
      editor.prompt(true);
    }
  } finally {
    if (unfinished || editor.line) stdout.write('\n');
    if (!left) remark(`${dialogue.peer} closed the connection.`);
    editor.close();
    await dialogue.close();
  }
}
