import { expect, test } from 'vitest';
import { KnownSecrets } from '../../repl/secrets/known-secrets.js';
import { isSecretField, isSecretPrompt, isSecretSetting, secretKindOf } from '../../src/core/index.js';
import { get } from '../../src/http/index.js';
import { maskedUrl } from '../../src/http/message/masking.js';
import { serve } from '../http/servers.js';
import { failure } from '../support/run.js';

const words = (text) => text.split(/\s+/);
const SECRET =
  words(`password passwd passphrase passcode PassCode pass pwd pw pin PIN userPin user_pin pincode otp token
  access_token csrftoken jwt secret client_secret apikey api-key AccessKey secret_key privateKey authorization cookie
  bearer credentials sslpassword password2 KeyStorePwd pswd psw totp userpin`);
const SECRET_ON_THE_WEB = words(
  'key subscription-key sig X-Amz-Signature session JSESSIONID PHPSESSID auth userpass client_assertion',
);
const HARMLESS = words('user shipping ping spin author keyword passenger passed design www-authenticate monkey');

const verdicts = (name) => ({
  inCode: secretKindOf(name) !== undefined,
  asSetting: isSecretSetting(name),
  asField: isSecretField(name),
});

test.each(SECRET)('%s is a secret everywhere', (name) => {
  expect(verdicts(name)).toEqual({ inCode: true, asSetting: true, asField: true });
});

test.each(SECRET_ON_THE_WEB)('%s is a secret in a header or a query only', (name) => {
  expect(verdicts(name)).toEqual({ inCode: false, asSetting: false, asField: true });
});

test.each(HARMLESS)('%s is no secret', (name) => {
  expect(verdicts(name)).toEqual({ inCode: false, asSetting: false, asField: false });
});

test('an HTTP error, its trace and the history hide the same fields of a URL', async () => {
  const server = await serve((_, response) => response.writeHead(404).end());
  const query = [...SECRET, ...SECRET_ON_THE_WEB].map((name) => `${name}=hunter2`).join('&');
  const url = `${server.url}/?${query}&user=rufus`;
  const lines = [];
  const error = await failure(get(url, { trace: (line) => lines.push(line) }));
  for (const shown of [error.message, lines.join('\n'), new KnownSecrets().maskCode(`get('${url}')`)]) {
    expect(shown).not.toContain('hunter2');
    expect(shown).toContain('user=rufus');
  }
  for (const name of SECRET_ON_THE_WEB) {
    expect(new KnownSecrets().maskCode(`get('http://h/?${name}=hunter2')`)).not.toContain('hunter2');
  }
});

test.each([
  ['?user%5Bpin%5D=1234&a=b', '?user%5Bpin%5D=***&a=b'],
  ['?ctl00%24pw=hunter2', '?ctl00%24pw=***'],
  ['?password=x;hunter2&a=b', '?password=***&a=b'],
  ['?a=b;token=hunter2;c=d', '?a=b;token=***;c=d'],
  ['?next=/in?token=hunter2&a=b', '?next=/in?token=***&a=b'],
  ['?next=%2Fin%3Fa%3Db%26pin%3D1234&c=d', '?next=%2Fin%3Fa%3Db%26pin%3D***&c=d'],
  ['?next=%2Ftokens%3Fpage%3D2', '?next=%2Ftokens%3Fpage%3D2'],
])('the query %s is shown as %s', (query, shown) => {
  expect(maskedUrl(`http://host/${query}`)).toBe(`http://host/${shown}`);
});

test.each([
  ['Password: ', true],
  ["Welcome\r\nalice@host's password:", true],
  ['Enter passphrase for key 1: ', true],
  ['Enter PIN: ', true],
  ['login: ', false],
  ['Your password has expired\r\nlogin: ', false],
  ['Password: accepted', false],
])('whether %j asks for a secret is %s', (heard, asks) => {
  expect(isSecretPrompt(heard)).toBe(asks);
});
