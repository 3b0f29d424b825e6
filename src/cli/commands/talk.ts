import { Command } from 'commander';
import { talk } from '../../../repl/index.js';
import { readBytes } from '../../core/index.js';
import { examples } from '../shared/program.js';
import { seconds } from '../shared/values.js';

interface Flags {
  tls?: boolean;
  ca?: string;
  timeout?: number;
  wait?: number;
  raw?: boolean;
  trace?: boolean;
}

export const command = new Command('talk')
  .description('hold a line-by-line dialogue with a server, typed or piped')
  .argument('<address>', 'HOST:PORT, such as mail.example:110 or [::1]:25')
  .option('--tls', 'use TLS from the first byte')
  .option('--ca <file>', 'trust the certificate authority in this PEM file; implies --tls')
  .option('--timeout <secs>', 'how long to wait to connect, and for a reply to piped lines (default: 10)', seconds)
  .option('--wait <secs>', 'the silence that ends a piped dialogue once every line is answered (default: 2)', seconds)
  .option('--raw', 'write the exact bytes of the replies to a pipe or file')
  .option('--trace', 'show the traffic on stderr, with secrets masked')
  .addHelpText(
    'after',
    examples('legwork talk mail.example:995 --tls', String.raw`printf 'CAPA\nQUIT\n' | legwork talk mail.example:110`),
  )
  .action(async (address: string, { ca, tls, ...flags }: Flags) => {
    await talk(address, { ...flags, tls: ca === undefined ? tls : { ca: await readBytes(ca) } });
  });
