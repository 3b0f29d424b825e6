import fs from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { certPath } from './certs.mjs';
import { freePorts, labFolder, startDaemon } from './daemon.mjs';

export const DOVECOT_PASSWORD = 'secret';
const NOBODY = 65534;

/** A made-up message of about `bytes` bytes with Unix line ends, whose first lines need stuffing and quoting. */
export function sampleMessage(index, bytes = 10_000) {
  const head = `From: Sender ${index} <s${index}@example.org>\nSubject: =?utf-8?q?Gr=C3=BC=C3=9Fe?= ${index}\nDate: Mon, 14 Dec 2026 10:00:00 +0000\n\n`;
  return `${head}.\n..two\nFrom here\n${'A line of ordinary body text, about seventy characters from end to end.\n'.repeat(Math.ceil(bytes / 72))}`;
}

/** Dovecot, for any user with DOVECOT_PASSWORD. With `tls: false` it offers none. `parent` is where it keeps mail. */
export async function startDovecot({ tls = true, parent = undefined } = {}) {
  const folder = labFolder('dovecot', parent);
  const [pop3, pop3s, imap, imaps] = await freePorts(4);
  const me = userInfo();
  const root = me.uid === 0;
  const [uid, gid] = root ? [NOBODY, NOBODY] : [me.uid, me.gid];
  const section = (title, ...lines) => `${title} {\n${lines.join('\n')}\n}`;
  const login = (name, plain, secure) =>
    section(
      `service ${name}-login`,
      'service_count = 0\nprocess_min_avail = 1\nchroot =',
      section(`inet_listener ${name}`, `port = ${plain}`),
      section(`inet_listener ${name}s`, `port = ${tls ? secure : 0}`),
    );
  const config = [
    `base_dir = ${folder}/run\nstate_dir = ${folder}/run\nlog_path = ${folder}/log`,
    'listen = 127.0.0.1\nprotocols = pop3 imap\nfirst_valid_uid = 1',
    tls ? `ssl_cert = <${certPath('localhost')}\nssl_key = <${certPath('key')}` : 'ssl = no',
    'auth_mechanisms = plain login apop\nauth_failure_delay = 0\nmail_max_userip_connections = 0',
    'mail_location = maildir:~/Maildir\npop3_no_flag_updates = yes\nmail_fsync = never',
    root
      ? ''
      : `default_login_user = ${me.username}\ndefault_internal_user = ${me.username}\ndefault_internal_group = ${gid}`,
    section('passdb', 'driver = static', `args = password=${DOVECOT_PASSWORD}`),
    section('userdb', 'driver = static', `args = uid=${uid} gid=${gid} home=${folder}/mail/%u`),
    section('service anvil', 'chroot =', section('unix_listener anvil-auth-penalty', 'mode = 0')),
    login('pop3', pop3, pop3s),
    login('imap', imap, imaps),
  ];
  fs.writeFileSync(join(folder, 'dovecot.conf'), `${config.join('\n')}\n`);
  const stop = await startDaemon('dovecot', ['-F', '-c', join(folder, 'dovecot.conf')], pop3);
  const maildir = (user) => join(folder, 'mail', user, 'Maildir');
  let delivered = 0;
  return {
    ports: { pop3, pop3s, imap, imaps },
    maildir,
    /** Delivers messages to `part` of a user's Maildir, which may be `.Folder/new`, with `flags` after each name. */
    deliver(user, messages, part = 'new', flags = '') {
      const box = join(maildir(user), part, '..');
      for (const path of [
        join(maildir(user), '..'),
        maildir(user),
        box,
        ...['new', 'cur', 'tmp'].map((sub) => join(box, sub)),
      ]) {
        fs.mkdirSync(path, { recursive: true });
        fs.chownSync(path, uid, gid);
      }
      for (const text of messages) {
        const size = `S=${text.length},W=${text.length + text.split('\n').length - 1}`;
        fs.writeFileSync(
          join(maildir(user), part, `${1700000000 + delivered++}.M1.lab,${size}${flags}`),
          text,
          'latin1',
        );
      }
    },
    async stop() {
      await stop();
      fs.rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
    },
  };
}
