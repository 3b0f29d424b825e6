import { isSystemError, warn, writeError } from '../../core/index.js';
import type { Call, Context, Hop, Reply } from '../call/call.js';
import type { MirrorOptions } from '../call/options.js';
import { flushUnlessLarge, notWhole, pourIntoFile, receive, reportProgress } from '../delivery/receive.js';
import { type HeaderSet, httpDate, statedLength } from '../message/headers.js';
import { HttpResponse } from '../message/response.js';
import { contentOf, isArchive } from '../policies/decoding.js';
import { firstHop, perform } from '../policies/perform.js';
import { truncated } from '../transport/failures.js';
import { fingerprint, mirrorTarget, PartFile } from './files.js';
import { type Knowledge, MirrorRecord, sha256 } from './record.js';
import { continuedLength, isSameSource, rangeValidator, versionOf } from './versions.js';

interface Job {
  hop: Hop;
  call: Call;
  send: (hop: Hop) => Promise<Reply>;
  target: string;
  record: MirrorRecord;
  onProgress: MirrorOptions['onProgress'];
}

/** One attempt to bring a file up to date. */
class Mirroring {
  readonly #job: Job;
  readonly #asked: string;
  readonly #partFile: PartFile;
  /** What `#partFile` holds, if anything. */
  #part: Knowledge['part'];

  constructor(job: Job) {
    this.#job = job;
    this.#asked = sha256(job.hop.url.origin + job.hop.url.pathname + job.hop.url.search);
    this.#partFile = new PartFile(job.target);
  }

  async run(): Promise<HttpResponse> {
    const { record } = this.#job;
    try {
      return (await this.#resume()) ?? (await this.#revalidate()) ?? (await this.#finish(await this.#ask({})));
    } finally {
      const keep = record.writable && this.#part?.validator !== undefined && (await this.#partFile.size()) > 0;
      await this.#partFile.close(keep);
      if (!keep && record.known.part?.name === this.#partFile.name) await record.update({ part: undefined });
    }
  }

  /** Asks for the rest of an interrupted download. Undefined if there is none, or the answer does not fit it. */
  async #resume(): Promise<HttpResponse | undefined> {
    const { record } = this.#job;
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
      reply.status === 206 ? continuedLength(reply, versionOf(reply, this.#asked), part, offset) : undefined;
    if (total !== undefined) return this.#store(reply, reply.body, { ...part, total }, offset);
    reply.body.cancel();
    this.#part = undefined;
    return undefined;
  }

  /** Asks whether the file is current. Undefined if it is not what was last stored, or the answer is about another. */
  async #revalidate(): Promise<HttpResponse | undefined> {
    const { record, target } = this.#job;
    const { copy } = record.known;
    if (copy?.asked !== this.#asked || !(copy.etag || copy.modified)) return undefined;
    if (copy.fingerprint !== (await fingerprint(target))) return undefined;
    const reply = await this.#ask({ 'if-none-match': copy.etag ?? null, 'if-modified-since': copy.modified ?? null });
    if (reply.status !== 304) return this.#finish(reply);
    const now = versionOf(reply, this.#asked);
    // A server that goes by the date alone says 304 of a file that was put back to an older version.
    const older = Number(httpDate(now.modified)) < Number(httpDate(copy.modified));
    reply.body.cancel();
    return isSameSource(copy, now) && !older ? new HttpResponse(reply, undefined) : undefined;
  }

  #ask(conditions: HeaderSet): Promise<Reply> {
    const { hop, send } = this.#job;
    return send({ ...hop, headers: { ...hop.headers, ...conditions } });
  }

  async #finish(reply: Reply): Promise<HttpResponse> {
    const { call, target } = this.#job;
    const { status } = reply;
    if (status === 206 || status === 304) throw notWhole(reply);
    if (status !== 200 && status !== 203) {
      if (status === 404 || status === 410) this.#part = undefined;
      return receive(reply, call, {});
    }
    this.#part = undefined;
    const version = versionOf(reply, this.#asked);
    const { chunks, asSent } = await contentOf(reply, call, isArchive(reply, target));
    // Ranges count the bytes as sent, so a body that was decompressed cannot be resumed.
    const counted = asSent && !(reply.decoded && version.coding);
    const validator = counted ? rangeValidator(reply, version) : undefined;
    const total = counted ? statedLength(reply.headers) : undefined;
    return this.#store(reply, chunks, { ...version, name: this.#partFile.name, validator, total }, 0);
  }

  async #store(
    reply: Reply,
    chunks: AsyncIterable<Buffer>,
    part: NonNullable<Knowledge['part']>,
    offset: number,
  ): Promise<HttpResponse> {
    const { record, onProgress } = this.#job;
    // In this order, a kill never leaves bytes of one version under the record of another, nor a part with no record.
    if (record.known.part?.name !== part.name) await record.update({ part });
    const file = await this.#partFile.open(offset);
    if (record.known.part !== part) await record.update({ part });
    this.#part = part;

    reportProgress(reply, onProgress, offset);
    try {
      await pourIntoFile(chunks, file);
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
    const { url, headers, redirects, httpVersion } = reply;
    return new HttpResponse({ url, headers, redirects, httpVersion, status: 200, message: 'OK' }, undefined);
  }
}

/** Brings `file` up to date with `url`. The response has status 200 if it was replaced, even after a resume. */
export async function mirrorFile(
  context: Context,
  url: string | URL,
  file: string,
  { query, auth, onProgress }: MirrorOptions,
): Promise<HttpResponse> {
  // Validators and ranges are dependable only for the file as it is stored on the server.
  const settings = { ...context.settings, headers: { 'accept-encoding': 'identity', ...context.settings.headers } };
  const hop = firstHop(settings, 'GET', url, { query, auth, onProgress, saveTo: file ?? '' });
  try {
    return await perform({ settings, session: context.session, hop, streamed: true }, async (send, call) => {
      const target = await mirrorTarget(file);
      const record = await new MirrorRecord(target, settings.onWarning ?? warn).load();
      return new Mirroring({ hop, call, send, target, record, onProgress }).run();
    });
  } catch (error) {
    throw isSystemError(error) ? writeError(error, file) : error;
  }
}
