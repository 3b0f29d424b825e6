import { Pool } from '../connections/pool.js';
import type { Challenge } from '../message/challenge.js';
import { WorkUnderWay } from './work-under-way.js';

/** The Digest challenge that an origin last made, and how often it has been answered. */
export interface DigestState {
  challenge: Challenge;
  count: number;
}

/** What the calls of one agent share. */
export class AgentState {
  readonly pool = new Pool();
  readonly underWay = new WorkUnderWay();
  /** By origin. */
  readonly digests = new Map<string, DigestState>();
}
