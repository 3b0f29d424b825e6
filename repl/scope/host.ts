/** What the command line hands to the REPL, which cannot import it. */
export interface Host {
  /**
   * Starts the practice site and mailbox on loopback, and gives their URLs.
   * @example const { site, mailbox } = await startDemo()
   */
  startDemo(): Promise<{ site: string; mailbox: string; close(): unknown }>;
}

export interface ReplOptions extends Host {
  /** Starts the practice site and mailbox, as the variables `site` and `mailbox`. */
  demo?: boolean | undefined;
}

export interface Script extends Host {
  /** The file to run, or `-` for standard input. */
  file?: string | undefined;
  /** The code to run where there is no file. */
  code?: string | undefined;
  args: string[];
  /** Shows a failure whole, with its stack and causes. */
  stack?: boolean | undefined;
}
