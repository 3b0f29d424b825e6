// All that is needed to show the prompt, and so kept free of the library and the parser.
import repl, { type REPLServer } from 'node:repl';
import { Writable } from 'node:stream';
import { CompletionKeys } from './completion-keys.js';
import { Keyboard } from './keyboard.js';

/** node:repl's line editor, and the parts of it that are filled in once the rest has loaded. */
export interface Prompt {
  server: REPLServer;
  keyboard: Keyboard;
  completion: CompletionKeys;
  hooks: {
    evaluate(code: string, done: (error: Error | null) => void): void;
    /** Filters what the editor shows, the preview included. */
    mask(text: string): string;
  };
}

/** Shows the prompt. Keys are held until `keyboard.release()`. */
export function openPrompt(): Prompt {
  const { stdout } = process;
  const keyboard = new Keyboard();
  const completion = new CompletionKeys();
  const hooks: Prompt['hooks'] = { evaluate: () => {}, mask: (text) => text };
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
    completer: completion.completer,
    ...{ historySize: 1000 },
  });
  completion.watch(server);
  return { server, keyboard, completion, hooks };
}
