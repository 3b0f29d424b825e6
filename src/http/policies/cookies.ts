import { LegworkError } from '../../core/index.js';
import type { Step } from '../call/call.js';
import type { UserAgentOptions } from '../call/options.js';
import { CookieJar } from '../cookies/cookie-jar.js';
import { merged } from '../message/headers.js';

/** A jar, and the cookies.txt that follows it if there is one. */
export class Cookies {
  readonly jar: CookieJar;
  readonly file: string | undefined;
  #loaded: Promise<unknown> | undefined;
  #saving: Promise<void> | undefined;
  #nextSave: Promise<void> | undefined;

  constructor(option: Exclude<UserAgentOptions['cookies'], false | undefined>) {
    if (option !== true && typeof option !== 'string' && !(option instanceof CookieJar)) {
      throw new LegworkError('BAD_INPUT', 'cookies must be true, false, a CookieJar or the path of a cookies.txt');
    }
    this.jar = option instanceof CookieJar ? option : new CookieJar();
    this.file = typeof option === 'string' ? option : undefined;
  }

  load(file: string): Promise<unknown> {
    this.#loaded ??= this.jar.load(file);
    return this.#loaded;
  }

  /** Saves one at a time, so that an older copy never lands last. Those who wait meanwhile share the next save. */
  save(file: string): Promise<void> {
    const start = () => {
      this.#nextSave = undefined;
      this.#saving = this.jar.save(file);
      return this.#saving;
    };
    this.#nextSave ??= Promise.resolve(this.#saving).then(start, start);
    return this.#nextSave;
  }
}

/** Sends the jar's cookies, and takes those of the reply. */
export const withCookies: Step = (next) => async (hop, call) => {
  const { cookies } = call.settings;
  if (!cookies) return next(hop, call);
  const { jar, file } = cookies;
  if (file) await cookies.load(file);
  const stored = hop.headers.cookie === null ? '' : jar.header(hop.url);
  const cookie = stored && hop.headers.cookie ? `${hop.headers.cookie}; ${stored}` : stored;
  const reply = await next(cookie ? { ...hop, headers: merged(hop.headers, { cookie }) } : hop, call);
  const taken = reply.headers.getAll('set-cookie').filter((value) => jar.set(value, hop.url));
  if (file && taken.length > 0) await cookies.save(file);
  return reply;
};
