const MESSAGES: Record<number, string> = {
  100: 'Continue',
  101: 'Switching Protocols',
  102: 'Processing',
  103: 'Early Hints',
  104: 'Upload Resumption Supported',
  200: 'OK',
  201: 'Created',
  202: 'Accepted',
  203: 'Non-Authoritative Information',
  204: 'No Content',
  205: 'Reset Content',
  206: 'Partial Content',
  207: 'Multi-Status',
  208: 'Already Reported',
  226: 'IM Used',
  300: 'Multiple Choices',
  301: 'Moved Permanently',
  302: 'Found',
  303: 'See Other',
  304: 'Not Modified',
  305: 'Use Proxy',
  307: 'Temporary Redirect',
  308: 'Permanent Redirect',
  400: 'Bad Request',
  401: 'Unauthorized',
  402: 'Payment Required',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  406: 'Not Acceptable',
  407: 'Proxy Authentication Required',
  408: 'Request Timeout',
  409: 'Conflict',
  410: 'Gone',
  411: 'Length Required',
  412: 'Precondition Failed',
  413: 'Content Too Large',
  414: 'URI Too Long',
  415: 'Unsupported Media Type',
  416: 'Range Not Satisfiable',
  417: 'Expectation Failed',
  418: "I'm a teapot",
  421: 'Misdirected Request',
  422: 'Unprocessable Content',
  423: 'Locked',
  424: 'Failed Dependency',
  425: 'Too Early',
  426: 'Upgrade Required',
  428: 'Precondition Required',
  429: 'Too Many Requests',
  431: 'Request Header Fields Too Large',
  449: 'Retry With',
  451: 'Unavailable For Legal Reasons',
  500: 'Internal Server Error',
  501: 'Not Implemented',
  502: 'Bad Gateway',
  503: 'Service Unavailable',
  504: 'Gateway Timeout',
  505: 'HTTP Version Not Supported',
  506: 'Variant Also Negotiates',
  507: 'Insufficient Storage',
  508: 'Loop Detected',
  509: 'Bandwidth Limit Exceeded',
  510: 'Not Extended',
  511: 'Network Authentication Required',
};

/**
 * The standard words for a status, or undefined for one that has none.
 * @example statusMessage(404) // 'Not Found'
 */
export function statusMessage(status: number): string | undefined {
  return MESSAGES[status];
}

/**
 * Whether a status is 1xx, informational.
 * @example isInfo(RC_CONTINUE)
 */
export function isInfo(status: number): boolean {
  return status >= 100 && status < 200;
}

/**
 * Whether a status is 2xx, a success.
 * @example isSuccess(await getstore(url, 'page.html'))
 */
export function isSuccess(status: number): boolean {
  return status >= 200 && status < 300;
}

/**
 * Whether a status is 3xx, a redirection.
 * @example isRedirect(response.status)
 */
export function isRedirect(status: number): boolean {
  return status >= 300 && status < 400;
}

/**
 * Whether a status is 4xx or 5xx, an error.
 * @example isError(await mirror(url, 'page.html'))
 */
export function isError(status: number): boolean {
  return status >= 400 && status < 600;
}

/**
 * Whether a status is 4xx, an error in the request.
 * @example isClientError(RC_NOT_FOUND)
 */
export function isClientError(status: number): boolean {
  return status >= 400 && status < 500;
}

/**
 * Whether a status is 5xx, an error in the server.
 * @example isServerError(RC_BAD_GATEWAY)
 */
export function isServerError(status: number): boolean {
  return status >= 500 && status < 600;
}
