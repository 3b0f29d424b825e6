// All that is needed to show the prompt, and so kept free of the library and the parser.
import repl, { type REPLServer } from 'node:repl';
import { Writable } from 'node:stream';
import { Keyboard } from './keyboard.js';

/** node:repl's line editor, and the parts of it that are filled in once the rest has loaded. */
export interface Prompt {
  server: REPLServer;
  keyboard: Keyboard;
  hooks: {
    evaluate(code: string, done: (error: Error | null) => void): void;
    complete(line: string): [string[], string];
    /** Filters what the editor shows, the preview included. */
    mask(text: string): string;
  };
}

/** Shows the prompt. Keys are held until `keyboard.release()`. */
export function openPrompt(): Prompt {
  const { stdout } = process;
  const keyboard = new Keyboard();
  const hooks: Prompt['hooks'] = { evaluate: () => {}, complete: (line) => [[], line], mask: (text) => text };
  const output = new Writable({
    decodeStrings: false,
    write(text: string, _, done) {
      stdout.write(hooks.mask(text));
      done();
    },
  });
  Object.defineProperty(output, 'columns', { get: () => stdout.columns });
  stdout.on('resize', () => output.emit('resize'));
  const server = repl.start({
    prompt: 'legwork> ',
    input: keyboard.keys,
    output,
    terminal: true,
    useGlobal: true,
    useColors: !process.env.NO_COLOR && stdout.hasColors(),
    preview: true,
    eval: (code, _context, _file, done) => hooks.evaluate(code, done as (error: Error | null) => void),
    completer: (line: string) => hooks.complete(line),
    ...{ historySize: 1000 },
  });
  return { server, keyboard, hooks };
}
