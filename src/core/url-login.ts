// People write logins into URLs without escaping them. The URL standard ends the host at the first \ / ? or #, so it
// reads http://CORP\alice:pw@host as the host "corp", with the password in its path. These functions see a URL first.

/** What stands before a login. The standard takes any run of slashes or backslashes after http:, or none. */
const OPENING = /^[\0- ]*(?:https?:[\\/]*|[a-z][a-z\d+.-]+:[\\/]{2}|\/\/)/i;
const HOST_AND_PORT = /^(?:\[[^\]]*\]|[^:]*)(?::\d+)?$/;

interface SplitUrl {
  opening: string;
  login: string;
  /** From the host on. */
  rest: string;
  /** False where the password seems to hold a \ / ? or #, so that it is a guess where the host begins. */
  certain: boolean;
}

/** Whether the password in `authority` seems to go on in `after`, the text from the first / ? or # on. */
function passwordRunsOn(authority: string, after: string): boolean {
  if (!authority.includes(':') || !after.includes('@')) return false;
  const host = authority.slice(authority.lastIndexOf('@') + 1);
  return !HOST_AND_PORT.test(host) || /^[^:]*\\.*:/s.test(host) || /^[?#][^=/]*@/.test(after);
}

function splitAtLogin(url: string): SplitUrl | undefined {
  // The standard drops tabs and line breaks wherever they stand.
  const text = url.replace(/[\t\r\n]/g, '');
  if (!text.includes('@') || /^(mailto:|[a-z]:[\\/])/i.test(text)) return undefined;
  const opening = OPENING.exec(text)?.[0] ?? '';
  const tail = text.slice(opening.length);
  const splitAt = (at: number, certain: boolean) => ({
    opening,
    login: tail.slice(0, at),
    rest: tail.slice(at + 1),
    certain,
  });
  const [authority = ''] = tail.split(/[/?#]/, 1);
  if (passwordRunsOn(authority, tail.slice(authority.length))) return splitAt(tail.lastIndexOf('@'), false);
  const at = authority.lastIndexOf('@');
  if (at < 0) return undefined;
  const login = authority.slice(0, at);
  if (!login.includes('\\')) return splitAt(at, true);
  // With no password, files.example\logo@2x.png is a host and a path, as in a browser. CORP\alice@host is a login.
  if (!login.includes(':')) return /^[^\\.@]+\\[^\\]+$/.test(login) ? splitAt(at, true) : undefined;
  // What stands before the backslash may be a host as well: host:8080\a@b, or alice:pw@host\a@b.
  return splitAt(at, !/^[^\\]*(?:@[^\\@]*|:\d+)\\/.test(login));
}

/**
 * Parses a URL as `URL.parse` does, but reads a Windows login such as `CORP\alice:pw@` as curl does. Gives undefined
 * for text that is no URL, or in which it is a guess where the password ends.
 */
export function parseUrl(url: string | URL, base?: string | URL): URL | undefined {
  const text = String(url);
  const split = text.includes('@') ? splitAtLogin(text) : undefined;
  if (split?.opening && !split.certain) return undefined;
  const escaped = split?.opening ? `${split.opening}${split.login.replaceAll('\\', '%5C')}@${split.rest}` : text;
  return URL.parse(escaped, base?.toString()) ?? undefined;
}

/** A URL, well formed or not, with `replace` applied to its login and the `@` after it. */
function withLoginAs(url: string | URL, replace: (login: string) => string): string {
  const text = String(url);
  const split = splitAtLogin(text);
  if (!split) return text;
  // In text that is no URL, all before the last @ may be the password.
  const end = split.opening && parseUrl(text) ? 0 : split.rest.lastIndexOf('@') + 1;
  return split.opening + replace(split.login) + split.rest.slice(end);
}

/** A URL, well formed or not, without its password. */
export function withoutPassword(url: string | URL): string {
  return withLoginAs(url, (login) => `${login.replace(/:.*/s, '')}@`);
}

/** A URL, well formed or not, without its user name and password. */
export function withoutLogin(url: string | URL): string {
  return withLoginAs(url, () => '');
}
