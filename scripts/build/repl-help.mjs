// Writes the REPL's help, and its list of names, from the declarations and doc comments that the compiler has just emitted.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

const DOC = String.raw`(?:/\*\*((?:(?!\*/)[^])*)\*/\n)?`;
// The compiler indents all of a declaration but its first line and its closing bracket.
const DECLARATION = new RegExp(
  String.raw`^${DOC}(export )?(?:declare )?(?:abstract )?(function|class|const|interface|type) ([\w$]+)(.*(?:\n[ }\])].*)*)`,
  'gm',
);
const MEMBER = new RegExp(
  String.raw`^ {4}${DOC.replace('\\n)', '\\n {4})')}((?:(?:static|readonly|get|set) )*([\w$]+)[?(<:].*(?:\n(?: {5,}| {4}[}\])]).*)*)`,
  'gm',
);

function documented(comment = '') {
  const [summary, ...examples] = comment.replace(/^\s*\* ?/gm, '').split('@example');
  return { summary: summary.replace(/\s+/g, ' ').trim(), examples: examples.map((example) => example.trim()) };
}

const tidy = (signature) =>
  signature
    .replace(/\/\*\*[\s\S]*?\*\//g, '')
    .replace(/import\([^)]*\)\./g, '')
    .replace(/\s+/g, ' ')
    .replace(/(\?: [^;]*?) \| undefined(?=;)/g, '$1')
    .replace(/;( }|$)/g, '$1')
    .trim();

/** Overloads become one article with several signatures. */
function merged(articles) {
  const byName = new Map();
  for (const article of articles) {
    if (byName.has(article.name)) byName.get(article.name).signatures.push(...article.signatures);
    else byName.set(article.name, article);
  }
  return [...byName.values()];
}

function membersOf(body) {
  const found = [...body.matchAll(MEMBER)];
  return merged(found.map(([, comment, text, name]) => ({ name, signatures: [tidy(text)], ...documented(comment) })));
}

function articlesIn(file, topic) {
  const found = [...readFileSync(file, 'utf8').matchAll(DECLARATION)];
  return merged(
    found.map(([, comment, , kind, name, rest]) => {
      const hasBody = kind === 'class' || kind === 'interface';
      const signature = `${kind === 'function' ? '' : `${kind} `}${name}${hasBody ? rest.split(/ \{$/m)[0] : rest}`;
      const members = hasBody ? membersOf(rest) : [];
      return { name, topic, kind, signatures: [tidy(signature)], ...documented(comment), members };
    }),
  );
}

const load = (path) => import(new URL(`../../${path}`, import.meta.url));
const library = await load('dist/src/index.js');
const topics = [...readFileSync('src/index.ts', 'utf8').matchAll(/from '\.\/(\w+)\/index\.js'/g)].map(
  ([, name]) => name,
);
const articles = [];
for (const topic of topics) {
  const folder = `dist/src/${topic}`;
  const exported = await load(`${folder}/index.js`);
  const index = readFileSync(`${folder}/index.d.ts`, 'utf8');
  const files = readdirSync(folder, { recursive: true }).filter((file) => file.endsWith('.d.ts'));
  // Where two files declare one name, the public one is that which the index names.
  const named = (file) => Number(index.includes(`./${file.replaceAll('\\', '/').replace('.d.ts', '.js')}`));
  for (const file of files.sort((a, b) => named(b) - named(a))) {
    for (const article of articlesIn(`${folder}/${file}`, topic)) {
      const inScope = article.name in library && article.name in exported;
      // Types stay, since the options and results of a public function are types.
      const isType = /class|interface|type/.test(article.kind);
      if (inScope || isType) articles.push({ ...article, inScope });
    }
  }
}
const hosted = articlesIn('dist/repl/scope/host.d.ts', 'repl').find(({ name }) => name === 'Host').members;
for (const helper of [...articlesIn('dist/repl/scope/helpers.d.ts', 'repl'), ...hosted]) {
  articles.push({ ...helper, topic: 'repl', kind: 'function', members: [], inScope: true });
}

const missing = Object.keys(library).filter((name) => !articles.some((each) => each.inScope && each.name === name));
if (missing.length > 0) throw new Error(`The REPL's help found no declaration of ${missing.join(', ')}`);
writeFileSync('dist/repl/help.json', JSON.stringify(articles.sort((a, b) => b.inScope - a.inScope)));
const folders = articles
  .filter(({ inScope, name }) => inScope && name in library)
  .map(({ name, topic }) => [name, topic]);
writeFileSync('dist/repl/names.json', JSON.stringify(folders));
