// A full heap ends the process with no error to catch, so what is held is reckoned up beforehand.
const ROW_BYTES = 64;
const CELL_BYTES = 32;
const CHARACTER_BYTES = 2;
/** What any heap has room for. Smaller tables do not wait for node:v8 to load. */
const ALWAYS_FITS = 16_000_000;

export const MORE_HEAP = 'give Node.js more memory, as with NODE_OPTIONS=--max-old-space-size=8192';

/** Whether so much would take under half of the heap. Its present use is no guide, since that counts garbage. */
export function fitsInHeap(rows: number, cells: number, characters: number): boolean {
  const bytes = rows * ROW_BYTES + cells * CELL_BYTES + characters * CHARACTER_BYTES;
  return bytes < ALWAYS_FITS || bytes < process.getBuiltinModule('node:v8').getHeapStatistics().heap_size_limit / 2;
}
