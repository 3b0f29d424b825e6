// Run inside a network namespace that owns 192.0.2.1: serves a mailbox without TLS there, and checks it in two modes.
import { listen, mailcheck } from 'legwork';

const scheme = process.argv[2];
let heard = '';
const server = await listen({ host: '192.0.2.1' }, async (talk) => {
  await talk.writeLine(scheme === 'pop3' ? '+OK' : '* OK [CAPABILITY IMAP4rev1] ready');
  for await (const line of talk) {
    heard += line;
    const [word] = line.split(' ');
    await talk.writeLine(scheme === 'imap' ? `${word} NO never` : word === 'USER' ? '+OK' : '-ERR never');
  }
});
const results = {};
for (const tls of ['auto', 'off']) {
  const { code } = await mailcheck(`${scheme}://pat@${server.host}:${server.port}`, { password: 'hunter2', tls }).catch(
    (error) => error,
  );
  results[tls] = { code, sent: heard.includes('hunter2') };
}
await server.close();
console.log(JSON.stringify(results));
