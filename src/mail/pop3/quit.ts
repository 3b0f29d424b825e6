import { codeOf } from '../../core/index.js';
import type { WaitOptions } from '../../sockets/index.js';
import type { Pop3Channel } from './channel.js';

/** Sends QUIT and closes. With no deletions to confirm, a server that just hangs up has done no harm. */
export function quit(channel: Pop3Channel, deletions: boolean, options: WaitOptions = {}): Promise<void> {
  if (channel.failure) return Promise.reject(channel.failure);
  return channel.alone(options, async () => {
    try {
      await channel.command('QUIT');
    } catch (error) {
      if (deletions || codeOf(error) !== 'CLOSED') throw error;
    } finally {
      channel.talk.destroy();
    }
  });
}
