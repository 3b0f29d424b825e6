export type { HttpCookie } from './cookie-file.js';
export { CookieJar } from './cookie-jar.js';
export { type DecodeDocumentOptions, decodeDocument } from './document.js';
export type { HttpHeaders } from './headers.js';
export type {
  HttpAuth,
  HttpBody,
  HttpFields,
  HttpRequest,
  HttpRequestOptions,
  HttpTlsOptions,
  HttpUpload,
  OutgoingRequest,
  ResponseHead,
  UserAgentOptions,
} from './options.js';
export { type HttpRedirect, HttpResponse, HttpStatusError } from './response.js';
export { isClientError, isError, isInfo, isRedirect, isServerError, isSuccess, statusMessage } from './status.js';
export * from './status-codes.js';
export { UserAgent } from './user-agent.js';
