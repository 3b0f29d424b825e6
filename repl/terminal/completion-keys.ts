import { clearLine, type Key, moveCursor } from 'node:readline';
import type { REPLServer } from 'node:repl';

/** The completions of a line, and the text that they replace. */
export type Completer = (line: string) => [string[], string];

/** What every completion of the line would add to it. */
function sharedEnding([[first = '', ...others], typed]: ReturnType<Completer>): string {
  let shared = first;
  for (const other of others) while (!other.startsWith(shared)) shared = shared.slice(0, -1);
  return shared.slice(typed.length);
}

/**
 * Lets a completion into the line only when it is asked for: by Tab, or by Right while the grey hint shows.
 * node:repl would also insert whatever its completer offers on Enter, End, Ctrl-E, Ctrl-F and a Right too many. So it
 * is offered nothing except on Tab, and the hint is drawn here, where it is only ever paint on the screen.
 */
export class CompletionKeys {
  complete: Completer = (line) => [[], line];
  #isTab = false;
  #hint = '';
  #drawing: NodeJS.Immediate | undefined;

  /** The completer for node:repl. Its preview asks too, straight after Tab has. */
  readonly completer: Completer = (line) => {
    const isAskedFor = this.#isTab;
    this.#isTab = false;
    return isAskedFor ? this.complete(line) : [[], line];
  };

  /** Watches each key on its way into the editor and out of it. */
  watch(editor: REPLServer): void {
    let lineBefore = '';
    editor.input.prependListener('keypress', (_text: string | undefined, key: Key) => {
      const hint = this.#hint;
      this.eraseHint();
      lineBefore = editor.line;
      this.#isTab = key.name === 'tab';
      if (hint && key.name === 'right' && !key.ctrl && !key.meta && !key.shift) editor.write(hint);
    });
    editor.input.on('keypress', (text: string | undefined, key: Key) => {
      this.#isTab = false;
      const wasEdited = key.name === 'backspace' ? editor.line !== lineBefore : editor.line === lineBefore + text;
      // Put off, so that a paste pays for one hint and not for one at each character.
      if (wasEdited && editor.useColors) this.#drawing = setImmediate(() => this.#drawHint(editor));
    });
    process.stdout.prependListener('resize', () => this.eraseHint());
  }

  eraseHint(): void {
    clearImmediate(this.#drawing);
    if (this.#hint) clearLine(process.stdout, 1);
    this.#hint = '';
  }

  #drawHint(editor: REPLServer): void {
    const { stdout } = process;
    if (editor.cursor < editor.line.length || editor.line.trim() === '') return;
    const hint = sharedEnding(this.complete(editor.line));
    if (!hint || editor.getCursorPos().cols + hint.length >= stdout.columns) return;
    this.#hint = hint;
    stdout.write(`\x1b[90m${hint}\x1b[39m`);
    moveCursor(stdout, -hint.length, 0);
  }
}
