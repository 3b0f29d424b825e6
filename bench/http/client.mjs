// usage: client.mjs small NAME URL CONNECTIONS LENGTH   prints the milliseconds that 10,000 requests take
//        client.mjs download NAME URL FILE
import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';

const [job, name, url, ...rest] = process.argv.slice(2);

const CLIENTS = {
  async legwork() {
    const agent = new (await import('../../dist/src/http/index.js')).UserAgent();
    return { text: async () => (await agent.get(url)).text() };
  },
  async undici() {
    const { request } = await import('undici');
    return { text: async () => (await request(url)).body.text(), stream: async () => (await request(url)).body };
  },
  async fetch() {
    return { text: async () => (await fetch(url)).text(), stream: async () => (await fetch(url)).body };
  },
  async got() {
    const { default: got } = await import('got');
    return { text: () => got(url).text(), stream: async () => got.stream(url) };
  },
  async axios() {
    const { default: axios } = await import('axios');
    return {
      text: async () => (await axios.get(url)).data,
      stream: async () => (await axios.get(url, { responseType: 'stream' })).data,
    };
  },
};

async function timePerRequest(client, milliseconds, most = Infinity) {
  const [connections, length] = rest.map(Number);
  const started = performance.now();
  let count = 0;
  const loop = async () => {
    for (; performance.now() - started < milliseconds && count < most; count++) {
      if ((await client.text()).length !== length) throw new Error(`${name} got a wrong body`);
    }
  };
  await Promise.all(Array.from({ length: connections }, loop));
  return (performance.now() - started) / count;
}

const client = await CLIENTS[name]();
if (job === 'download') {
  await pipeline(await client.stream(), createWriteStream(rest[0]));
} else {
  await timePerRequest(client, 2500, 15_000);
  console.log((await timePerRequest(client, 1000)) * 10_000);
}
