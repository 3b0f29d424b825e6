import type {
  ChartConfiguration,
  ChartDataset,
  Chart as ChartJs,
  ChartOptions as ChartJsOptions,
  LayoutItem,
  Plugin,
  Scale,
} from 'chart.js';
import { LegworkError, largest, type Measure, plural, type Warn, wrap } from '../../core/index.js';
import { type Context, fontFamily } from '../../drawing/index.js';
import type { ChartSpec, Dataset } from '../data/dataset.js';
import type { ChartLibrary } from '../libraries.js';
import { type ChartKind, type ChartOptions, DEFAULT_HEIGHT, DEFAULT_WIDTH, shown, tallest } from '../options.js';
import { tidyText } from '../wording/tidy-text.js';
import { extended, inkOn, THEMES, type Theme } from './theme.js';

/** A line of text takes this many times its font's size. */
export const LEADING = 1.3;
export const SMALLEST_TYPE = 9;
const LEGEND_GAP = 10;

/** A chart laid out: the height that it needs, and what to tell chart.js. */
export interface ChartPlan {
  height: number;
  config: ChartConfiguration;
}

/** The parts of a chart.js configuration that differ between kinds of chart. */
interface PlanParts {
  height: number;
  /** Where each row stands, on an axis of numbers. */
  positions?: number[] | undefined;
  datasets: ChartDataset[];
  options: ChartJsOptions;
  plugins: Plugin[];
  /** The caller's own chart.js options. */
  overrides: ChartOptions['chartjs'];
}

function typeSize(width: number, height: number): number {
  if (width < 260 || height < 180) return 10;
  if (width < 500 || height < 280) return 12;
  return Math.round(Math.min(40, Math.max(13, Math.min(width / 70, height / 40))));
}

/** What every kind of chart is drawn on: margins, type, colours, titles and legend. */
export class ChartLayout {
  readonly data: Dataset;
  readonly options: ChartOptions;
  readonly warn: Warn;
  readonly theme: Theme;
  readonly colors: readonly string[];
  /** The size of ordinary text, which follows the size of the picture. */
  readonly fontSize: number;
  readonly margin: number;
  /** The width between the margins. */
  readonly innerWidth: number;
  /** The height that was asked for, or the default. */
  readonly height: number;
  /** The height taken by margins, titles and legend. */
  readonly overhead: number;
  readonly kind: ChartKind;
  readonly #context: Context;
  readonly #library: ChartLibrary;
  readonly #family: string;
  readonly #headings;
  readonly #legend: string[][];
  /** Between the headings or the legend and the plot. */
  readonly #gap: number;
  readonly #widths = new Map<string, Map<string, number>>();

