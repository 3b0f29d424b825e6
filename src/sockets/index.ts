export { connect } from './connect.js';
export { type BlockOptions, Dialogue, type WriteOptions } from './dialogue.js';
export { type DialogueServer, type ListenOptions, listen } from './listen.js';
export type { Match, Pattern } from './matcher.js';
export type { ConnectOptions, DialogueOptions, DialogueTls, WaitOptions } from './options.js';
