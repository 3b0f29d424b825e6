import { isSystemError, warn, writeError } from '../../core/index.js';
import type { Call, Send } from '../call/call.js';
import type { CallContext } from '../call/context.js';
import { firstHop } from '../call/first-hop.js';
import type { MirrorOptions } from '../call/options.js';
import { drainIntoFile, flushUnlessLarge, notWhole, readIntoMemory, reportProgress } from '../delivery/receive.js';
import { type HeaderSet, httpDate, statedLength } from '../message/headers.js';
import { type Hop, Reply } from '../message/hop.js';
import { truncated } from '../message/incoming-body.js';
import { HttpResponse } from '../message/response.js';
import { perform } from '../policies/perform.js';
import { fingerprint, mirrorTarget, PartFile } from './files.js';
import { type KnownVersions, MirrorRecord, sha256 } from './record.js';
import { continuedLength, isSameSource, rangeValidator, versionOf } from './versions.js';

interface MirrorTask {
  hop: Hop;
  call: Call;
  send: Send;
  target: string;
  record: MirrorRecord;
  onProgress: MirrorOptions['onProgress'];
}

/** One attempt to bring a file up to date. */
class MirrorAttempt {
  readonly #task: MirrorTask;
  readonly #asked: string;
  readonly #partFile: PartFile;
  /** What `#partFile` holds, if anything. */
  #part: KnownVersions['part'];

  constructor(task: MirrorTask) {
    this.#task = task;
    this.#asked = sha256(task.hop.url.origin + task.hop.url.pathname + task.hop.url.search);
    this.#partFile = new PartFile(task.target);
  }

  async run(): Promise<Reply> {
    const { record } = this.#task;
    try {
      return (await this.#resume()) ?? (await this.#revalidate()) ?? (await this.#finish(await this.#ask({})));
    } finally {
      const keep = record.writable && this.#part?.validator !== undefined && (await this.#partFile.size()) > 0;
      await this.#partFile.close(keep);
      if (!keep && record.known.part?.name === this.#partFile.name) await record.update({ part: undefined });
    }
  }

  /** Asks for the rest of an interrupted download. Undefined if there is none, or the answer does not fit it. */
  async #resume(): Promise<Reply | undefined> {
    const { record } = this.#task;
    const left = record.known.part;
    const size = left && (await this.#partFile.adopt(left.name));
    if (!left || size === undefined) return undefined;
    const part = { ...left, name: this.#partFile.name };
    await record.update({ part });
    if (size === 0 || part.asked !== this.#asked || part.validator === undefined) return undefined;
    this.#part = part;

    // A part that is already whole asks for its last byte again, to learn whether it is still current.
    const offset = Math.min(size, (part.total ?? size) - 1);
    const reply = await this.#ask({ range: `bytes=${offset}-`, 'if-range': part.validator });
    if (reply.status !== 206 && reply.status !== 416) return this.#finish(reply);
    const total =
      reply.status === 206 && !reply.unpacked
        ? continuedLength(reply, versionOf(reply, this.#asked), part, offset)
        : undefined;
    if (total !== undefined) return this.#store(reply, { ...part, total }, offset);
    reply.body.cancel();
    this.#part = undefined;
    return undefined;
  }

  /** Asks whether the file is current. Undefined if it is not what was last stored, or the answer is about another. */
  async #revalidate(): Promise<Reply | undefined> {
    const { record, target } = this.#task;
    const { copy } = record.known;
    if (copy?.asked !== this.#asked || !(copy.etag || copy.modified)) return undefined;
    if (copy.fingerprint !== (await fingerprint(target))) return undefined;
    const reply = await this.#ask({ 'if-none-match': copy.etag ?? null, 'if-modified-since': copy.modified ?? null });
    if (reply.status !== 304) return this.#finish(reply);
    const now = versionOf(reply, this.#asked);
    // A server that goes by the date alone says 304 of a file that was put back to an older version.
    const older = Number(httpDate(now.modified)) < Number(httpDate(copy.modified));
    reply.body.cancel();
    return isSameSource(copy, now) && !older ? reply : undefined;
  }

  #ask(conditions: HeaderSet): Promise<Reply> {
    const { hop, call, send } = this.#task;
    return send({ ...hop, headers: { ...hop.headers, ...conditions } }, call);
  }

  async #finish(reply: Reply): Promise<Reply> {
    const { status } = reply;
    if (status === 206 || status === 304) throw notWhole(reply);
    if (status !== 200 && status !== 203) {
      if (status === 404 || status === 410) this.#part = undefined;
      return readIntoMemory(reply, this.#task.call);
    }
    this.#part = undefined;
    const version = versionOf(reply, this.#asked);
    // Ranges count the bytes as sent, so a body that was decompressed cannot be resumed.
    const validator = reply.unpacked ? undefined : rangeValidator(reply, version);
    const total = reply.unpacked ? undefined : statedLength(reply.headers);
    return this.#store(reply, { ...version, name: this.#partFile.name, validator, total }, 0);
  }

  async #store(reply: Reply, part: NonNullable<KnownVersions['part']>, offset: number): Promise<Reply> {
    const { record, onProgress } = this.#task;
    // In this order, a kill never leaves bytes of one version under the record of another, nor a part with no record.
    if (record.known.part?.name !== part.name) await record.update({ part });
    const file = await this.#partFile.open(offset);
    if (record.known.part !== part) await record.update({ part });
    this.#part = part;

    reportProgress(reply, onProgress, offset);
    try {
      await drainIntoFile(reply.content, file);
      await flushUnlessLarge(file);
    } catch (error) {
      // On a full disk, the space is worth more than the head start.
      if (isSystemError(error)) this.#part = undefined;
      throw error;
    }
    const size = await this.#partFile.size();
    if (size > (part.total ?? size)) this.#part = undefined;
    if (size !== (part.total ?? size)) throw truncated(reply.url, size, part.total);

    const { name: _name, validator: _validator, total: _total, ...version } = part;
    const stored = await this.#partFile.install(file, httpDate(part.modified));
    this.#part = undefined;
    await record.update({ copy: { ...version, fingerprint: stored }, part: undefined });
    const { url, headers, httpVersion, body, redirects } = reply;
    return Object.assign(new Reply(url, { status: 200, message: 'OK', headers, httpVersion }, body), { redirects });
  }
}

/** Brings `file` up to date with `url`. The response has status 200 if it was replaced, even after a resume. */
export async function mirrorFile(
  context: CallContext,
  url: string | URL,
  file: string,
  { query, auth, onProgress }: MirrorOptions,
): Promise<HttpResponse> {
  // Validators and ranges are dependable only for the file as it is stored on the server.
  const settings = { ...context.settings, headers: { 'accept-encoding': 'identity', ...context.settings.headers } };
  const hop = firstHop(settings, 'GET', url, { query, auth, onProgress, saveTo: file ?? '' });
  const run = async (send: Send, first: Hop, call: Call) => {
    const target = await mirrorTarget(file);
    const record = await new MirrorRecord(target, settings.onWarning ?? warn).load();
    return new MirrorAttempt({ hop: first, call, send, target, record, onProgress }).run();
  };
  try {
    const reply = await perform({ agent: context.agent, settings }, hop, { streamed: true, file, run });
    return new HttpResponse(reply, reply.bytes);
  } catch (error) {
    throw isSystemError(error) ? writeError(error, file) : error;
  }
}
