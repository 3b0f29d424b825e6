import { LegworkError } from '../../core/index.js';

/** A mailbox on a server. */
export interface RemoteMailbox {
  protocol: 'pop3' | 'imap';
  /** The URL as it was written, without its password. */
  name: string;
  /** TLS from the first byte. */
  implicitTls: boolean;
  host: string;
  port: number;
  user: string | undefined;
  password: string | undefined;
  folder: string;
}

const PORTS = new Map([
  ['pop3', 110],
  ['pop3s', 995],
  ['imap', 143],
  ['imaps', 993],
]);

/** Whether a mailbox is named by a URL, well formed or not, rather than by a path. */
export function isRemote(mailbox: string): boolean {
  if (typeof mailbox !== 'string' || mailbox === '') {
    throw new LegworkError('BAD_INPUT', 'Name a mailbox: a URL such as pop3s://user@host, an mbox file or a Maildir');
  }
  return /^(?:[a-z][a-z\d+.-]+:\/\/|(?:pop3?|imap)s?:)/i.test(mailbox);
}

/**
 * A mailbox's URL or path without any password, even where the rest is malformed.
 * @example mailboxName('pop3://rufus:secret@mail.example') // 'pop3://rufus@mail.example'
 */
export function mailboxName(mailbox: string): string {
  if (/^[/.~]|^[a-z]:\\/i.test(mailbox)) return mailbox;
  // In IMAP alone, digits and a slash after the colon are a port and a folder, unless they follow a Windows login.
  const mayHaveFolder = /^imap/i.test(mailbox) && !/^[^:]+:\/*[^:@/]*\\[^:@]*:/.test(mailbox);
  const password = mayHaveFolder ? /^([^:]+:\/*[^:[]*):(?!\d+\/).*@/s : /^((?:[^:]*:\/+)?[^:[]*):(?!\/\/).*@/s;
  return mailbox.replace(password, '$1@');
}

/** Undoes %-escapes. Text that is not validly escaped, such as the old `user%domain`, is meant as it stands. */
function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Reads a mailbox URL. `URL` will not do: people write `pop3://rufus@example.org@mail.example` with a raw `@`. */
export function parseMailbox(mailbox: string): RemoteMailbox {
  const name = mailboxName(mailbox);
  const bad = (why: string) => new LegworkError('BAD_INPUT', `${name} is not a usable mailbox URL: ${why}`);
  const [, scheme = '', rest = ''] = /^(\w+):\/\/(.*)$/s.exec(mailbox) ?? [];
  const usualPort = PORTS.get(scheme.toLowerCase());
  if (!usualPort) throw bad('it must start with pop3://, pop3s://, imap:// or imaps://');
  const protocol = /^pop3/i.test(scheme) ? 'pop3' : 'imap';

  // A password may hold a raw slash, and a folder a raw `@`; only the password has a colon before it.
  const at = name === mailbox ? rest.replace(/\/.*/s, '').lastIndexOf('@') : rest.lastIndexOf('@');
  const [user = '', ...password] = rest.slice(0, Math.max(at, 0)).split(':');
  const [, host, port, path = ''] =
    /^(\[[\w:.%]+\]|[^\s:/@[\]?#]+)(?::(\d+))?(?:\/(.*))?$/s.exec(rest.slice(at + 1)) ?? [];
  if (!host) throw bad(`expected ${scheme}://user@host:port`);
  if (port !== undefined && !(Number(port) >= 1 && Number(port) <= 65535))
    throw bad('the port must be from 1 to 65535');
  if (protocol === 'pop3' && !/^(inbox)?$/i.test(path)) throw bad('POP3 has no folders');
  return {
    protocol,
    name,
    implicitTls: /s$/i.test(scheme),
    host: host.replace(/^\[|\]$/g, '').toLowerCase(),
    port: port === undefined ? usualPort : Number(port),
    user: unescaped(user) || undefined,
    password: password.length > 0 ? unescaped(password.join(':')) : undefined,
    folder: unescaped(path.replace(/\/$/, '')) || 'INBOX',
  };
}

/** `host:port`, for messages. */
export function serverOf({ host, port }: RemoteMailbox): string {
  return `${host.includes(':') ? `[${host}]` : host}:${port}`;
}
