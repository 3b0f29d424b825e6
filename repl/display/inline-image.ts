/** The most base64 that one escape sequence of kitty's graphics protocol may carry. */
const KITTY_CHUNK = 4096;
/** A guess at the pixels to a column, to tell whether a picture is wider than the window. */
const COLUMN_PIXELS = 9;

function kitty(png: Buffer): string {
  const data = png.toString('base64');
  const { columns } = process.stdout;
  // kitty cuts off a picture that is too wide, unless it is given a number of columns to fit.
  const fit = png.readUInt32BE(16) > columns * COLUMN_PIXELS ? `c=${columns},` : '';
  let text = '';
  for (let at = 0; at < data.length; at += KITTY_CHUNK) {
    const more = Number(at + KITTY_CHUNK < data.length);
    // q=2 stops the terminal's answer, which would arrive as if it were typed.
    text += `\x1b_G${at === 0 ? `a=T,f=100,q=2,${fit}` : ''}m=${more};${data.slice(at, at + KITTY_CHUNK)}\x1b\\`;
  }
  return text;
}

function iterm(png: Buffer): string {
  return `\x1b]1337;File=inline=1;size=${png.length}:${png.toString('base64')}\x07`;
}

/** The function that turns a PNG into this terminal's escape sequence, if it can show pictures. */
export function inlineImage(): ((png: Buffer) => string) | undefined {
  const { TERM = '', TERM_PROGRAM = '', LC_TERMINAL, KITTY_WINDOW_ID, TMUX, STY } = process.env;
  // A multiplexer inherits the outer terminal's variables, but does not pass pictures on.
  if (!process.stdout.isTTY || TMUX || STY || /^(screen|tmux|dumb)/.test(TERM)) return undefined;
  if (/kitty|ghostty/.test(TERM) || KITTY_WINDOW_ID) return kitty;
  return /^(iTerm\.app|WezTerm|mintty)$/.test(TERM_PROGRAM) || LC_TERMINAL === 'iTerm2' ? iterm : undefined;
}
