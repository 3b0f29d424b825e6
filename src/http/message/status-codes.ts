// Every status in IANA's registry, and the few others that LWP names.

/** 100 Continue. */
export const RC_CONTINUE = 100;
/** 101 Switching Protocols. */
export const RC_SWITCHING_PROTOCOLS = 101;
/** 102 Processing. */
export const RC_PROCESSING = 102;
/** 103 Early Hints. */
export const RC_EARLY_HINTS = 103;
/** 104 Upload Resumption Supported. */
export const RC_UPLOAD_RESUMPTION_SUPPORTED = 104;
/** 200 OK. */
export const RC_OK = 200;
/** 201 Created. */
export const RC_CREATED = 201;
/** 202 Accepted. */
export const RC_ACCEPTED = 202;
/** 203 Non-Authoritative Information. */
export const RC_NON_AUTHORITATIVE_INFORMATION = 203;
/** 204 No Content. */
export const RC_NO_CONTENT = 204;
/** 205 Reset Content. */
export const RC_RESET_CONTENT = 205;
/** 206 Partial Content. */
export const RC_PARTIAL_CONTENT = 206;
/** 207 Multi-Status. */
export const RC_MULTI_STATUS = 207;
/** 208 Already Reported. */
export const RC_ALREADY_REPORTED = 208;
/** 226 IM Used. */
export const RC_IM_USED = 226;
/** 300 Multiple Choices. */
export const RC_MULTIPLE_CHOICES = 300;
/** 301 Moved Permanently. */
export const RC_MOVED_PERMANENTLY = 301;
/** 302 Found. */
export const RC_FOUND = 302;
/** 303 See Other. */
export const RC_SEE_OTHER = 303;
/** 304 Not Modified. */
export const RC_NOT_MODIFIED = 304;
/** 305 Use Proxy. */
export const RC_USE_PROXY = 305;
/** 307 Temporary Redirect. */
export const RC_TEMPORARY_REDIRECT = 307;
/** 308 Permanent Redirect. */
export const RC_PERMANENT_REDIRECT = 308;
/** 400 Bad Request. */
export const RC_BAD_REQUEST = 400;
/** 401 Unauthorized. */
export const RC_UNAUTHORIZED = 401;
/** 402 Payment Required. */
export const RC_PAYMENT_REQUIRED = 402;
/** 403 Forbidden. */
export const RC_FORBIDDEN = 403;
/** 404 Not Found. */
export const RC_NOT_FOUND = 404;
/** 405 Method Not Allowed. */
export const RC_METHOD_NOT_ALLOWED = 405;
/** 406 Not Acceptable. */
export const RC_NOT_ACCEPTABLE = 406;
/** 407 Proxy Authentication Required. */
export const RC_PROXY_AUTHENTICATION_REQUIRED = 407;
/** 408 Request Timeout. */
export const RC_REQUEST_TIMEOUT = 408;
/** 409 Conflict. */
export const RC_CONFLICT = 409;
/** 410 Gone. */
export const RC_GONE = 410;
/** 411 Length Required. */
export const RC_LENGTH_REQUIRED = 411;
/** 412 Precondition Failed. */
export const RC_PRECONDITION_FAILED = 412;
/** 413 Content Too Large. */
export const RC_CONTENT_TOO_LARGE = 413;
/** 414 URI Too Long. */
export const RC_URI_TOO_LONG = 414;
/** 415 Unsupported Media Type. */
export const RC_UNSUPPORTED_MEDIA_TYPE = 415;
/** 416 Range Not Satisfiable. */
export const RC_RANGE_NOT_SATISFIABLE = 416;
/** 417 Expectation Failed. */
export const RC_EXPECTATION_FAILED = 417;
/** 418 I'm a teapot. */
export const RC_IM_A_TEAPOT = 418;
/** 421 Misdirected Request. */
export const RC_MISDIRECTED_REQUEST = 421;
/** 422 Unprocessable Content. */
export const RC_UNPROCESSABLE_CONTENT = 422;
/** 423 Locked. */
export const RC_LOCKED = 423;
/** 424 Failed Dependency. */
export const RC_FAILED_DEPENDENCY = 424;
/** 425 Too Early. */
export const RC_TOO_EARLY = 425;
/** 426 Upgrade Required. */
export const RC_UPGRADE_REQUIRED = 426;
/** 428 Precondition Required. */
export const RC_PRECONDITION_REQUIRED = 428;
/** 429 Too Many Requests. */
export const RC_TOO_MANY_REQUESTS = 429;
/** 431 Request Header Fields Too Large. */
export const RC_REQUEST_HEADER_FIELDS_TOO_LARGE = 431;
/** 449 Retry With. */
export const RC_RETRY_WITH = 449;
/** 451 Unavailable For Legal Reasons. */
export const RC_UNAVAILABLE_FOR_LEGAL_REASONS = 451;
/** 500 Internal Server Error. */
export const RC_INTERNAL_SERVER_ERROR = 500;
/** 501 Not Implemented. */
export const RC_NOT_IMPLEMENTED = 501;
/** 502 Bad Gateway. */
export const RC_BAD_GATEWAY = 502;
/** 503 Service Unavailable. */
export const RC_SERVICE_UNAVAILABLE = 503;
/** 504 Gateway Timeout. */
export const RC_GATEWAY_TIMEOUT = 504;
/** 505 HTTP Version Not Supported. */
export const RC_HTTP_VERSION_NOT_SUPPORTED = 505;
/** 506 Variant Also Negotiates. */
export const RC_VARIANT_ALSO_NEGOTIATES = 506;
/** 507 Insufficient Storage. */
export const RC_INSUFFICIENT_STORAGE = 507;
/** 508 Loop Detected. */
export const RC_LOOP_DETECTED = 508;
/** 509 Bandwidth Limit Exceeded. */
export const RC_BANDWIDTH_LIMIT_EXCEEDED = 509;
/** 510 Not Extended. */
export const RC_NOT_EXTENDED = 510;
/** 511 Network Authentication Required. */
export const RC_NETWORK_AUTHENTICATION_REQUIRED = 511;

/** LWP's older name for 302. */
export const RC_MOVED_TEMPORARILY = 302;
/** LWP's older name for 413. */
export const RC_REQUEST_ENTITY_TOO_LARGE = 413;
/** LWP's older name for 413. */
export const RC_PAYLOAD_TOO_LARGE = 413;
/** LWP's older name for 414. */
export const RC_REQUEST_URI_TOO_LARGE = 414;
/** LWP's older name for 416. */
export const RC_REQUEST_RANGE_NOT_SATISFIABLE = 416;
/** LWP's older name for 422. */
export const RC_UNPROCESSABLE_ENTITY = 422;
/** LWP's older name for 425. */
export const RC_NO_CODE = 425;
/** LWP's older name for 425. */
export const RC_UNORDERED_COLLECTION = 425;
/** LWP's older name for 418. */
export const RC_I_AM_A_TEAPOT = 418;
