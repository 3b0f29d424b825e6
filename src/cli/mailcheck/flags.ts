import type { MailFlags } from '../shared/mail-options.js';

export interface MailcheckFlags extends MailFlags {
  brief?: boolean;
  count?: boolean;
  login?: boolean;
  summary?: boolean;
  quiet?: boolean;
  file?: string;
  json?: boolean;
  list?: boolean;
  mark?: boolean;
  watch?: number;
  exec?: string;
}
