export type Format = (value: number) => string;

/** Makes its formatter on first use. The locale is fixed, so that a report reads the same on every machine. */
function formatter(options: Intl.NumberFormatOptions): Format {
  let format: Intl.NumberFormat | undefined;
  return (value) => {
    format ??= new Intl.NumberFormat('en-US', options);
    return format.format(value === 0 ? 0 : value).replace('E', 'e');
  };
}

const inEachNotation = (maximumSignificantDigits: number) => ({
  standard: formatter({ maximumSignificantDigits }),
  compact: formatter({ maximumSignificantDigits, notation: 'compact' }),
  scientific: formatter({ maximumSignificantDigits, notation: 'scientific' }),
});
const ROUNDED = inEachNotation(3);
const EXACT = inEachNotation(15);
const twoDecimals = formatter({ maximumFractionDigits: 2 });
const percent = formatter({ style: 'percent', maximumFractionDigits: 1 });

const isExtreme = (size: number) => size >= 1e15 || (size > 0 && size < 1e-5);

/** A value in full, as `1,234.57`: as given if it is short, else to two decimals, or three digits below 1. */
export const fullNumber: Format = (value) => {
  const size = Math.abs(value);
  if (isExtreme(size)) return ROUNDED.scientific(value);
  const short = Number(value.toPrecision(6));
  const rounded = size < 1 ? ROUNDED.standard(value) : twoDecimals(value);
  // An uptime of 99.9987 must not read as 100.
  const seemsWhole = size < 1000 && !rounded.includes('.');
  return short === value || seemsWhole ? EXACT.standard(short) : rounded;
};

/** A value to three significant digits, as `1.23M`. */
export const shortNumber: Format = (value) => (isExtreme(Math.abs(value)) ? fullNumber(value) : ROUNDED.compact(value));

/** One notation for all the ticks of an axis, with the digits that it takes to tell them apart. */
export function tickFormat(ticks: readonly number[]): Format {
  const size = Math.max(...ticks.map(Math.abs));
  const step = Math.abs((ticks[1] ?? 0) - (ticks[0] ?? 0));
  const notation = isExtreme(size) ? 'scientific' : size >= 1e5 && step >= size / 1000 ? 'compact' : 'standard';
  return (value) => (value === 0 ? '0' : EXACT[notation](value));
}

/** A share of a whole as a percentage, which never rounds to nothing or to everything. */
function percentage(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  if (share < 1 && share > 0.999) return '>99.9%';
  return percent(share);
}

const BYTE_PREFIXES: Record<string, string> = { K: 'k', B: 'G' };

/** Adds a unit where custom puts it: `-$5.50`, `45%`, `12 ms`, `1.2 GB`. */
export function withUnit(format: Format, unit: string): Format {
  if (!unit) return format;
  if (unit === 'B')
    return (value) => format(value).replace(/[KMBT]?$/, (suffix) => ` ${BYTE_PREFIXES[suffix] ?? suffix}B`);
  if (/^[A-Z]{0,2}\p{Sc}$/u.test(unit)) {
    return (value) =>
      format(value)
        .replace(/^-?/, (sign) => sign + unit)
        .replace(/\.\d$/, '$&0');
  }
  return (value) => `${format(value)}${/^[%‰°×]/.test(unit) ? '' : ' '}${unit}`;
}

/** As `withUnit`, with the minus sign of print. */
export function typeset(format: Format, unit: string): Format {
  const plain = withUnit(format, unit);
  return (value) => plain(value).replace(/^-/, '−');
}

/** What is said of each slice of a pie: `45 (37.5%)`, or only `45%` where the values are already its shares. */
export function sliceNotes(values: readonly (number | null)[], unit: string): string[] {
  const total = values.reduce((sum: number, value) => sum + (value ?? 0), 0);
  const format = withUnit(total >= 1e9 ? shortNumber : fullNumber, unit);
  const areShares = unit === '%' && Math.abs(total - 100) <= 1;
  return values.map((value) => {
    if (value === null) return 'no value';
    return areShares ? format(value) : `${format(value)} (${percentage(value / total)})`;
  });
}
