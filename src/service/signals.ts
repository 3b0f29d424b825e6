import { isatty } from 'node:tty';

interface Controls {
  stop(): unknown;
  pause(): unknown;
  continue(): unknown;
  reload(): unknown;
}

/** One set of handlers serves every service in the process. */
const services = new Set<Controls>();
let startedOnTerminal = false;
let stopSignalled = false;

const onTerminal = () => [0, 1, 2].some(isatty);

function tell(control: keyof Controls): void {
  for (const service of [...services]) service[control]();
}

function stop(): void {
  stopSignalled = true;
  tell('stop');
}

const HANDLERS: Record<string, () => void> = {
  SIGTERM: stop,
  SIGINT() {
    if (!stopSignalled) return stop();
    // Someone at the keyboard does not want to wait out the grace period.
    process.exit(130);
  },
  SIGHUP: () => (startedOnTerminal && !onTerminal() ? stop() : tell('reload')),
  SIGTSTP() {
    tell('pause');
    // Ctrl-Z must still give the shell back; `fg` and `bg` send SIGCONT.
    if (onTerminal()) setImmediate(() => process.kill(process.pid, 'SIGSTOP'));
  },
  SIGCONT: () => tell('continue'),
};

/** Lets the process's signals drive a service. Returns the function that ends this. */
export function obeySignals(service: Controls): () => void {
  if (services.size === 0) {
    startedOnTerminal = onTerminal();
    stopSignalled = false;
    for (const [name, handler] of Object.entries(HANDLERS)) process.on(name, handler);
  }
  services.add(service);
  return () => {
    services.delete(service);
    if (services.size === 0) for (const [name, handler] of Object.entries(HANDLERS)) process.off(name, handler);
  };
}

/** Ends the process once its last service has stopped, should abandoned work keep it alive. */
export function exitWhenIdle(status: number): void {
  setInterval(() => services.size === 0 && process.exit(process.exitCode || status), 500).unref();
}
