import { codeOf, warn } from '../../core/index.js';
import { runService, type Service } from '../../service/index.js';
import { isRemote, mailboxName, parseMailbox } from '../accounts/mailbox.js';
import type { MailSummary } from '../messages/mime.js';
import { check } from './check.js';
import type { MailcheckOptions, MailStatus } from './types.js';

export interface WatchMailOptions extends Omit<MailcheckOptions, 'list'> {
  /** Milliseconds between checks; the server's LOGIN-DELAY wins where it is longer. Default: a minute. */
  every?: number | undefined;
  /** Called, and awaited, once for each new message. If it throws, that message is offered again. */
  onMessage: (message: MailSummary, status: MailStatus) => unknown;
  /** `false` leaves the process's signals alone. */
  processSignals?: boolean | undefined;
}

/** The longest LOGIN-DELAY that is believed, so that a garbled one cannot end the watch in silence. */
const LONGEST_DELAY = 86_400;

/**
 * Checks a mailbox again and again, through outages. A refused login stops it, so as not to lock the account.
 * @example await watchMail(mailbox, { every: 300_000, onMessage: ({ subject }) => console.log(subject) }).done
 */
export function watchMail(mailbox: string, options: WatchMailOptions): Service {
  const { every, onMessage, processSignals, signal, onWarning = warn } = options;
  const remote = isRemote(mailbox) && parseMailbox(mailbox);
  let reported = new Set<string>();
  let loginDelay = 0;
  // A warning about the mailbox would come again at every check.
  const warned = new Set<string>();

  return runService({
    every,
    signal,
    processSignals,
    log: (line) => onWarning(`${mailboxName(mailbox)}: ${line.replace(/^The run failed: /, '')}`),
    async run(context) {
      const present = new Set<string>();
      try {
        await check(mailbox, {
          ...options,
          signal: context.signal,
          list: true,
          sizeless: true,
          onWarning: (message) => void (warned.has(message) || (warned.add(message) && onWarning(message))),
          onCapabilities(capabilities) {
            loginDelay = Math.min(Number(capabilities.get('LOGIN-DELAY')?.[0]) || 0, LONGEST_DELAY) * 1000;
          },
          wants: (id) => present.add(id) && !reported.has(id),
          async onStatus(status) {
            for (const message of status.messages ?? []) {
              context.signal.throwIfAborted();
              await onMessage(message, status);
              reported.add(message.id);
            }
          },
        });
        // Forgetting what has gone keeps memory flat; mail that merely flickers out of sight is not reported twice.
        if (reported.size > present.size + 10_000) reported = present;
      } catch (error) {
        const hopeless =
          codeOf(error) === 'AUTH' || codeOf(error) === 'CONFIG' || (remote && codeOf(error) === 'BAD_INPUT');
        if (!hopeless) throw error;
        context.stop(error);
      } finally {
        context.waitAtLeast(Math.max(0, loginDelay));
      }
    },
  });
}
