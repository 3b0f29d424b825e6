let sent: Promise<unknown> = Promise.resolve();

/**
 * Sends a line of sd_notify(3) to systemd, if that is what started us. Node.js has no Unix datagram sockets, so
 * systemd's own tool carries it. The service works without these messages, so a failure is passed over.
 */
export function notifyManager(line: string): void {
  if (!process.env.NOTIFY_SOCKET) return;
  sent = sent
    .then(() => import('node:child_process'))
    .then(({ execFile }) => new Promise((resolve) => execFile('systemd-notify', [line], { timeout: 5000 }, resolve)))
    .catch(() => {});
}
