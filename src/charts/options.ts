import { LegworkError, type OptionNames, type Warn } from '../core/index.js';

export type ChartKind = 'bar' | 'line' | 'pie';

/** What `createCanvas` must return. The canvases of the packages `canvas` and `@napi-rs/canvas` both do. */
export interface ChartCanvas {
  width: number;
  height: number;
  getContext(kind: '2d'): unknown;
  toBuffer(type: 'image/png'): Uint8Array;
}

/** How a chart looks. Every option may be left out. */
export interface ChartOptions {
  title?: string | undefined;
  /** A smaller line under the title, such as the period or the source. */
  subtitle?: string | undefined;
  /** In pixels before `scale`; 800 by default. */
  width?: number | undefined;
  /** In pixels before `scale`; by default 500, or what the labels need. */
  height?: number | undefined;
  /** Multiplies the pixels and keeps the layout: 2 suits print and dense screens. */
  scale?: number | undefined;
  /** The column, or columns, that name the rows of a table or of records. */
  label?: string | readonly string[] | undefined;
  /** The column, or columns, to draw; each is a series. */
  values?: string | readonly string[] | undefined;
  /** The column, or columns, whose values name the series, in rows of label, series and value. */
  series?: string | readonly string[] | undefined;
  /** `false` draws dates, months, weekdays and a line's numbers evenly spaced, in the order given. */
  timeAxis?: boolean | undefined;
  /** Whether `01/02/2024` has its day first or its month. By default a date such as `13/02/2024` shows it. */
  dates?: 'dmy' | 'mdy' | undefined;
  /** The zone whose clock the time axis shows, such as `Europe/Berlin` or `local`. By default that of the dates, or UTC. */
  timezone?: string | undefined;
  /** `keep` draws a row or series that is the total of the others. By default it is left out, with a warning. */
  totals?: 'keep' | 'drop' | undefined;
  /** Draws shares: several series as stacks of 100%, and one as parts of its total. */
  percent?: boolean | undefined;
  /** Draws a dashed rule at this value. */
  target?: number | undefined;
  /** What the rule is called; `Target` by default. */
  targetLabel?: string | undefined;
  /** The decimal places with which values are written. */
  decimals?: number | undefined;
  /** How numbers and dates are written, such as `de` or `fr-CA`; `en-US` by default. */
  locale?: string | undefined;
  /** Bars lie on their side. By default they do when their labels need it. */
  horizontal?: boolean | undefined;
  /** Series are piled on one another instead of standing side by side. */
  stacked?: boolean | undefined;
  /** The title of the axis that carries the labels, whichever way the chart is turned. */
  labelTitle?: string | undefined;
  /** The title of the axis that carries the values. */
  valueTitle?: string | undefined;
  /** Such as `ms`, `%` or `$`. A currency sign goes before the number. */
  unit?: string | undefined;
  /** Writes each value where it fits. On by default for bars and pies. */
  showValues?: boolean | undefined;
  /** Shows only every so-manyth label on the axis. */
  labelEvery?: number | undefined;
  /** Whether a line's axis starts at zero. By default it does, unless that flattens a long line over time. Bars always do. */
  zero?: boolean | undefined;
  theme?: 'light' | 'dark' | undefined;
  /** CSS colours for the series, or for the slices of a pie. */
  colors?: readonly string[] | undefined;
  /** The family of an installed font, to use before the bundled one. */
  font?: string | undefined;
  /** chart.js's own `options`, merged over Legwork's. */
  chartjs?: Record<string, unknown> | undefined;
  /** chart.js plugins for this chart. */
  plugins?: readonly { id: string; [hook: string]: unknown }[] | undefined;
  /** Makes the canvas for `png()`, such as `createCanvas` of the package `canvas`. */
  createCanvas?: ((width: number, height: number) => ChartCanvas) | undefined;
  /** Told when a row or column is left out, a label is shortened or thinned out, a font lacks a character, or the height had to grow. */
  onWarning?: Warn | undefined;
}

export const DEFAULT_WIDTH = 800;
export const DEFAULT_HEIGHT = 500;
const SMALLEST_SIDE = 60;
const LARGEST_SIDE = 16_384;
/** At four bytes each, 200 MB. */
const MOST_PIXELS = 50_000_000;

/** A value as an error message quotes it. */
export function shown(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(value.length > 40 ? `${value.slice(0, 40)}…` : value);
  if (typeof value === 'function') return 'a function';
  if (typeof value !== 'object' || value === null) return String(value);
  return Array.isArray(value) ? 'a list' : value instanceof Date ? 'a date' : 'an object';
}

type Rule = [expected: string, holds: (value: unknown) => boolean];

