import { LegworkError } from '../../core/index.js';
import { loadSkia } from '../../drawing/index.js';
import { refuse } from '../options.js';
import type { Picture } from './blocks.js';

const SIGNATURES: [type: string, start: RegExp][] = [
  ['image/png', /^\x89PNG\r\n/],
  ['image/jpeg', /^\xff\xd8\xff/],
  ['image/gif', /^GIF8[79]a/],
  ['image/webp', /^RIFF.{4}WEBP/s],
  ['image/svg+xml', /^(?:\xef\xbb\xbf)?\s*(?=<[?!]|<svg)(?!<!doctype html).*<svg[\s>]/is],
];
const LONGEST_START = 4096;
const PIXELS_PER_METRE = 96 / 0.0254;

/** How many times denser than a screen a PNG says that it is. */
function densityOf(png: Buffer): number {
  const at = png.subarray(0, LONGEST_START).indexOf('pHYs');
  const isInMetres = at > 0 && png[at + 12] === 1;
  return isInMetres ? Math.max(1, Math.round((png.readUInt32BE(at + 4) / PIXELS_PER_METRE) * 100) / 100) : 1;
}

/** The picture as the canvas draws it. A browser would show a damaged one as nothing, so HTML is checked by this too. */
export async function decoded({ bytes, name }: Pick<Picture, 'bytes' | 'name'>) {
  const skia = await loadSkia();
  const image = new skia.Image();
  try {
    image.src = bytes;
    await image.decode();
  } catch (cause) {
    throw new LegworkError('BAD_INPUT', `${name} is a damaged picture, and cannot be shown`, { cause });
  }
  return image;
}

/** A picture of a kind that browsers show, told by its bytes and not by its name. */
export async function pictureOf(bytes: Buffer, name: string, description: string): Promise<Picture> {
  const start = bytes.toString('latin1', 0, LONGEST_START);
  const [type] = SIGNATURES.find(([, signature]) => signature.test(start)) ?? [];
  if (!type) throw refuse(`${name} is not a picture in PNG, JPEG, GIF, WebP or SVG`);
  const { width, height } = await decoded({ bytes, name });
  const density = type === 'image/png' ? densityOf(bytes) : 1;
  return { bytes, type, name, description, width: width / density, height: height / density };
}
