import { setFlagsFromString } from 'node:v8';
import { type Command, InvalidArgumentError, Option } from 'commander';
import { askHidden, readBytes } from '../../core/index.js';
import { CookieJar, type HttpAuth, UserAgent, type UserAgentOptions } from '../../http/index.js';
import { interruptible } from './program.js';
import { repeatable, seconds, wholeNumber } from './values.js';

interface AgentFlags {
  header?: string[];
  userAgent?: string;
  user?: string;
  digest?: boolean;
  bearer?: string;
  netrcFile?: string;
  cookie?: string[];
  cookieJar?: string;
  proxy?: string;
  noproxy?: string;
  insecure?: boolean;
  ca?: string;
  cert?: string;
  key?: string;
  http2?: boolean;
  timeout?: number;
  connectTimeout?: number;
  idleTimeout?: number;
  retries?: number;
  maxRedirs?: number;
  maxBytes?: number;
  trace?: boolean;
}

function byteCount(text: string): number {
  const [, digits, unit = ''] = /^(\d{1,12})([kmg]?)$/i.exec(text) ?? [];
  if (!digits) throw new InvalidArgumentError('Give a number of bytes, such as 500000 or 200M.');
  return Number(digits) * 1024 ** (unit ? 'kmg'.indexOf(unit.toLowerCase()) + 1 : 0);
}

/** curl's spellings of flags that the kit names alike in every command. They work, and stay out of the help. */
const CURL_SPELLINGS = [
  ['--cacert <file>', 'ca', String],
  ['-m, --max-time <secs>', 'timeout', seconds],
  ['--retry <count>', 'retries', wholeNumber(0)],
  ['--oauth2-bearer <token>', 'bearer', String],
] as const;

/** curl's flags for what is always done here. */
const CURL_HABITS = ['-L, --location', '-f, --fail', '-S, --show-error', '--compressed'];

/** Adds the flags that every command which makes requests shares. Add the command's own flags first. */
export function addAgentOptions(command: Command): Command {
  command
    .optionsGroup('Request options:')
    .option('-H, --header <line>', 'send "Name: value"; "Name:" removes a header (repeatable)', repeatable)
    .option('-A, --user-agent <name>', 'the User-Agent to send')
    .option('-u, --user <user:password>', 'log in; without a password, ask for it')
    .option('--digest', 'never send the password as Basic')
    .addOption(new Option('--bearer <token>', 'send a Bearer token').conflicts('user'))
    .option('--netrc-file <file>', 'answer challenges from this file (default: ~/.netrc)')
    .option('-b, --cookie <file|name=value>', 'send the cookies of a cookies.txt, or these (repeatable)', repeatable)
    .option('-c, --cookie-jar <file>', 'write the cookies to this file at the end')
    .option('-x, --proxy <url>', 'an http, https, socks5 or socks5h proxy; "" for none')
    .option('--noproxy <hosts>', 'reach these hosts directly')
    .option('-k, --insecure', "do not check the server's certificate")
    .option('--ca <file>', 'trust the authorities in this PEM file')
    .option('--cert <file>', 'a client certificate, in PEM')
    .option('--key <file>', 'its key, if that is in another file')
    .option('--http2', 'offer HTTP/2 to https servers')
    .option('--timeout <secs>', 'limit for a whole request (default: 300; a day for a download)', seconds)
    .option('--connect-timeout <secs>', 'limit for connecting (default: 30)', seconds)
    .option('--idle-timeout <secs>', 'limit for a silence (default: 60)', seconds)
    .option('--retries <count>', 'further tries after a passing failure (default: 0)', wholeNumber(0))
    .option('--max-redirs <count>', 'redirects to follow (default: 20)', wholeNumber(0))
    .option('--max-bytes <size>', 'largest body to hold in memory (default: 64M)', byteCount)
    .option('--trace', 'show the headers of each request and reply on stderr');
  for (const flags of CURL_HABITS) command.addOption(new Option(flags).hideHelp());
  for (const [flags, name, parse] of CURL_SPELLINGS) {
    const read = (text: string) => command.setOptionValue(name, parse(text));
    command.addOption(new Option(flags).hideHelp().argParser((text) => void read(text)));
  }
  return command;
}

function headersOf(command: Command, { header = [], userAgent, cookie = [] }: AgentFlags): [string, string | null][] {
  const headers = header.map((line): [string, string | null] => {
    const [, name, mark, value = ''] = /^([^:;\s]+)\s*(:|;$)(.*)$/s.exec(line) ?? [];
    // The line is not quoted back, since it may hold a token.
    if (!name) command.error('-H takes a header as "Name: value"');
    return [name, value.trim() || (mark === ';' ? '' : null)];
  });
  if (userAgent !== undefined) headers.push(['user-agent', userAgent || null]);
  for (const given of cookie) if (given.includes('=')) headers.push(['cookie', given]);
  return headers;
}

async function authOf({ user, digest, bearer }: AgentFlags): Promise<HttpAuth | undefined> {
  if (bearer !== undefined) return { token: bearer };
  if (user === undefined) return undefined;
  const [username = '', ...rest] = user.split(':');
  const password = rest.length > 0 ? rest.join(':') : await askHidden(`Password for ${username}: `);
  return { username, password, digest };
}

async function jarOf({ cookie = [], cookieJar }: AgentFlags): Promise<CookieJar> {
  const jar = new CookieJar();
  for (const file of cookie.filter((given) => given !== '' && !given.includes('='))) {
    // A missing file is a mistake, unless this run is the one that will make it.
    if (file !== cookieJar) await readBytes(file);
    await jar.load(file);
  }
  return jar;
}

async function optionsOf(command: Command, flags: AgentFlags): Promise<UserAgentOptions> {
  const { ca, cert, key, insecure, timeout, connectTimeout, idleTimeout, retries, maxBytes, http2, trace } = flags;
  if (key && !cert) command.error('--key goes with --cert');
  if (flags.cookieJar === '-') command.error('-c takes the name of a file');
  return {
    ...{ timeout, connectTimeout, idleTimeout, retries, maxBytes, http2, trace },
    headers: headersOf(command, flags),
    auth: await authOf(flags),
    netrc: flags.netrcFile,
    proxy: flags.proxy,
    noProxy: flags.noproxy,
    maxRedirects: flags.maxRedirs,
    tls: { ca, cert, key, rejectUnauthorized: !insecure },
  };
}

/**
 * Runs `work` with an agent made from the flags of `addAgentOptions`. SIGINT and SIGTERM cancel its requests. However
 * the work ends, the agent is closed and the jar of `-c` saved.
 */
export async function withAgent<T>(command: Command, work: (agent: UserAgent) => Promise<T>): Promise<T> {
  // V8 would optimise undici's WebAssembly parser, which a command cannot earn back, and wait for that before exiting:
  // a small `legwork get` would take three quarters more processor time.
  setFlagsFromString('--no-wasm-dynamic-tiering --no-wasm-tier-up');
  const flags = command.opts<AgentFlags>();
  const options = await optionsOf(command, flags);
  const cookies = await jarOf(flags);
  return interruptible(async (signal) => {
    const agent = new UserAgent({ ...options, cookies, signal });
    try {
      return await work(agent);
    } finally {
      await agent.close();
      if (flags.cookieJar) await cookies.save(flags.cookieJar);
    }
  });
}
