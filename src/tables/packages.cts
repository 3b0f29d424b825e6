// Dependencies that load at their first use, in code that cannot await. docs/contributing.md says why they stand here.
import type WriteWorkbook from 'write-excel-file/node' with { 'resolution-mode': 'import' };

export = {
  stringWidth: (): ((text: string) => number) => require('string-width').default,
  // Its ES module declares a `createRequire`, and so clashes with the line that many add to an esbuild bundle.
  writeWorkbook: (): typeof WriteWorkbook => require('write-excel-file/node'),
};
