import { expect, test } from 'vitest';
import { KnownSecrets } from '../../repl/secrets/known-secrets.js';
import { isSecretField, isSecretSetting, secretKindOf } from '../../src/core/index.js';
import { get } from '../../src/http/index.js';
import { serve } from '../http/servers.js';
import { failure } from '../support/run.js';

const words = (text) => text.split(/\s+/);
const SECRET =
  words(`password passwd passphrase passcode PassCode pass pwd pw pin PIN userPin user_pin pincode otp token
  access_token csrftoken jwt secret client_secret apikey api-key AccessKey secret_key privateKey authorization cookie
  bearer credentials sslpassword password2 KeyStorePwd`);
const SECRET_ON_THE_WEB = words('key subscription-key sig X-Amz-Signature session JSESSIONID PHPSESSID auth userpass');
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
