import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { Command } from 'commander';
import { LegworkError, parseUrl, plural, printableLine, readBytes, savedLines, writeError } from '../../core/index.js';
import { type MirrorJob, RC_OK } from '../../http/index.js';
import { addAgentOptions, withAgent } from '../shared/agent-options.js';
import { parseMirrorList } from '../shared/mirror-list.js';
import { print, progressBar } from '../shared/output.js';
import { examples, reportError } from '../shared/program.js';
import { seconds, wholeNumber } from '../shared/values.js';

interface Flags {
  inputFile?: string;
  directory?: string;
  concurrency: number;
  perHost: number;
  delay?: number;
  silent?: boolean;
}

export const command = new Command('mirror')
  .description('Keep a local copy of a URL up to date, fetching it only when it has changed')
  .usage('[options] URL FILE\n       legwork mirror [options] -i LIST -d DIR')
  .argument('[url]', 'an http or https URL')
  .argument('[file]', 'the local copy')
  .option('-i, --input-file <list>', 'mirror each line of this file: a URL, and optionally a name; - is stdin')
  .option('-d, --directory <dir>', 'the folder for the files of the list')
  .option('--concurrency <count>', 'downloads at once', wholeNumber(1), 8)
  .option('--per-host <count>', 'downloads at once from one host', wholeNumber(1), 4)
  .option('--delay <secs>', 'pause between requests to one host', (text) => (Number(text) === 0 ? 0 : seconds(text)))
  .option('-s, --silent', 'print failures only')
  .addHelpText(
    'after',
    examples(
      'legwork mirror https://example.com/prices.csv prices.csv',
      'legwork mirror -i urls.txt -d downloads --retries 3',
    ),
  )
  .action(run);

addAgentOptions(command);

function mirrorOne(url: string, file: string, { silent }: Flags): Promise<void> {
  const bar = progressBar(file);
  return withAgent(command, async (agent) => {
    for await (const { status, error } of agent.mirrorAll([
      { url, file, onProgress: silent ? undefined : bar.update },
    ])) {
      bar.clear();
      if (error) throw error;
      if (!silent) await print(`${printableLine(file)}: ${status === RC_OK ? 'updated' : 'unchanged'}\n`);
    }
  }).finally(bar.clear);
}

/** A failure to connect names only the host, which does not tell the lines of a list apart. */
function naming(url: string, error: LegworkError): LegworkError {
  const { origin = '', pathname = '' } = parseUrl(url) ?? {};
  if (error.message.includes(origin + pathname)) return error;
  return new LegworkError(error.code, `${origin}${pathname}: ${error.message}`, { cause: error });
}

async function mirrorList(list: string, folder: string, { concurrency, perHost, delay, silent }: Flags): Promise<void> {
  const entries = parseMirrorList(await savedLines(await (list === '-' ? buffer(process.stdin) : readBytes(list))));
  const bar = progressBar(plural(entries.length, 'file'));
  const counts = { updated: 0, unchanged: 0, failed: 0 };
  const fail = (error: LegworkError) => {
    bar.clear();
    counts.failed++;
    const status = reportError('legwork', error);
    process.exitCode ||= status;
  };

  let received = 0;
  const jobs: MirrorJob[] = [];
  for (const entry of entries) {
    if ('problem' in entry) {
      fail(
        new LegworkError('BAD_INPUT', `${list === '-' ? 'standard input' : list} line ${entry.line}: ${entry.problem}`),
      );
      continue;
    }
    let counted = 0;
    const onProgress = (bytes: number) => {
      received += bytes - counted;
      counted = bytes;
      if (!silent) bar.update(received);
    };
    jobs.push({ url: entry.url, file: join(folder, entry.name), onProgress });
  }
  await mkdir(folder, { recursive: true }).catch((error: unknown) => Promise.reject(writeError(error, folder)));
  for (const parent of new Set(jobs.map((job) => dirname(job.file)))) {
    // A folder that cannot be made fails its own files below, and no others.
    await mkdir(parent, { recursive: true }).catch(() => {});
  }

  await withAgent(command, async (agent) => {
    for await (const { url, status, error } of agent.mirrorAll(jobs, { concurrency, perHost, delay })) {
      if (error) fail(naming(url, error));
      else counts[status === RC_OK ? 'updated' : 'unchanged']++;
    }
  }).finally(bar.clear);
  if (!silent) await print(`${counts.updated} updated, ${counts.unchanged} unchanged, ${counts.failed} failed\n`);
}

function run(url: string | undefined, file: string | undefined, flags: Flags): Promise<void> {
  const { inputFile, directory } = flags;
  if (inputFile && directory && url === undefined) return mirrorList(inputFile, directory, flags);
  if (url && file && file !== '-' && !inputFile && !directory) return mirrorOne(url, file, flags);
  return command.error('Give URL FILE, or -i LIST -d DIR');
}
