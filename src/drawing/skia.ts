import type * as Skia from '@napi-rs/canvas';
import { LegworkError, messageOf } from '../core/index.js';

export type Context = Skia.SKRSContext2D;

/** The name under which the bundled font is registered, so that it displaces no font of the caller's. */
const BUNDLED_FONT = 'Legwork Sans';
const FACES = { 400: 'Roboto-Regular.ttf', 500: 'Roboto-Medium.ttf' };

/** The CSS families to set text in: an installed font if one is named, and then the bundled one. */
export const fontFamily = (font?: string) => `${font ? `"${font}", ` : ''}"${BUNDLED_FONT}", sans-serif`;

async function importWithFonts(): Promise<typeof Skia> {
  const skia = await import('@napi-rs/canvas').catch((cause: unknown) => {
    const message = `Cannot load @napi-rs/canvas, which draws charts; install Legwork again with its optional dependencies`;
    throw new LegworkError('CONFIG', `${message} (${messageOf(cause)})`, { cause });
  });
  const { fontFile } = await import('./font-files.js');
  for (const [weight, file] of Object.entries(FACES)) {
    if (!skia.GlobalFonts.register(fontFile(file), BUNDLED_FONT, { weight })) {
      throw new LegworkError('CONFIG', `Cannot load the font ${file}; install Legwork again`);
    }
  }
  return skia;
}

let loading: Promise<typeof Skia> | undefined;

/** The canvas package with the bundled font registered. It loads on first use. */
export function loadSkia(): Promise<typeof Skia> {
  loading ??= importWithFonts();
  return loading;
}
