export { connect } from './connect.js';
export { Dialogue } from './dialogue.js';
export { type DialogueServer, type ListenOptions, listen } from './listen.js';
export type { Match, Pattern } from './matcher.js';
export type { BlockOptions, ConnectOptions, DialogueOptions, WaitOptions, WriteOptions } from './options.js';
export type { DialogueTls } from './tls-options.js';
