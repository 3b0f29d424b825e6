import { LegworkError } from '../../core/index.js';
import { CookieJar } from './cookie-jar.js';

/** A jar, and the cookies.txt that follows it if there is one. */
export class JarWithFile {
  readonly jar: CookieJar;
  readonly file: string | undefined;
  #loaded: Promise<unknown> | undefined;
  #saving: Promise<void> | undefined;
  #nextSave: Promise<void> | undefined;

  constructor(option: true | string | CookieJar) {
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
