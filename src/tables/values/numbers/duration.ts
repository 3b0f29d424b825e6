/** The units of a column of durations, which are read as seconds. */
export const LONG_DURATION = 'h:mm:ss';
export const SHORT_DURATION = 'm:ss';

const DURATION = /^(-?)(?:(\d{1,5}) days?,? )?(\d{1,9}):([0-5]\d)(?::([0-5]\d))?(?:[.,](\d{1,9}))?$/;

export const isDurationUnit = (unit: string) => unit === LONG_DURATION || unit === SHORT_DURATION;

/** Reads `01:03:00`, `2 days, 1:03:00.5` or `12:30`, which is taken for minutes and seconds. */
export function durationOf(text: string): { seconds: number; unit: string } | undefined {
  const [whole, sign, days, first, second, third, fraction = 0] = DURATION.exec(text.trim()) ?? [];
  if (whole === undefined || (days !== undefined && third === undefined)) return undefined;
  const leading = Number(first) * 60 + Number(second);
  const wholeSeconds = third === undefined ? leading : Number(days ?? 0) * 86_400 + leading * 60 + Number(third);
  const seconds = Number(`${sign}${wholeSeconds}.${fraction}`) + 0;
  return { seconds, unit: third === undefined ? SHORT_DURATION : LONG_DURATION };
}

/** Seconds as `1:03:00` or `63:00`, with at most so many decimals. */
export function durationText(seconds: number, unit: string, decimals: number): string {
  const [digits, fraction = ''] = Math.abs(seconds).toFixed(decimals).split('.');
  const whole = Number(digits);
  const padded = (part: number) => String(part % 60).padStart(2, '0');
  const minutes = Math.floor(whole / 60);
  const leading = unit === SHORT_DURATION ? minutes : `${Math.floor(minutes / 60)}:${padded(minutes)}`;
  const text = `${leading}:${padded(whole)}${`.${fraction}`.replace(/\.?0*$/, '')}`;
  return seconds < 0 && /[1-9]/.test(text) ? `-${text}` : text;
}
