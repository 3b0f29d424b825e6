export interface Theme {
  background: string;
  /** Titles and values. */
  ink: string;
  /** Labels of the categories and of the legend. */
  text: string;
  /** Ticks, axis titles and the subtitle. */
  quiet: string;
  grid: string;
  baseline: string;
  palette: readonly string[];
}

// The hues are Okabe and Ito's, which stay apart under the common forms of colour blindness. Each theme leads with the
// blue that stands out from its background, and has a grey in place of their black.
export const THEMES = {
  light: {
    background: '#ffffff',
    ink: '#1b1f24',
    text: '#32383f',
    quiet: '#5f6873',
    grid: '#e6e8eb',
    baseline: '#868e98',
    palette: ['#0072b2', '#e69f00', '#009e73', '#cc79a7', '#56b4e9', '#d55e00', '#f0e442', '#4a4a4a'],
  },
  dark: {
    background: '#16191d',
    ink: '#f2f4f6',
    text: '#d9dde2',
    quiet: '#a0a8b3',
    grid: '#2d3239',
    baseline: '#78818c',
    palette: ['#56b4e9', '#e69f00', '#009e73', '#cc79a7', '#0072b2', '#d55e00', '#f0e442', '#e0e0e0'],
  },
} satisfies Record<string, Theme>;

function blend(hex: string, toward: number, share: number): string {
  const channel = (pair: string) => Math.round(Number.parseInt(pair, 16) * (1 - share) + toward * share);
  return hex.replace(/\w\w/g, (pair) => channel(pair).toString(16).padStart(2, '0'));
}

/** A palette followed by its tints and its shades, for charts with more series than it has hues. */
export function extended(palette: readonly string[]): string[] {
  return [...palette, ...palette.map((hex) => blend(hex, 255, 0.55)), ...palette.map((hex) => blend(hex, 0, 0.42))];
}

/** Black or white, whichever reads better on this colour, by WCAG's relative luminance. */
export function inkOn({ r, g, b }: { r: number; g: number; b: number }): string {
  const linear = (channel: number) => ((channel / 255 + 0.055) / 1.055) ** 2.4;
  return 0.2126 * linear(r) + 0.7152 * linear(g) + 0.0722 * linear(b) > 0.19 ? '#000000' : '#ffffff';
}
