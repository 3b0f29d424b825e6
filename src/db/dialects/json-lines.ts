// Where we know the engine, it writes each row as a JSON array and the driver carries only that text. No value can
// then be rounded or cut on its way, and one text crosses to our process faster than many cells.
import { LegworkError } from '../../core/index.js';
import type { Cell } from '../../tables/index.js';
import type { ReadPlan } from './dialect.js';

/** Ends each row's text. JSON has no raw line feed of its own. */
export const LINE_END = "',\n'";

export const ROWS_A_FETCH = 1000;

/** Reads rows from text that may stop in the middle of one. `convert` turns parsed rows into cells, in place. */
export function lineDecoder(convert: (rows: Cell[][]) => Cell[][]): ReadPlan['decode'] {
  let partial = '';
  return ({ text = '', more }) => {
    const end = text.lastIndexOf('\n') + 1;
    const whole = end > 0 ? partial + text.slice(0, end) : '';
    partial = end > 0 ? text.slice(end) : partial + text;
    try {
      if (partial && !more) throw new SyntaxError('The last row has no end');
      return convert(JSON.parse(`[${whole.slice(0, -2)}]`));
    } catch (cause) {
      throw new LegworkError('TRUNCATED', 'The driver cut a row short; check the settings of the data source', {
        cause,
      });
    }
  };
}
