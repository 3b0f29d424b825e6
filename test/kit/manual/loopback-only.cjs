// Loaded first by each process of an example. Whatever host it names, it reaches the test's own server for that port.
const dgram = require('node:dgram');
const dns = require('node:dns');
const { syncBuiltinESMExports } = require('node:module');
const net = require('node:net');
const tls = require('node:tls');

const LOOPBACK = { address: '127.0.0.1', family: 4 };
/** The port of the test's server for each port that an example may name. */
const PORTS = JSON.parse(process.env.MANUAL_PORTS);

// An example may also talk to a server that it has started itself.
const ownServers = new Set();
const { listen } = net.Server.prototype;
net.Server.prototype.listen = function (...args) {
  ownServers.add(this);
  return listen.apply(this, args);
};
const ownPort = (port) => [...ownServers].map((server) => server.address()?.port).find((own) => own === Number(port));

const { connect } = net.Socket.prototype;
net.Socket.prototype.connect = function (...args) {
  const [options, onConnect] = Array.isArray(args[0]) ? args[0] : net._normalizeArgs(args);
  const port = options.path ? undefined : (PORTS[options.port] ?? ownPort(options.port));
  if (port) return connect.call(this, { ...options, host: LOOPBACK.address, port }, onConnect ?? (() => {}));
  throw new Error(`The manual's tests have no server for ${options.path ?? `port ${options.port}`}`);
};

dgram.Socket.prototype.send = () => {
  throw new Error("The manual's tests have no UDP server");
};

const answer = (options) => (options?.all ? [LOOPBACK] : LOOPBACK);
dns.promises.lookup = async (_host, options) => answer(options);
dns.lookup = (_host, options, done = options) =>
  options?.all ? process.nextTick(done, null, [LOOPBACK]) : process.nextTick(done, null, LOOPBACK.address, 4);
// A query for records would go to the machine's name server.
for (const holder of [dns, dns.promises, dns.Resolver.prototype, dns.promises.Resolver.prototype]) {
  for (const name of Object.keys(holder).filter((key) => /^(resolve|reverse|lookupService)/.test(key))) {
    holder[name] = () => {
      throw new Error("The manual's tests have no name server");
    };
  }
}

// The servers' certificate is for localhost. Its chain is still verified.
const { checkServerIdentity } = tls;
tls.checkServerIdentity = (_host, certificate) => checkServerIdentity('localhost', certificate);
syncBuiltinESMExports();

if (process.env.MANUAL_ENDLESS) {
  // A process that has nothing but timers and its own stdio, several looks running, is waiting for its next round.
  let idleLooks = 0;
  setInterval(() => {
    const isIdle = process.getActiveResourcesInfo().every((kind) => ['Timeout', 'PipeWrap'].includes(kind));
    idleLooks = isIdle ? idleLooks + 1 : 0;
    if (idleLooks === 5) process.exit();
  }, 50).unref();
}
