import { countOption, warn } from '../../core/index.js';
import { nameOf, openSource } from './bytes.js';
import { parserFor } from './detect.js';
import { afterLines, countLineEnds, SAMPLE_LENGTH, SAMPLE_LINES } from './lines.js';
import type { Batch, LaidOutBatch, Parser, ReadContext, ReadTableOptions, TableSource } from './options.js';
import { textBlocks } from './text.js';
import { TotalRows } from './total-rows.js';
import { unpacked } from './unpack.js';
import { workbookBatches } from './workbook/workbook.js';

/** The lines around text that was copied from a README or a chat. */
const FENCE = /^```\w*[ \t]*$/gm;

/** The text in blocks, of which the first is long enough to show the format and the last is flagged. */
async function* blocksOf(chunks: AsyncIterable<Buffer>, reading: ReadContext): AsyncGenerator<[string, boolean]> {
  let unskipped = reading.skip ?? 0;
  let start: string | undefined = '';
  let lines = 0;
  let isFenced: boolean | undefined;
  for await (const block of textBlocks(chunks, reading)) {
    let text = block;
    if (unskipped > 0) {
      text = afterLines(block, unskipped);
      unskipped -= countLineEnds(block);
    }
    isFenced ??= reading.match === undefined && text.startsWith('```');
    if (isFenced) text = text.replace(FENCE, '');
    if (start === undefined) yield [text, false];
    else {
      start += text;
      lines += countLineEnds(text);
      if (lines < SAMPLE_LINES && start.length < SAMPLE_LENGTH) continue;
      yield [start, false];
      start = undefined;
    }
  }
  yield [start ?? '', true];
}

async function* textBatches(chunks: AsyncIterable<Buffer>, reading: ReadContext): AsyncGenerator<LaidOutBatch> {
  if (reading.sheet !== undefined) reading.onWarning(`${reading.name} is no workbook, so the sheet is ignored`);
  let layout: Parser | undefined;
  for await (const [text, isLast] of blocksOf(chunks, reading)) {
    layout ??= parserFor(text, (reading.skip ?? 0) + 1, reading);
    for (const { rows, lines } of layout.push(text, isLast)) yield { rows, lines, layout };
  }
}

async function* allBatches(source: TableSource, reading: ReadContext): AsyncGenerator<LaidOutBatch> {
  const opened = openSource(source, reading);
  try {
    const { chunks, isArchive } = await unpacked(opened.chunks, reading.name);
    yield* (isArchive ? workbookBatches : textBatches)(chunks, reading);
  } finally {
    opened.close();
  }
}

/**
 * The rows of a source, in batches. There is always at least one, and only the last is empty.
 * `wanted` names columns that the caller will ask for.
 */
export async function* batchesOf(
  source: TableSource,
  options: ReadTableOptions,
  wanted?: readonly string[],
): AsyncGenerator<LaidOutBatch> {
  const reading: ReadContext = { ...options, name: nameOf(source), onWarning: options.onWarning ?? warn, wanted };
  countOption('skip', options.skip, 0, 0);
  const skipLast = countOption('skipLast', options.skipLast, 0, 0);
  const totals = new TotalRows(reading);
  let held: Batch = { rows: [], lines: [] };
  let last: LaidOutBatch | undefined;
  for await (last of allBatches(source, reading)) {
    let { rows, lines } = last;
    if (skipLast > 0) {
      rows = held.rows.concat(rows);
      lines = held.lines.concat(lines);
      held = { rows: rows.splice(-skipLast), lines: lines.splice(-skipLast) };
    }
    const batch = totals.filter({ rows, lines });
    if (batch.rows.length > 0) yield { rows: batch.rows, lines: batch.lines, layout: last.layout };
  }
  totals.finish();
  yield { rows: [], lines: [], layout: (last as LaidOutBatch).layout };
}