  constructor({ kind, data, options, warn }: ChartSpec, context: Context, library: ChartLibrary) {
    const { width = DEFAULT_WIDTH, height = DEFAULT_HEIGHT } = options;
    this.kind = kind;
    this.data = data;
    this.options = options;
    this.warn = warn;
    this.#context = context;
    this.#library = library;
    this.#family = fontFamily(options.font);
    this.theme = THEMES[options.theme ?? 'light'];
    this.colors = options.colors?.map((color) => this.#checked(color)) ?? extended(this.theme.palette);
    this.fontSize = typeSize(width, height);
    this.margin = Math.round(Math.min(this.fontSize * 1.5, width / 25, height / 20));
    this.innerWidth = width - 2 * this.margin;
    this.height = height;
    this.#headings = {
      title: this.#heading(options.title, Math.round(this.fontSize * 1.4), 500, this.theme.ink),
      subtitle: this.#heading(options.subtitle, this.fontSize, 400, this.theme.quiet),
    };
    const room = this.innerWidth - 2 * LEGEND_GAP - 1.5 * this.fontSize;
    this.#legend = data.series.map(({ name }) => wrap(name, room, this.measure(this.fontSize)));
    const headings = Object.values(this.#headings).map(
      ({ text, font, padding }) => text.length * font.size * LEADING + (text.length > 0 ? padding.bottom : 0),
    );
    const header = headings.reduce((sum, each) => sum + each, this.#legendHeight());
    this.#gap = Math.round(this.fontSize * (header > 0 ? Math.min(1, this.margin / 12) : 0.5));
    this.overhead = 2 * this.margin + header + this.#gap;
  }

  /** A font as chart.js takes it. */
  font(size: number, weight = 400) {
    return { family: this.#family, size, weight, lineHeight: LEADING };
  }

  /** A font as a canvas takes it. */
  cssFont(size: number, weight = 400): string {
    return `${weight} ${size}px ${this.#family}`;
  }

  /** Measures text of one size. Only for planning: it sets the font of a context that may be drawn on later. */
  measure(size: number, weight = 400): Measure {
    const font = this.cssFont(size, weight);
    const widths = this.#widths.get(font) ?? new Map<string, number>();
    this.#widths.set(font, widths);
    return (text) => {
      let width = widths.get(text);
      if (width === undefined) {
        this.#context.font = font;
        width = this.#context.measureText(text).width;
        widths.set(text, width);
      }
      return width;
    };
  }

  /** The sizes to try for text that is short of room, largest first, down to `least`. */
  fontSizes(least = SMALLEST_TYPE): number[] {
    return Array.from({ length: Math.max(0, this.fontSize - least) + 1 }, (_, step) => this.fontSize - step);
  }

  color(index: number): string {
    return this.colors[index % this.colors.length] ?? this.theme.ink;
  }

  /** The colour for text that stands on `color(index)`. */
  inkOn(index: number): string {
    return inkOn(this.#library.helpers.color(this.color(index)).rgb);
  }

  faded(color: string, opacity: number): string {
    return this.#library.helpers.color(color).alpha(opacity).rgbString() ?? color;
  }

  /** A caller's text in lines of ordinary type. */
  wrapped(text: string, width: number): string[] {
    return wrap(tidyText(text, this.warn), width, this.measure(this.fontSize)).filter(Boolean);
  }

  /** Keeps a strip beside the plot empty. */
  reserve(chart: ChartJs, strip: { position: 'top'; height: number } | { position: 'right'; width: number }): void {
    const isTop = strip.position === 'top';
    const box = {
      ...strip,
      weight: 1,
      fullSize: isTop,
      options: {},
      isHorizontal: () => isTop,
      update() {},
      draw() {},
    };
    this.#library.layouts.addBox(chart, box as unknown as LayoutItem);
  }

  /** Stops chart.js from letting the last label of an axis along the bottom reach into the margin. */
  keepMargin(scale: Scale): void {
    scale.paddingRight += this.margin / 2;
  }

  /** The error for a picture that no height could save. */
  tooNarrow(): LegworkError {
    const width = this.innerWidth + 2 * this.margin;
    return new LegworkError('BAD_INPUT', `This chart does not fit in a width of ${width} pixels; make it wider`);
  }

  /** Throws if the limits allow no picture as tall as this. */
  checkHeight(height: number): void {
    if (height <= tallest(this.options)) return;
    throw new LegworkError(
      'LIMIT',
      `A chart of ${plural(this.data.labels.length, 'label')} would be more than ${tallest(this.options)} pixels ` +
        "tall; chart fewer rows, as tally's --top (the top option) gives, or draw a line chart",
    );
  }

  /** The height to use when `needed` is the least that shows everything. */
  grownTo(needed: number): number {
    const height = Math.ceil(needed - 0.01);
    if (height <= this.height) return this.height;
    this.checkHeight(height);
    if (this.options.height !== undefined) {
      this.warn(`The chart is ${height} pixels tall, not ${this.height}, so that all of its text fits`);
    }
    return height;
  }

  /** Completes a chart.js configuration with what all charts share. */
  plan({ height, positions, datasets, options, plugins, overrides = {} }: PlanParts): ChartPlan {
    const { margin, fontSize: size, theme } = this;
    const box = Math.round(size * 0.85);
    const legend = {
      display: datasets.length > 1,
      align: 'start' as const,
      maxHeight: height,
      labels: { color: theme.text, font: this.font(size), boxWidth: box, boxHeight: box, padding: LEGEND_GAP },
    };
    const config: ChartConfiguration = {
      type: this.kind,
      data: {
        labels: [...(positions ?? this.data.labels)],
        // The legend takes a list of lines, though the type says otherwise.
        datasets: datasets.map((each, index) => ({ ...each, label: oneOrMany(this.#legend[index]) as string })),
      },
      options: {
        ...options,
        color: theme.text,
        font: this.font(size),
        layout: { autoPadding: false, padding: margin },
        plugins: { ...this.#headings, legend },
      },
      plugins: [this.#pagePlugin(), ...plugins, ...(this.options.plugins ?? [])],
    };
    this.#library.helpers.merge(config.options, overrides);
    return { height, config };
  }

  /** Paints the background, parts the headings from the plot, and lines the legend up with the title. */
  #pagePlugin(): Plugin {
    return {
      id: 'legwork-page',
      beforeInit: (chart) => this.reserve(chart, { position: 'top', height: this.#gap }),
      afterLayout({ legend }) {
        if (legend?.isHorizontal() && legend.options.align === 'start') legend.left -= LEGEND_GAP;
      },
      beforeDraw: ({ ctx, width, height }) => {
        ctx.fillStyle = this.theme.background;
        ctx.fillRect(0, 0, width + 1, height + 1);
      },
    };
  }

  #checked(color: string): string {
    if (this.#library.helpers.color(color).valid) return color;
    throw new LegworkError(
      'BAD_INPUT',
      `${shown(color)} is not a colour; write one as #0072b2, rgb(0 114 178) or teal`,
    );
  }

  #heading(given: string | undefined, size: number, weight: number, color: string) {
    const paragraphs = (given?.trim().split(/\r?\n/) ?? []).map((line) => tidyText(line, this.warn)).filter(Boolean);
    const text = paragraphs.flatMap((line) => wrap(line, this.innerWidth, this.measure(size, weight)));
    const padding = { top: 0, bottom: Math.round(this.fontSize * 0.35) };
    return { display: text.length > 0, text, color, align: 'start' as const, font: this.font(size, weight), padding };
  }

  /** At least the height that chart.js will give the legend. */
  #legendHeight(): number {
    if (this.#legend.length < 2) return 0;
    let height = LEGEND_GAP;
    let row = { width: 0, lines: 0 };
    const rowHeight = () => row.lines * this.fontSize * LEADING + LEGEND_GAP;
    for (const lines of this.#legend) {
      const width = largest(lines, this.measure(this.fontSize)) + 1.4 * this.fontSize + LEGEND_GAP;
      if (row.width > 0 && row.width + width + LEGEND_GAP > this.innerWidth) {
        height += rowHeight();
        row = { width: 0, lines: 0 };
      }
      row = { width: row.width + width, lines: Math.max(row.lines, lines.length) };
    }
    return height + rowHeight();
  }
}

function oneOrMany(lines: string[] = []): string | string[] {
  return lines.length > 1 ? lines : (lines[0] ?? '');
}
