// How a chart writes its numbers. The machine's own locale plays no part, so a chart reads the same wherever it is drawn.

export type Format = (value: number) => string;

export interface NumberForm {
  unit: string;
  /** The places to round to. Undefined where each number shows the digits that it needs. */
  decimals?: number | undefined;
  locale?: string | undefined;
  /** Writes seconds as `1:03:00`, where the values are durations. */
  duration?: Format | undefined;
}

export const DEFAULT_LOCALE = 'en-US';
const BYTE_UNITS = ['B', 'kB', 'MB', 'GB', 'TB'];
const MOST_FORMATTERS = 200;

/** Making a formatter takes far longer than using one. */
const formatters = new Map<string, Intl.NumberFormat>();

function formatterFor(locale: string, options: Intl.NumberFormatOptions): Intl.NumberFormat {
  const key = locale + JSON.stringify(options);
  if (formatters.size >= MOST_FORMATTERS) formatters.clear();
  const formatter = formatters.get(key) ?? new Intl.NumberFormat(locale, options);
  formatters.set(key, formatter);
  return formatter;
}

export const isCurrency = (unit: string) => /^[A-Z]{0,2}\p{Sc}$/u.test(unit);
const isExtreme = (size: number) => size >= 1e15 || (size > 0 && size < 1e-5);
const significant = (maximumSignificantDigits: number) => ({ maximumSignificantDigits });
const fixed = (places: number) => ({ minimumFractionDigits: places, maximumFractionDigits: places });

/** A number with its unit where the locale puts it: `-$5.50`, `5,50 €`, `45%`, `12 ms`, `1.2 GB`. */
function written(
  value: number,
  { unit, locale = DEFAULT_LOCALE }: NumberForm,
  digits: Intl.NumberFormatOptions,
): string {
  if (unit === 'B' && digits.notation === 'compact') {
    const size = Math.abs(Number(value.toPrecision(digits.maximumSignificantDigits)));
    const power = Math.min(BYTE_UNITS.length - 1, Math.max(0, Math.floor(Math.log10(size) / 3)));
    return `${written(value / 1000 ** power, { unit: '', locale }, { ...digits, notation: 'standard' })} ${BYTE_UNITS[power]}`;
  }
  // The euro only holds the place of the real sign.
  const style: Intl.NumberFormatOptions | undefined = isCurrency(unit)
    ? { style: 'currency', currency: 'EUR', currencyDisplay: 'narrowSymbol', minimumFractionDigits: 0 }
    : unit === '%'
      ? { style: 'unit', unit: 'percent' }
      : undefined;
  const text = formatterFor(locale, { signDisplay: 'negative', ...style, ...digits })
    .format(value)
    .replace(/(?<=\d)E(?=[-−\d])/, 'e')
    .replace('€', () => unit)
    // The bundled font has no narrow space.
    .replaceAll('\u202f', '\u00a0');
  return style || !unit ? text : `${text}${/^[%‰°×]/.test(unit) ? '' : ' '}${unit}`;
}

/** Values in full, as `1,234.57`. Without `decimals`: as given if short, else to two decimals, or three digits below 1. */
export function fullNumber(form: NumberForm): Format {
  const { decimals, duration } = form;
  if (duration) return duration;
  return (value) => {
    const size = Math.abs(value);
    if (isExtreme(size) && (size > 1 || decimals === undefined)) {
      return written(value, form, { ...significant(3), notation: 'scientific' });
    }
    if (decimals !== undefined) return written(value, form, fixed(decimals));
    const short = Number(value.toPrecision(6));
    const rounded = Number(size < 1 ? value.toPrecision(3) : value.toFixed(2));
    // An uptime of 99.9987 must not read as 100.
    const seemsWhole = size < 1000 && Number.isInteger(rounded);
    if (short === value || seemsWhole) return written(short, form, significant(15));
    return written(value, form, size < 1 ? significant(3) : { maximumFractionDigits: 2 });
  };
}

/** Values to three significant digits, as `1.23M`. */
export function shortNumber(form: NumberForm): Format {
  const full = fullNumber(form);
  return (value) => {
    const size = Math.abs(value);
    const staysFull = form.duration || isExtreme(size) || (form.decimals !== undefined && size < 1000);
    return staysFull ? full(value) : written(value, form, { ...significant(3), notation: 'compact' });
  };
}

/** One notation for all the ticks of an axis, with the digits that it takes to tell them apart, and at least `least`. */
export function tickFormat(ticks: readonly number[], form: NumberForm, least = 0): Format {
  if (form.duration) return form.duration;
  const size = Math.max(...ticks.map(Math.abs));
  const step = Math.abs((ticks[1] ?? 0) - (ticks[0] ?? 0));
  const notation = isExtreme(size) ? 'scientific' : size >= 1e5 && step >= size / 1000 ? 'compact' : 'standard';
  const places = Math.max(least, isCurrency(form.unit) && !ticks.every(Number.isInteger) ? 2 : 0);
  const isPadded =
    notation === 'standard' && places > 0 && ticks.every((tick) => Number(tick.toFixed(places)) === tick);
  if (isPadded) return (value) => written(value, form, fixed(places));
  return (value) => written(value, form, { ...significant(15), notation: value === 0 ? 'standard' : notation });
}

/** With the minus sign of print. */
export function typeset(format: Format): Format {
  return (value) => format(value).replace(/^-/, '−');
}

/** A share of a whole as a percentage, which never rounds to nothing or to everything. */
function percentage(share: number, locale: string | undefined): string {
  const percent = (value: number) => written(value, { unit: '%', locale }, { maximumFractionDigits: 1 });
  if (share > 0 && share < 0.001) return `<${percent(0.1)}`;
  if (share < 1 && share > 0.999) return `>${percent(99.9)}`;
  return percent(share * 100);
}

/** What is said of each slice of a pie: `45 (37.5%)`, or only `45%` where the values are already its shares. */
export function sliceNotes(values: readonly (number | null)[], form: NumberForm): string[] {
  const total = values.reduce((sum: number, value) => sum + (value ?? 0), 0);
  const format = total >= 1e9 ? shortNumber(form) : fullNumber(form);
  const areShares = form.unit === '%' && Math.abs(total - 100) <= 1;
  return values.map((value) => {
    if (value === null) return 'no value';
    return areShares ? format(value) : `${format(value)} (${percentage(value / total, form.locale)})`;
  });
}
