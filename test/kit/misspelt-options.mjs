// Calls everything public that takes `options`, as the built declarations have it, with an option that does not exist.
// It prints the warnings that each call gave. Whether a call then succeeds does not matter.

import { readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';
import { createCanvas } from '@napi-rs/canvas';

const legwork = await import('legwork');

const SITE = 'http://intranet.example/staff';
const MAILBOX = 'pop3s://rufus@mail.example';

/** How to get an object whose methods are to be called. */
const RECEIVERS = {
  Chart: () => legwork.barChart({ a: 1 }),
  Dialogue: () => legwork.connect('mail.example:25'),
  Page: () => legwork.browse(SITE),
  Pop3: () => legwork.openPop3(MAILBOX),
  Report: () => legwork.report(['Text']),
  Table: () => legwork.readTable('staff.csv'),
  UserAgent: () => new legwork.UserAgent(),
};

/** Arguments by the name of the parameter. Any other that must be given is the name of a column. */
const ARGUMENTS = {
  action: 'start',
  address: SITE,
  batches: [],
  bytes: Buffer.from('text'),
  columns: ['Name'],
  command: [process.execPath],
  context: createCanvas(1, 1).getContext('2d'),
  data: { a: 1 },
  file: 'out.csv',
  handler: () => {},
  jobs: [],
  kind: 'bar',
  mailbox: MAILBOX,
  milliseconds: 1,
  number: 1,
  numbers: 1,
  requests: [],
  source: 'staff.csv',
  target: 'mail.example:25',
  url: SITE,
  use: () => {},
};

/** The names in a signature's list of parameters, each with its `?`. */
function parametersOf(signature) {
  let flat = signature.slice(signature.indexOf('(') + 1).replaceAll('=>', '');
  for (let before; before !== flat; ) [before, flat] = [flat, flat.replace(/\([^()]*\)|<[^<>]*>|\{[^{}]*\}/g, '')];
  return [...flat.split(')')[0].matchAll(/(\w+\??):/g)].map(([, name]) => name);
}

function* callsWithOptions() {
  const articles = JSON.parse(readFileSync(new URL('../../dist/repl/help.json', import.meta.url), 'utf8'));
  // An error's options are those of Error itself.
  const exported = articles.filter(({ inScope, name }) => inScope && name in legwork && !name.endsWith('Error'));
  for (const { name: owner, members, signatures: ownSignatures } of exported) {
    for (const { name, signatures } of [{ signatures: ownSignatures }, ...members]) {
      const signature = signatures.find((each) => parametersOf(each).some((one) => /^(options|more)\b/.test(one)));
      if (signature) yield { owner, member: name, signature };
    }
  }
}

async function callable({ owner, member, signature }) {
  if (!member) return legwork[owner];
  if (member === 'constructor') return (...args) => new legwork[owner](...args);
  if (signature.startsWith('static ')) return legwork[owner][member].bind(legwork[owner]);
  if (!RECEIVERS[owner]) throw new Error(`Add ${owner} to RECEIVERS`);
  const receiver = await RECEIVERS[owner]();
  return receiver[member].bind(receiver);
}

function argumentsFor(signature, typo) {
  return parametersOf(signature).map((name) => {
    if (/^(options|more)\b/.test(name)) return { [typo]: true };
    return name.endsWith('?') ? undefined : (ARGUMENTS[name] ?? 'Department');
  });
}

const written = [];
const write = process.stderr.write.bind(process.stderr);
process.stderr.write = (text) => (String(text).startsWith('warning:') ? written.push(String(text)) > 0 : write(text));

const typos = new Map();
for (const call of callsWithOptions()) {
  const typo = `misspelt${typos.size}`;
  typos.set([call.owner, call.member].filter(Boolean).join('.'), typo);
  const target = await callable(call);
  const attempt = async () => {
    const result = await target(...argumentsFor(call.signature, typo));
    await result?.next?.();
  };
  await Promise.race([attempt().catch(() => {}), delay(200)]);
}

const warnings = [...typos].map(([name, typo]) => [name, written.filter((line) => line.includes(`"${typo}"`))]);
// Some of the calls print too.
process.stdout.write(`\n${JSON.stringify(Object.fromEntries(warnings))}`, () => process.exit(0));
