import { createReadStream, statSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { Command, Option } from 'commander';
import { LegworkError, readBytes, readError, savedLines } from '../../core/index.js';
import type { HttpRequestOptions, HttpUpload } from '../../http/index.js';
import { addAgentOptions } from '../shared/agent-options.js';
import { examples } from '../shared/program.js';
import { addResponseOutput, sendAndPrint } from '../shared/response-output.js';
import { repeatable } from '../shared/values.js';

interface Flags {
  form?: string[];
  json?: string;
  data?: string[];
  request: string;
  header?: string[];
}

export const command = new Command('post')
  .description('Send a form, JSON or a file to a URL, and print the answer')
  .argument('<url>', 'an http or https URL')
  .argument('[fields...]', 'form fields, as FIELD=VALUE')
  .option(
    '-F, --form <field=value|field=@file>',
    'send a multipart form, with this field or file (repeatable)',
    repeatable,
  )
  .addOption(new Option('--json <text|@file|->', 'send this JSON').conflicts(['form', 'data']))
  .addOption(
    new Option('-d, --data <text|@file|->', 'send these bytes as they are').argParser(repeatable).conflicts('form'),
  )
  .option('-X, --request <method>', 'another method, such as PUT or DELETE', 'POST')
  .addHelpText(
    'after',
    examples(
      'legwork post https://intranet.example/staff name=Firefly',
      'legwork post https://intranet.example/upload title=May -F report=@may.pdf',
      `legwork post https://api.example/jobs --json '{"name":"backup"}'`,
    ),
  )
  .action(run);

addAgentOptions(addResponseOutput(command));

function split(field: string): [string, string] {
  const at = field.indexOf('=');
  // The word is not quoted back: it may be half of a password that the shell split.
  if (at < 1) command.error('Each field must be written FIELD=VALUE; quote one that has spaces');
  return [field.slice(0, at), field.slice(at + 1)];
}

async function part(field: string): Promise<[string, string | HttpUpload]> {
  const [name, value] = split(field);
  if (!value.startsWith('@')) return [name, value];
  const [file = '', ...details] = value.slice(1).split(/;(?=type=|filename=)/);
  const { type, filename } = Object.fromEntries(details.map(split));
  return [name, file === '-' ? { data: await buffer(process.stdin), type, filename } : { file, type, filename }];
}

/** Standard input is read whole, so that it has a length and can be sent again after a redirect or a challenge. */
async function bytesOf(source: string): Promise<Buffer> {
  if (source === '-' || source === '@-') return buffer(process.stdin);
  return source.startsWith('@') ? readBytes(source.slice(1)) : Buffer.from(source);
}

async function jsonBody(source: string): Promise<string> {
  const text = (await savedLines(await bytesOf(source))).join('\n');
  try {
    JSON.parse(text);
  } catch (cause) {
    throw new LegworkError('BAD_INPUT', `${source.startsWith('@') ? source.slice(1) : '--json'} is not valid JSON`, {
      cause,
    });
  }
  // The text is sent, since parsing would round long numbers.
  return text;
}

function plainFileSize(path: string): number | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats.size : undefined;
  } catch (error) {
    throw readError(error, path);
  }
}

async function rawBody(sources: string[]): Promise<{ body: HttpRequestOptions['body']; length?: number }> {
  const path = sources.length === 1 ? /^@(?!-$)(.+)/s.exec(sources[0] ?? '')?.[1] : undefined;
  const length = path && plainFileSize(path);
  if (path && length) return { body: () => createReadStream(path, { end: length - 1 }), length };
  const pieces = await Promise.all(sources.map(bytesOf));
  return { body: Buffer.concat(pieces.flatMap((piece) => [Buffer.from('&'), piece]).slice(1)) };
}

async function contentOf(fields: string[], { form, json, data, header = [] }: Flags): Promise<HttpRequestOptions> {
  if (form) return { multipart: [...fields.map(split), ...(await Promise.all(form.map(part)))] };
  if (json === undefined && !data) return fields.length > 0 ? { form: fields.map(split) } : {};
  if (fields.length > 0) command.error('FIELD=VALUE cannot go with --json or --data');
  const typed = (type: string) => (header.some((line) => /^content-type\s*:/i.test(line)) ? undefined : type);
  if (json !== undefined) return { body: await jsonBody(json), headers: { 'content-type': typed('application/json') } };
  const { body, length } = await rawBody(data ?? []);
  return { body, headers: { 'content-type': typed('application/x-www-form-urlencoded'), 'content-length': length } };
}

async function run(url: string, fields: string[], flags: Flags): Promise<void> {
  await sendAndPrint(command, { url, method: flags.request, ...(await contentOf(fields, flags)) });
}
