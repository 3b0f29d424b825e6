import { codeOf, type OptionNames, rememberCaller, warn, warnOfUnknownOptions } from '../../core/index.js';
import { runService, type Service } from '../../service/index.js';
import { MAIL_OPTIONS } from '../accounts/account.js';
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

const WATCH_OPTIONS: OptionNames<WatchMailOptions> = {
  ...MAIL_OPTIONS,
  mark: true,
  every: true,
  onMessage: true,
  processSignals: true,
};

/** What is kept of a message that was reported, to tell it from a later one that is given its UID. */
interface Reported {
  size: number | undefined;
  heading: string;
}

/** The longest LOGIN-DELAY that is believed, so that a garbled one cannot end the watch in silence. */
const LONGEST_DELAY = 86_400;

/**
 * Checks a mailbox again and again, through outages. A refused login stops it, so as not to lock the account.
 * @example await watchMail(mailbox, { every: 300_000, onMessage: ({ subject }) => console.log(subject) }).done
 */
export function watchMail(mailbox: string, options: WatchMailOptions): Service {
  warnOfUnknownOptions('watchMail', options, WATCH_OPTIONS);
  const { every, onMessage, processSignals, signal, onWarning = warn } = options;
  const remote = isRemote(mailbox) && parseMailbox(mailbox);
  let reported = new Map<string, Reported>();
  let { pipelining } = options;
  let loginDelay = 0;
  // A warning about the mailbox would come again at every check.
  const warned = new Set<string>();

  const addCallerStack = rememberCaller();

  return runService({
    every,
    signal,
    processSignals,
    log: (line) => onWarning(`${mailboxName(mailbox)}: ${line.replace(/^The run failed: /, '')}`),
    async run(context) {
      const sizes = new Map<string, number | undefined>();
      try {
        await check(mailbox, {
          ...options,
          signal: context.signal,
          pipelining,
          list: true,
          sizeless: true,
          onWarning: (message) => void (warned.has(message) || (warned.add(message) && onWarning(message))),
          onCapabilities(capabilities) {
            loginDelay = Math.min(Number(capabilities.get('LOGIN-DELAY')?.[0]) || 0, LONGEST_DELAY) * 1000;
          },
          onFalsePipelining() {
            pipelining = false;
          },
          wants(id, size) {
            sizes.set(id, size);
            return !reported.has(id) || reported.get(id)?.size !== size;
          },
          async onStatus(status) {
            for (const message of status.messages ?? []) {
              context.signal.throwIfAborted();
              const heading = [message.from, message.subject, message.date].join('\n');
              if (reported.get(message.id)?.heading !== heading) await onMessage(message, status);
              reported.set(message.id, { size: sizes.get(message.id), heading });
            }
          },
        });
        // Forgetting what has gone keeps memory flat; mail that merely flickers out of sight is not reported twice.
        if (reported.size > sizes.size + 10_000) reported = new Map([...reported].filter(([id]) => sizes.has(id)));
      } catch (error) {
        const hopeless =
          codeOf(error) === 'AUTH' || codeOf(error) === 'CONFIG' || (remote && codeOf(error) === 'BAD_INPUT');
        if (!hopeless) throw error;
        addCallerStack(error);
        context.stop(error);
      } finally {
        context.waitAtLeast(Math.max(0, loginDelay));
      }
    },
  });
}
