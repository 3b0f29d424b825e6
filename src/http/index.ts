export type { FetchResult, MirrorJob, MirrorResult } from './batch/batch.js';
export type {
  BatchOptions,
  HttpRequest,
  HttpRequestOptions,
  MirrorOptions,
  OutgoingRequest,
  UserAgentOptions,
} from './call/options.js';
export type { HttpTlsOptions } from './connections/tls.js';
export type { HttpCookie } from './cookies/cookie-file.js';
export { CookieJar } from './cookies/cookie-jar.js';
export { type DecodeDocumentOptions, decodeDocument } from './message/document.js';
export type { HttpFields } from './message/fields.js';
export type { HttpHeaders } from './message/headers.js';
export type { HttpAuth } from './message/login.js';
export type { HttpUpload } from './message/multipart.js';
export type { HttpBody } from './message/payload.js';
export { type HttpRedirect, HttpResponse, HttpStatusError, type ResponseHead } from './message/response.js';
export {
  isClientError,
  isError,
  isInfo,
  isRedirect,
  isServerError,
  isSuccess,
  statusMessage,
} from './message/status.js';
export * from './message/status-codes.js';
export { get, getprint, getstore, type HeadSummary, head, mirror } from './simple.js';
export { UserAgent } from './user-agent.js';
