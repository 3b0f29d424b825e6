import { startPracticeMailbox } from './mailbox.js';
import { startPracticeSite } from './site.js';

/** The practice servers, running on loopback. */
export interface Demo extends AsyncDisposable {
  /** The home page of the practice site. */
  site: string;
  /** A pop3:// URL with its password. */
  mailbox: string;
  close(): Promise<void>;
}

export async function startDemo(): Promise<Demo> {
  const [site, mailbox] = await Promise.all([startPracticeSite(), startPracticeMailbox()]);
  const close = async () => void (await Promise.all([site.close(), mailbox.close()]));
  return { site: site.url, mailbox: mailbox.url, close, [Symbol.asyncDispose]: close };
}
