import type { AgentState } from './agent-state.js';
import { type KnownNames, warnOfUnknownNames } from './option-names.js';
import type { UserAgentOptions } from './options.js';
import { type Settings, settingsWith } from './settings.js';

/** What a call runs with: the state of its agent, and its settings. */
export interface CallContext {
  readonly agent: AgentState;
  readonly settings: Settings;
}

/** `base` with the options of a public call checked and laid over it. `call` names that call in warnings. */
export function withOptions(
  base: CallContext,
  call: string,
  options: UserAgentOptions,
  known: KnownNames,
): CallContext {
  warnOfUnknownNames(call, options, known, base.settings.onWarning);
  return { agent: base.agent, settings: settingsWith(base.settings, options) };
}
