// usage: node --expose-gc soak.mjs   Prints memory and descriptors after each fifth of 100,000 requests and 5,000 dialogues.
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import net from 'node:net';
import { setTimeout as delay } from 'node:timers/promises';
import { connect, listen, UserAgent } from 'legwork';

// Every 500th request meets a server that hangs up, so that failures and new connections are in the soak too.
const web = net.createServer((socket) => {
  socket
    .on('error', () => {})
    .on('data', (request) => {
      if (request.includes('/drop')) socket.destroy();
      else socket.write('HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nok');
    });
});
await once(web.listen(0, '127.0.0.1'), 'listening');
const echo = await listen({}, async (talk) => talk.writeLine(await talk.readLine()));
// One signal for the whole run, as a service has: nothing may stay hooked to it.
const { signal } = new AbortController();
const agent = new UserAgent({ signal });
const counts = { ok: 0, failed: 0, dialogues: 0 };

function* urls(count) {
  for (let index = 0; index < count; index++)
    yield `http://127.0.0.1:${web.address().port}/${index % 500 ? index : 'drop'}`;
}

async function dialogues(count) {
  for (let index = 0; index < count; index++) {
    const talk = await connect({ host: echo.host, port: echo.port, signal });
    if ((await talk.ask(`n${index}`, /n(\d+)\r\n/, { signal })).groups[0] === String(index)) counts.dialogues++;
    await talk.close();
  }
}

const samples = [];
for (let round = 0; round < 5; round++) {
  for await (const { response } of agent.fetchAll(urls(20_000), { concurrency: 16 }))
    counts[response?.ok ? 'ok' : 'failed']++;
  await Promise.all(Array.from({ length: 10 }, () => dialogues(100)));
  await delay(50);
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  samples.push({ mb: (heapUsed + external) / 1e6, descriptors: readdirSync('/dev/fd').length });
}
await Promise.all([agent.close(), echo.close()]);
web.close();
console.log(JSON.stringify({ counts, samples }));
