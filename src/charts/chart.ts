import { extname } from 'node:path';
import {
  countOption,
  LegworkError,
  type OptionNames,
  pickOptions,
  replaceFile,
  warn,
  warnOfUnknownOptions,
} from '../core/index.js';
import type { Context } from '../drawing/index.js';
import type { ChartSpec } from './data/dataset.js';
import { type ChartData, toDataset } from './data/read.js';
import { letOthersRun } from './libraries.js';
import { CHART_OPTIONS, type ChartKind, type ChartOptions, checkOptions, shown } from './options.js';
import { drawOnContext } from './render/on-context.js';
import { drawPng } from './render/png.js';
import { drawSvg } from './render/svg.js';
import { chartText } from './render/text.js';

/** What may differ from a chart's own options for one picture of it. */
export type ChartDrawOptions = Pick<ChartOptions, 'width' | 'height' | 'scale' | 'onWarning'>;

const DRAW_OPTIONS: OptionNames<ChartDrawOptions> = { width: true, height: true, scale: true, onWarning: true };
const NARROWEST_TEXT = 20;
const WIDEST_TEXT = 1000;

/**
 * A chart that is ready to be drawn, as `barChart`, `lineChart` and `pieChart` return it. Its data is already checked.
 * @example await barChart({ Perl: 45, Tcl: 10 }).save('chart.png')
 */
export class Chart {
  /** `bar`, `line` or `pie`. */
  readonly kind: ChartKind;
  /** The `title` that it was given. */
  readonly title: string | undefined;
  readonly #spec: ChartSpec;

  constructor(kind: ChartKind, data: ChartData, options: ChartOptions = {}) {
    checkOptions(kind, options);
    warnOfUnknownOptions('new Chart', options, CHART_OPTIONS);
    const said = new Set<string>();
    const warnOnce = (message: string) => {
      if (!said.has(message)) (options.onWarning ?? warn)(message);
      said.add(message);
    };
    this.kind = kind;
    this.title = options.title;
    const scaleType = (options.chartjs?.scales as { x?: { type?: unknown } } | undefined)?.x?.type;
    const timeAxis = options.timeAxis ?? scaleType !== 'category';
    const dataset = toDataset(kind, data, { ...options, timeAxis }, warnOnce);
    const stacked = options.stacked ?? (options.percent && dataset.series.length > 1);
    this.#spec = { kind, data: dataset, options: { ...options, stacked }, warn: warnOnce };
  }

  /** The picture as the bytes of a PNG file, at the chart's own size unless another is given. */
  async png(options: ChartDrawOptions = {}): Promise<Buffer> {
    await letOthersRun();
    return drawPng(this.#specWith('chart.png', options));
  }

  /** The picture as an SVG document, at the chart's own size unless another is given. */
  async svg(options: ChartDrawOptions = {}): Promise<string> {
    await letOthersRun();
    return drawSvg(this.#specWith('chart.svg', options));
  }

  /** Draws at the origin of a 2D context of `@napi-rs/canvas`, such as a PDF's page, and returns the size that it took. */
  async drawOn(
    context: object,
    options: Omit<ChartDrawOptions, 'scale'> = {},
  ): Promise<{ width: number; height: number }> {
    if (typeof (context as Partial<Context> | null)?.fillText !== 'function') {
      throw new LegworkError('BAD_INPUT', `Draw a chart on what getContext('2d') returns, not on ${shown(context)}`);
    }
    await letOthersRun();
    return drawOnContext(this.#specWith('chart.drawOn', options), context as Context);
  }

  /** Writes the picture atomically, as the PNG or SVG that the file's name or `format` asks for. */
  async save(file: string, options: { format?: 'png' | 'svg' | undefined } = {}): Promise<void> {
    warnOfUnknownOptions('chart.save', options, { format: true }, this.#spec.warn);
    if (typeof file !== 'string' || file === '') {
      throw new LegworkError('BAD_INPUT', `Name the file to save the chart in, not ${shown(file)}`);
    }
    const format = options.format ?? (extname(file).slice(1).toLowerCase() || 'png');
    if (format !== 'png' && format !== 'svg') {
      throw new LegworkError('BAD_INPUT', `Cannot save a chart as ${shown(format)}; end ${file} in .png or .svg`);
    }
    // A picture can be drawn again, so it is not worth a flush to disk that takes longer than drawing it.
    await replaceFile(file, await this[format](), { durable: false });
  }

  /** The data as bars of text, in at most `width` columns (80 by default), with no final line end. */
  text(options: { width?: number | undefined } = {}): string {
    warnOfUnknownOptions('chart.text', options, { width: true }, this.#spec.warn);
    const width = countOption('width', options.width, 80);
    return chartText(this.#spec, Math.min(WIDEST_TEXT, Math.max(NARROWEST_TEXT, width)));
  }

  toString(): string {
    return this.text();
  }

  [Symbol.for('nodejs.util.inspect.custom')](): string {
    return this.text({ width: process.stdout.columns || undefined });
  }

  #specWith(call: string, changes: ChartDrawOptions): ChartSpec {
    const { kind, options: own } = this.#spec;
    warnOfUnknownOptions(call, changes, DRAW_OPTIONS, this.#spec.warn);
    const { width = own.width, height = own.height, scale = own.scale, onWarning = this.#spec.warn } = changes ?? {};
    const options = { ...own, width, height, scale, onWarning };
    checkOptions(kind, options);
    return { ...this.#spec, options, warn: onWarning };
  }
}

/** Warns of unknown options under the name of the call that was made, which the constructor cannot know. */
function chartOf(kind: ChartKind, data: ChartData, options: ChartOptions = {}): Chart {
  checkOptions(kind, options);
  warnOfUnknownOptions(`${kind}Chart`, options, CHART_OPTIONS);
  return new Chart(kind, data, pickOptions(options, CHART_OPTIONS));
}

/**
 * A bar chart: upright or horizontal, with several series grouped or `stacked`. Dates get a time axis.
 * @example await barChart({ Perl: 45, Tcl: 10, JS: 20, VB: 25 }, { title: 'Which language?' }).save('chart.png')
 */
export function barChart(data: ChartData, options?: ChartOptions): Chart {
  return chartOf('bar', data, options);
}

/**
 * A line chart. Dates and numbers stand to scale, and other labels are evenly spaced. A gap breaks the line.
 * @example await lineChart({ Mon: 120, Tue: 95, Wed: 143 }, { unit: 'ms' }).save('latency.png')
 */
export function lineChart(data: ChartData, options?: ChartOptions): Chart {
  return chartOf('line', data, options);
}

/**
 * A pie chart of one series, with each slice's name, value and share beside it.
 * @example await pieChart({ Delivered: 912, Deferred: 61, Bounced: 27 }).save('mail.png')
 */
export function pieChart(data: ChartData, options?: ChartOptions): Chart {
  return chartOf('pie', data, options);
}
