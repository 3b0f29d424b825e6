import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, run, scratch } from '../support/run.js';

async function checkFloors(files) {
  const root = scratch();
  for (const [name, code] of Object.entries({ 'repl/index.ts': '', ...files })) {
    fs.mkdirSync(join(root, dirname(name)), { recursive: true });
    fs.writeFileSync(join(root, name), code);
  }
  const { status, stdout } = await run(process.execPath, [join(ROOT, 'scripts/check-floors.mjs'), root]);
  return { status, lines: stdout.trimEnd().split('\n') };
}

test('imports that run one way pass, whatever comments say', async () => {
  const result = await checkFloors({
    'src/http/index.ts': "export * from './call/get.js';",
    'src/http/call/get.ts': "import { a } from '../../core/index.js';\nimport type { B } from '../options.js';",
    'src/http/options.ts': "import './message/head.js';\n// import('./index.js')\n/**\nimport './index.js';\n*/",
    'src/http/message/head.ts': '',
    'src/report/index.ts': "import '../charts/index.js';",
  });
  expect(result).toEqual({ status: 0, lines: ['import floors hold in 6 files, with no circle'] });
});

test('an import may not go up, sideways or round an index, and each folder has a floor', async () => {
  const result = await checkFloors({
    'repl/a.ts': "await import('../src/core/b.js');",
    'src/core/b.ts': "import type { X } from '../http/index.js';",
    'src/misc/c.ts': '',
    'src/report/d.ts': "export { y } from '../scrape/index.js';",
  });
  expect(result).toEqual({
    status: 1,
    lines: [
      'src/misc/c.ts is on no floor',
      "repl/a.ts imports src/core/b.ts and not its folder's index.ts",
      'src/core/b.ts imports src/http/index.ts, which is not on a lower floor',
      'src/report/d.ts imports src/scrape/index.ts, which is not on a lower floor',
    ],
  });
});

test.each([
  "import './a.js';",
  "import { a } from './a.js';",
  "import type { A } from './a.js';",
  "import {\n  type A,\n  type B,\n} from './a.js';",
  "export type * from './a.js';",
  "let a: import('./a.js').A;",
  "await import(\n  './a.js'\n);",
])('a circle of files is found when %j closes it', async (code) => {
  const result = await checkFloors({ 'src/db/deep/a.ts': "import './b.js';", 'src/db/deep/b.ts': code });
  expect(result).toEqual({ status: 1, lines: ['circle: src/db/deep/a.ts > src/db/deep/b.ts > src/db/deep/a.ts'] });
});

test('a circle of sub-folders is found though no file is in one, and the imports that make it are named', async () => {
  const result = await checkFloors({
    'src/http/call/get.ts': "import '../transport/send.js';",
    'src/http/transport/pool.ts': "import type { Limits } from '../limits.js';",
    'src/http/limits.ts': "import type { Options } from './call/options.js';",
  });
  expect(result).toEqual({
    status: 1,
    lines: [
      'circle: src/http/call/ > src/http/transport/ > src/http/limits.ts > src/http/call/',
      '  src/http/call/get.ts imports src/http/transport/send.ts',
      '  src/http/transport/pool.ts imports src/http/limits.ts',
      '  src/http/limits.ts imports src/http/call/options.ts',
    ],
  });
});
