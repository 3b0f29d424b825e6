import { LegworkError } from '../../core/index.js';
import type { Account, MailOptions } from '../accounts/account.js';
import type { Pop3Channel } from './channel.js';
import { type Capabilities, Refusal } from './replies.js';

type Method = NonNullable<MailOptions['auth']> | 'xoauth2' | 'oauthbearer';

/** RFC 5034 section 4: an AUTH line with its CRLF. */
const LONGEST_AUTH = 255;

/** A server explains a bad token in a last challenge, and gives its refusal only after this answer. */
const LAST_ANSWERS = new Map([
  ['XOAUTH2', ''],
  ['OAUTHBEARER', 'AQ=='],
]);

const base64 = (text: string) => Buffer.from(text).toString('base64');

/** The way to send a token to a server with these capabilities, if it offers one. */
export function oauthMethod(capabilities: Capabilities): Method | undefined {
  return (['xoauth2', 'oauthbearer'] as const).find((method) =>
    capabilities.get('SASL')?.includes(method.toUpperCase()),
  );
}

/** One login: the choice of method and each method's exchange. */
export class Pop3Login {
  readonly #channel: Pop3Channel;
  readonly #account: Account;
  readonly #timestamp: string | undefined;
  /** Once the server has judged the secret, another method would only count as another failure. */
  #judged = false;

  constructor(channel: Pop3Channel, account: Account, greeting: string) {
    this.#channel = channel;
    this.#account = account;
    // Printable ASCII only: freely chosen bytes would let a false server probe the password (CVE-2007-1558).
    this.#timestamp = /<[!-;=?-~]{1,400}>/.exec(greeting)?.[0];
    channel.talk.hide(account.secret);
  }

  get judged(): boolean {
    return this.#judged;
  }

  async run(chosen: MailOptions['auth']): Promise<void> {
    let refusal: Refusal | undefined;
    for (const method of this.#methods(chosen)) {
      try {
        return await this.#attempt(method);
      } catch (error) {
        // Some servers hang up after one refusal, which is then the thing to report.
        if (refusal && error instanceof LegworkError && error.code === 'CLOSED') throw refusal;
        if (!(error instanceof Refusal) || error.code !== 'AUTH' || this.#judged) throw error;
        refusal = error;
      }
    }
    throw refusal;
  }

  #methods(chosen: MailOptions['auth']): Method[] {
    const { capabilities, talk } = this.#channel;
    const oauth = this.#account.withoutToken && oauthMethod(capabilities);
    if (oauth) return [oauth];
    if (chosen) return [chosen];
    const sasl = capabilities.get('SASL') ?? [];
    const offered: Method[] = [];
    if (sasl.includes('PLAIN')) offered.push('plain');
    if (capabilities.has('USER')) offered.push('user');
    if (sasl.includes('LOGIN')) offered.push('login');
    const apop: Method[] = this.#timestamp ? ['apop'] : [];
    // In clear, APOP hides the password; yet many servers show a timestamp and have no APOP secret for the user.
    const methods: Method[] =
      talk.encrypted && capabilities.size === 0 ? ['user', ...apop] : [...offered, ...apop, 'user'];
    return [...new Set(methods)];
  }

  async #attempt(method: Method): Promise<void> {
    const { user, secret, host, port } = this.#account;
    switch (method) {
      case 'plain':
        return this.#sasl('PLAIN', [`\0${user}\0${secret}`]);
      case 'login':
        return this.#sasl('LOGIN', [user, secret]);
      case 'xoauth2':
        return this.#sasl('XOAUTH2', [`user=${user}\x01auth=Bearer ${secret}\x01\x01`]);
      case 'oauthbearer': {
        // RFC 7628 section 3.1.
        const name = user.replaceAll('=', '=3D').replaceAll(',', '=2C');
        return this.#sasl('OAUTHBEARER', [
          `n,a=${name},\x01host=${host}\x01port=${port}\x01auth=Bearer ${secret}\x01\x01`,
        ]);
      }
      case 'user':
        await this.#accepted(`USER ${user}`);
        this.#judged = true;
        return this.#accepted(`PASS ${secret}`);
      case 'apop': {
        if (!this.#timestamp) throw new LegworkError('CONFIG', `${this.#channel.talk.peer} does not offer APOP`);
        const { createHash } = process.getBuiltinModule('node:crypto');
        return this.#accepted(
          `APOP ${user} ${createHash('md5')
            .update(this.#timestamp + secret)
            .digest('hex')}`,
        );
      }
      default:
        throw new LegworkError('BAD_INPUT', `auth must be plain, login, user or apop, not ${String(method)}`);
    }
  }

  async #send(line: string) {
    await this.#channel.talk.writeLine(line);
    return this.#channel.reply(`the login of ${this.#account.user}`, true);
  }

  async #accepted(line: string): Promise<void> {
    const { kind, text } = await this.#send(line);
    if (kind !== '+OK') throw this.#channel.malformed('the login', `${kind} ${text}`);
  }

  async #sasl(mechanism: string, responses: string[]): Promise<void> {
    const pending = responses.map(base64);
    for (const response of pending) this.#channel.talk.hide(response);
    const inline = mechanism !== 'LOGIN' && `AUTH ${mechanism} ${pending[0]}\r\n`.length <= LONGEST_AUTH;
    const first = inline ? pending.shift() : undefined;
    this.#judged = inline;
    let reply: { kind: string; text: string };
    try {
      reply = await this.#send(first ? `AUTH ${mechanism} ${first}` : `AUTH ${mechanism}`);
    } catch (error) {
      // Exchange, among others, takes no initial response and says so without looking at it.
      if (!(first && error instanceof Refusal && /protocol error|syntax|argument|parameter/i.test(error.message)))
        throw error;
      this.#judged = false;
      pending.unshift(first);
      reply = await this.#send(`AUTH ${mechanism}`);
    }
    // A server that ignores the initial response asks for it with an empty challenge.
    if (first && this.#judged && reply.kind === '+' && reply.text === '') pending.unshift(first);
    while (reply.kind === '+' && pending.length > 0) {
      this.#judged ||= pending.length === 1;
      reply = await this.#send(pending.shift() ?? '');
    }
    if (reply.kind === '+') await this.#accepted(LAST_ANSWERS.get(mechanism) ?? '*');
  }
}
