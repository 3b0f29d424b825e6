export type { FetchResult, MirrorJob, MirrorResult } from './batch.js';
export type { HttpCookie } from './cookie-file.js';
export { CookieJar } from './cookie-jar.js';
export { type DecodeDocumentOptions, decodeDocument } from './document.js';
export type { HttpHeaders } from './headers.js';
export type {
  BatchOptions,
  HttpAuth,
  HttpBody,
  HttpFields,
  HttpRequest,
  HttpRequestOptions,
  HttpTlsOptions,
  HttpUpload,
  MirrorOptions,
  OutgoingRequest,
  ResponseHead,
  UserAgentOptions,
} from './options.js';
export { type HttpRedirect, HttpResponse, HttpStatusError } from './response.js';
export { get, getprint, getstore, type HeadSummary, head, mirror } from './simple.js';
export { isClientError, isError, isInfo, isRedirect, isServerError, isSuccess, statusMessage } from './status.js';
export * from './status-codes.js';
export { UserAgent } from './user-agent.js';
