// Finds the examples in the manual, and says which of them cannot run.
import fs from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../../support/run.js';

/** Shell commands, or whole blocks of any other language, that are left out. Everything else runs. */
export const NOT_RUN = [
  { match: /^npm /, because: 'it installs or builds, as scripts/check-package and .ci/run do' },
  { match: /^(apt|scripts\/install-peers) /, because: 'it installs system packages' },
  { match: /^legwork service (?!.*--print)/, because: "it changes the machine's systemd; test/service covers it" },
  { match: /^legwork \w+ .*-u \w+ /, because: 'it asks for a password at the terminal' },
  { match: /completion zsh/, because: 'it is for zsh, in which the interop tests load it' },
];

/** Blocks that never end by themselves. They are stopped once they have done a round and are waiting for the next. */
const ENDLESS = /--watch\b|\bwatchMail\(|\brunService\(/;
/** Blocks that need the ODBC binding, and so run with the interop tests. */
const DATABASE = /\blegwork sql\b|\bopenDatabase\(|DataSources?\(/;
/** Fences that hold output, data or settings. */
const NOT_CODE = ['', 'text', 'csv', 'html', 'ini', 'json', 'toml', 'xml'];

export const PAGES = [
  'README.md',
  ...fs.readdirSync(join(ROOT, 'docs')).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : [])),
];

const quoted = (text) => `'${text.replaceAll("'", `'\\''`)}'`;

/** The shell commands in a block. Of a transcript, these are what follows `$`, and a REPL fed with what was typed. */
function commandsIn(language, text) {
  const lines = text.replaceAll('\\\n', ' ').split('\n');
  if (language === 'sh') return lines;
  const after = (prompt) => lines.flatMap((line) => (prompt.test(line) ? line.replace(prompt, '') : []));
  const typed = after(/^(legwork>|\.\.\.) /);
  return [...after(/^\$ /), ...(typed.length > 0 ? [`legwork --demo <<< ${quoted(typed.join('\n'))}`] : [])];
}

/** Each fenced block of code in a page, with the `parts` that can be left out one by one. */
export function blocksIn(page, markdown) {
  return [...markdown.matchAll(/^( *)```(\w*).*\n([\s\S]*?)^\1```/gm)].flatMap((fence) => {
    const [, indent, language] = fence;
    const text = fence[3].replaceAll(new RegExp(`^${indent}`, 'gm'), '');
    const isShell = ['sh', 'console'].includes(language) || (language === '' && /^(\$|legwork>) /.test(text));
    if (!isShell && NOT_CODE.includes(language)) return [];
    const parts = isShell ? commandsIn(language, text) : [text];
    const code = parts.filter((part) => !NOT_RUN.some(({ match }) => match.test(part))).join('\n');
    return {
      place: `${page}:${markdown.slice(0, fence.index).split('\n').length}`,
      language: isShell ? 'sh' : language,
      parts,
      code,
      endless: ENDLESS.test(code),
      needsDatabase: DATABASE.test(code),
    };
  });
}

export const BLOCKS = PAGES.flatMap((page) => blocksIn(page, fs.readFileSync(join(ROOT, page), 'utf8')));
export const RUNNABLE = BLOCKS.filter(({ code }) => code.trim() !== '');
