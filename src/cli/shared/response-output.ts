import type { Command } from 'commander';
import { LegworkError, printableLine } from '../../core/index.js';
import { decodeDocument, type HttpRequest, type ResponseHead } from '../../http/index.js';
import { withAgent } from './agent-options.js';
import { print, progressBar } from './output.js';

interface OutputFlags {
  output?: string;
  include?: boolean;
  failWithBody?: boolean;
  silent?: boolean;
}

/** Adds the flags that say where a response goes. */
export function addResponseOutput(command: Command): Command {
  return command
    .option('-o, --output <file>', 'write the body to this file, which is replaced only by a whole 2xx body')
    .option('-i, --include', 'print the status line and headers first')
    .option('--fail-with-body', 'print the body of an error status too')
    .option('-s, --silent', 'show no progress bar');
}

/** The status line and headers, a line each, under the capitals that they usually have. */
export function formatHead({ httpVersion = '1.1', status, message, headers }: ResponseHead): string {
  const lines = [...headers].map(([name, value]) => {
    const { text } = decodeDocument(Buffer.from(value, 'latin1'), { contentType: 'text/plain' });
    return `${name === 'etag' ? 'ETag' : name.replace(/\b[a-z]/g, (letter) => letter.toUpperCase())}: ${text}`;
  });
  return `${[`HTTP/${httpVersion} ${status} ${message}`, ...lines].map(printableLine).join('\n')}\n`;
}

async function printOnTerminal(text: string): Promise<void> {
  if (text.includes('\0'))
    throw new LegworkError('BAD_INPUT', 'The body is not text; save it with -o FILE, or pipe it');
  await print(text === '' || text.endsWith('\n') ? text : `${text}\n`);
}

/** Sends a request and delivers the response: bytes to a file or pipe, text to a terminal. Throws unless it is 2xx. */
export function sendAndPrint(command: Command, request: HttpRequest): Promise<void> {
  const { output, include, failWithBody, silent } = command.opts<OutputFlags>();
  const saveTo = output === '-' ? undefined : output;
  const piped = saveTo === undefined && !process.stdout.isTTY;
  const bar = progressBar(saveTo ?? '');
  let unprinted: ResponseHead | undefined;
  const printHead = async () => {
    if (include && unprinted) await print(`${formatHead(unprinted)}\n`);
    unprinted = undefined;
  };
  const onResponse = (head: ResponseHead) => {
    unprinted = head;
  };
  const onChunk = piped ? (chunk: Buffer) => printHead().then(() => print(chunk)) : undefined;

  return withAgent(command, async (agent) => {
    const onProgress = silent ? undefined : bar.update;
    const response = await agent.request({ ...request, saveTo, onChunk, onResponse, onProgress }).finally(bar.clear);
    await printHead();
    if (response.ok ? saveTo === undefined && !piped : failWithBody || (include && saveTo === undefined)) {
      await (process.stdout.isTTY ? printOnTerminal(response.text()) : print(response.bytes()));
    }
    response.assertOk();
  });
}
