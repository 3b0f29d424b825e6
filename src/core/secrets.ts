// The one list of what a secret is called. Errors, traces, printed objects, history and saved scripts all ask here.

interface SecretWord {
  /** What such a name holds. */
  kind: string;
  /** Counts wherever it stands in a name, as in `sslpassword`. */
  anywhere?: string;
  /** Counts only as a word of its own: `user_pin` and `userPin`, but not `shipping`. */
  alone?: string;
  /** Names a secret in a header or a query, but something harmless in code or settings, such as a table's `key`. */
  webOnly?: true;
}

const WORDS: readonly SecretWord[] = [
  { kind: 'password', anywhere: 'pass_?(?:word|phrase|code)|passwd?|pwd|pswd', alone: 'pass|pw|psw|[th]?otp' },
  { kind: 'pin', alone: '(?:user|new|old)?pin(?:_?code)?' },
  { kind: 'token', anywhere: 'token', alone: 'jwt' },
  { kind: 'secret', anywhere: 'secret' },
  { kind: 'api_key', anywhere: 'api_?key' },
  { kind: 'access_key', anywhere: 'access_?key' },
  { kind: 'secret_key', anywhere: 'secret_?key' },
  { kind: 'private_key', anywhere: 'private_?key' },
  { kind: 'authorization', anywhere: 'authorization' },
  { kind: 'cookie', anywhere: 'cookie' },
  { kind: 'bearer', alone: 'bearer' },
  { kind: 'credentials', anywhere: 'credentials?' },
  { kind: 'password', anywhere: 'pass$', webOnly: true },
  {
    kind: 'token',
    anywhere: 'auth(?!enticate|ors?$)|session|sessid|signature|assertion',
    alone: 'key$|sig',
    webOnly: true,
  },
];

const LONGEST_PROMPT = 81;

/** A name in lower case, with `_` between its words. */
function spelledOut(name: string): string {
  return name
    .replace(/([a-z])([A-Z])/g, '$1_$2')
    .toLowerCase()
    .replace(/[^a-z\d]+/g, '_')
    .replace(/_$/, '');
}

function patternOf({ anywhere, alone }: SecretWord): string {
  return [anywhere, alone && `(?:^|_)(?:${alone})(?![a-z])`].filter(Boolean).join('|');
}

const EVERYWHERE = WORDS.filter((word) => !word.webOnly);
const ENDINGS = EVERYWHERE.map((word) => ({ kind: word.kind, ending: new RegExp(`(?:${patternOf(word)})_?\\d*$`) }));
const IN_SETTING = new RegExp(EVERYWHERE.map(patternOf).join('|'));
const IN_FIELD = new RegExp(WORDS.map(patternOf).join('|'));

/**
 * The kind of secret that a variable or property holds, such as `password`. Only the end of its name counts:
 * `dbPassword` is a password, and `passwordCommand` is a command.
 */
export function secretKindOf(name: string): string | undefined {
  const spelled = spelledOut(name);
  return ENDINGS.find(({ ending }) => ending.test(spelled))?.kind;
}

/** Whether a setting, such as a key of a connection string, may hold a secret. */
export function isSecretSetting(name: string): boolean {
  return IN_SETTING.test(spelledOut(name));
}

/** Whether a header or a field of a URL's query may hold a secret. The name may be escaped, as `user%5Bpin%5D` is. */
export function isSecretField(name: string): boolean {
  const unescaped = name.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return IN_FIELD.test(spelledOut(unescaped));
}

/** Whether what a server has said ends in a prompt for a secret, such as `Password for alice:` or `Enter PIN:`. */
export function isSecretPrompt(heard: string): boolean {
  const text = heard.trimEnd();
  const prompt = text.endsWith(':') ? /[^\n:]*$/.exec(text.slice(-LONGEST_PROMPT, -1))?.[0] : undefined;
  return prompt?.split(/\W+/).some(secretKindOf) ?? false;
}
