// The manual's examples that need the ODBC binding. test/kit/manual.test.ts runs the others.
import { expect, test } from 'vitest';
import { RUNNABLE } from '../kit/manual/blocks.js';
import { runBlock } from '../kit/manual/run-block.js';
import { useLabOdbc } from '../lab/odbc.mjs';
import { scratch } from '../support/run.js';

test.each(RUNNABLE.filter(({ needsDatabase }) => needsDatabase))('the example at $place runs', async (block) => {
  useLabOdbc(scratch());
  expect((await runBlock(block)).fault).toBeUndefined();
});