const isText = (value: unknown) => typeof value === 'string';
const isTexts = (value: unknown) => Array.isArray(value) && value.length > 0 && value.every(isText);
const isObject = (value: unknown) => typeof value === 'object' && value !== null && !Array.isArray(value);
const between = (value: unknown, least: number, most: number) =>
  typeof value === 'number' && value >= least && value <= most;

function isLocale(value: unknown): boolean {
  try {
    return typeof value === 'string' && Intl.NumberFormat.supportedLocalesOf(value).length > 0;
  } catch {
    return false;
  }
}

const TEXT: Rule = ['text', isText];
const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];
const FUNCTION: Rule = ['a function', (value) => typeof value === 'function'];
const COLUMNS: Rule = ['the name of a column, or a list of names', (value) => isText(value) || isTexts(value)];
const SIDE: Rule = [
  `a whole number of pixels from ${SMALLEST_SIDE} to ${LARGEST_SIDE}`,
  (value) => Number.isInteger(value) && between(value, SMALLEST_SIDE, LARGEST_SIDE),
];

const RULES: Record<keyof ChartOptions, Rule> = {
  title: TEXT,
  subtitle: TEXT,
  width: SIDE,
  height: SIDE,
  scale: ['a number from 0.25 to 8', (value) => between(value, 0.25, 8)],
  label: COLUMNS,
  values: COLUMNS,
  series: COLUMNS,
  timeAxis: FLAG,
  dates: ['"dmy" or "mdy"', (value) => value === 'dmy' || value === 'mdy'],
  timezone: TEXT,
  totals: ['"keep" or "drop"', (value) => value === 'keep' || value === 'drop'],
  percent: FLAG,
  target: ['a number', (value) => between(value, -1e100, 1e100)],
  targetLabel: TEXT,
  decimals: ['a whole number from 0 to 12', (value) => Number.isInteger(value) && between(value, 0, 12)],
  locale: ['a language tag that Node.js knows, such as "de" or "fr-CA"', isLocale],
  horizontal: FLAG,
  stacked: FLAG,
  labelTitle: TEXT,
  valueTitle: TEXT,
  unit: TEXT,
  showValues: FLAG,
  labelEvery: ['a whole number of 1 or more', (value) => Number.isInteger(value) && between(value, 1, Infinity)],
  zero: FLAG,
  theme: ['"light" or "dark"', (value) => value === 'light' || value === 'dark'],
  colors: ['a list of CSS colours', isTexts],
  font: ['the name of one font family', (value) => typeof value === 'string' && /^[^"\\\p{Cc}]+$/u.test(value)],
  chartjs: ["an object of chart.js's options", isObject],
  plugins: ['a list of chart.js plugins', (value) => Array.isArray(value) && value.every(isObject)],
  createCanvas: FUNCTION,
  onWarning: FUNCTION,
};

export const CHART_OPTIONS = Object.fromEntries(
  Object.keys(RULES).map((name) => [name, true]),
) as OptionNames<ChartOptions>;

/** The tallest picture, before scaling, that the limits allow at this width and scale. */
export function tallest({ width = DEFAULT_WIDTH, scale = 1 }: ChartOptions): number {
  return Math.floor(Math.min(LARGEST_SIDE / Math.max(1, scale), MOST_PIXELS / (width * scale * scale)));
}

/** Refuses options that no picture could honour. */
export function checkOptions(kind: ChartKind, options: ChartOptions): void {
  const refuse = (message: string) => new LegworkError('BAD_INPUT', message);
  if (!isObject(options)) throw refuse(`A chart's options must be an object, not ${shown(options)}`);
  for (const [name, [expected, holds]] of Object.entries(RULES)) {
    const value = options[name as keyof ChartOptions];
    if (value !== undefined && !holds(value)) throw refuse(`${name} must be ${expected}, not ${shown(value)}`);
  }
  if (kind !== 'bar' && options.horizontal) throw refuse(`A ${kind} chart cannot be horizontal; bars can`);
  if (kind === 'pie' && options.stacked) throw refuse('A pie chart cannot be stacked; bars and lines can');
  if (kind === 'pie' && options.target !== undefined) throw refuse('A pie chart has no axis for a target; draw bars');
  if (kind === 'bar' && options.zero === false) {
    throw refuse('Bars start at zero, so that their lengths compare; a line chart can start near its data');
  }
  const { width = DEFAULT_WIDTH, height = DEFAULT_HEIGHT, scale = 1 } = options;
  if (width * scale > LARGEST_SIDE || height > tallest(options)) {
    throw new LegworkError(
      'LIMIT',
      `A picture of ${Math.round(width * scale)} by ${Math.round(height * scale)} pixels is too large: ` +
        `the most is ${LARGEST_SIDE} a side and ${MOST_PIXELS / 1e6} million in all`,
    );
  }
}
