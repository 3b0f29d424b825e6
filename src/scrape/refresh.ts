import { isWebAddress, withoutFragment } from './address.js';
import type { Document } from './document.js';

/** A longer wait is a session's timeout or a periodic reload, not a redirection. */
const LONGEST_DELAY = 10_000;

/** Where a Refresh header or a <meta http-equiv="refresh"> soon sends the reader, and after how many milliseconds. */
export function refreshOf(document: Document, header?: string | null): { url: string; delay: number } | undefined {
  const { tree } = document;
  const metas = tree.find(['meta']).filter((meta) => tree.attribute(meta, 'http-equiv')?.toLowerCase() === 'refresh');
  const content = header ?? (metas[0] ? tree.attribute(metas[0], 'content') : undefined) ?? '';
  const [, seconds, rest = ''] =
    /^(\d+|(?=\.))[\d.]*(?:[\s;,]+(?:url\s*=\s*)?(.*))?$/is.exec(content.trim().slice(0, 8192)) ?? [];
  const address = /^['"]/.test(rest) ? (rest.split(rest.charAt(0))[1] ?? '') : rest;
  const delay = Number(seconds) * 1000;
  if (!address || delay > LONGEST_DELAY) return undefined;
  const url = document.absolute(address);
  return isWebAddress(url) && withoutFragment(url) !== withoutFragment(document.url ?? '') ? { url, delay } : undefined;
}
