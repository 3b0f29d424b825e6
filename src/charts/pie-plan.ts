// Lays out a pie. Each slice is named beside it, so that nobody has to match colours with a legend.
import type { ArcElement, Plugin } from 'chart.js';
import { sliceNotes } from './format.js';
import { LEADING, type Plan, type Sheet } from './sheet.js';
import { largest, wrap } from './wrap.js';

interface Slice {
  index: number;
  /** Of its middle, in radians clockwise from twelve o'clock. */
  angle: number;
  name: string[];
  /** Its value and share, where they have lines of their own. */
  note: string[];
  height: number;
}

/** A slice's label: its side of the pie, and the offset of its middle below the centre. */
interface Callout extends Slice {
  side: 1 | -1;
  y: number;
  /** How far other labels have pushed it from its slice. */
  shift: number;
}

interface Point {
  x: number;
  y: number;
}

const TURN = 2 * Math.PI;

/** Moves the labels of one side apart, each run of touching ones centred on where its members belong. */
function spread(callouts: Callout[], reach: number): Callout[] {
  const runs: { members: Callout[]; height: number; top: number }[] = [];
  for (const callout of callouts.toSorted((a, b) => a.y - b.y)) {
    let members = [callout];
    for (;;) {
      let height = 0;
      let wanted = 0;
      for (const member of members) {
        wanted += (member.y - member.height / 2 - height) / members.length;
        height += member.height;
      }
      const top = Math.max(-reach, Math.min(wanted, reach - height));
      const above = runs.at(-1);
      if (!above || above.top + above.height <= top) {
        runs.push({ members, height, top });
        break;
      }
      members = [...(runs.pop()?.members ?? []), ...members];
    }
  }
  return runs.flatMap(({ members, top }) =>
    members.map((member) => {
      top += member.height;
      const y = top - member.height / 2;
      return { ...member, y, shift: Math.abs(y - member.y) };
    }),
  );
}

function sides(slices: Slice[], rotation: number, radius: number): Callout[][] {
  const callouts = slices.map((slice): Callout => {
    const angle = slice.angle + rotation;
    return {
      ...slice,
      angle,
      side: Math.sin(angle) >= 0 ? 1 : -1,
      y: -Math.cos(angle) * (radius + slice.height / 2),
      shift: 0,
    };
  });
  return [1, -1].map((side) => callouts.filter((callout) => callout.side === side));
}

function slicesOf(sheet: Sheet, size: number, twoLines: boolean): Slice[] {
  const values = sheet.data.series[0]?.values.map((value) => value ?? 0) ?? [];
  const total = values.reduce((sum, value) => sum + value);
  const notes = sheet.options.showValues === false ? [] : sliceNotes(sheet.data);
  const lines = (text: string) => wrap(text, sheet.inner * 0.25, sheet.measure(size));
  let before = 0;
  return sheet.data.labels.map((label, index) => {
    const [value = 0, text] = [values[index], notes[index]];
    before += value;
    const name = lines(text && !twoLines ? `${label}: ${text}` : label);
    const note = text && twoLines ? lines(text) : [];
    const height = (name.length + note.length) * size * LEADING + size * (twoLines ? 0.4 : 0.2);
    return { index, angle: ((before - value / 2) / total) * TURN, name, note, height };
  });
}

/** The labels in one style: the pie that they leave room for, turned if that unravels them, and their height. */
function layOut(sheet: Sheet, size: number, twoLines: boolean) {
  const slices = slicesOf(sheet, size, twoLines);
  const textWidth = largest(slices, ({ name, note }) => largest([...name, ...note], sheet.measure(size)));
  const room = sheet.height - sheet.overhead;
  const gap = slices.length > 12 ? Math.min(sheet.inner / 9, slices.length * 2.5) : sheet.size * 1.8;
  const widest = sheet.inner / 2 - textWidth - gap;
  if (widest < sheet.size) return undefined;
  const rim = sheet.size * (twoLines ? 3.5 : 2.5);
  const radius = Math.min(widest, Math.max(sheet.size * 2, room / 2 - rim));
  const turns = Array.from({ length: 24 }, (_, step) => {
    const rotation = (step * TURN) / 24;
    const both = sides(slices, rotation, radius + sheet.size);
    const columns = both.map((side) => side.reduce((sum, { height }) => sum + height, 0));
    const height = Math.max(room, 2 * (radius + rim) - 0.01, ...columns);
    const callouts = both.flatMap((side) => spread(side, height / 2));
    return { size, radius, gap, rotation, callouts, height, shift: largest(callouts, ({ shift }) => shift) };
  });
  // A pie starts at twelve o'clock, unless its thin slices then crowd the top, where there is least room for them.
  const [upright] = turns;
  if (upright && upright.shift <= size * 1.5 && upright.height <= room) return upright;
  return turns.reduce((best, turn) => (turn.shift + turn.height < best.shift + best.height ? turn : best));
}

type Layout = NonNullable<ReturnType<typeof layOut>>;

/** How near the line between two points comes to the centre of the pie. */
function clearance(from: Point, to: Point): number {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const share = Math.max(0, Math.min(1, -(from.x * dx + from.y * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(from.x + share * dx, from.y + share * dy);
}

function calloutPlugin(sheet: Sheet, { callouts, size, radius, gap, shift }: Layout): Plugin {
  const crowded = shift > size * 1.5;
  /** Labels hug the pie, or stand in two columns once there are too many for that. */
  const distance = ({ y, height }: Callout) => {
    const nearest = Math.max(0, Math.abs(y) - height / 2);
    return crowded ? radius + gap : size * 0.3 + Math.sqrt(Math.max(0, (radius + size) ** 2 - nearest ** 2));
  };
  return {
    id: 'legwork-callouts',
    beforeDatasetsDraw(chart) {
      const { ctx } = chart;
      const { x, y } = chart.getDatasetMeta(0).data[0] as ArcElement;
      Object.assign(ctx, { font: sheet.cssFont(size), textBaseline: 'middle', lineWidth: 1 });
      for (const callout of callouts) {
        const { angle, side, name, note, index } = callout;
        const edge = x + side * distance(callout);
        const along = (out: number) => ({ x: Math.sin(angle) * out, y: -Math.cos(angle) * out });
        const elbow = along(radius + size / 2);
        const end = { x: edge - x - side * size * (crowded ? 0.7 : 0.33), y: callout.y };
        Object.assign(ctx, { strokeStyle: sheet.color(index), fillStyle: sheet.color(index) });
        if (crowded) ctx.fillRect(x + end.x - size * 0.3, y + end.y - size * 0.3, size * 0.6, size * 0.6);
        // A line that passed behind the pie would seem to come from another slice; the swatch must do instead.
        if (clearance(elbow, end) >= radius) {
          ctx.beginPath();
          for (const point of [along(radius - 2), elbow, end]) ctx.lineTo(x + point.x, y + point.y);
          ctx.stroke();
        }
        ctx.textAlign = side > 0 ? 'left' : 'right';
        for (const [line, text] of [...name, ...note].entries()) {
          ctx.fillStyle = line < name.length ? sheet.theme.ink : sheet.theme.quiet;
          ctx.fillText(text, edge, y + callout.y + (line - (name.length + note.length - 1) / 2) * size * LEADING);
        }
      }
    },
  };
}

function bestLayout(sheet: Sheet): Layout {
  // Refuses a hopeless number of slices before any work is spent on them.
  sheet.checkHeight(sheet.data.labels.length * sheet.size);
  const styles = sheet.sizes(sheet.options.height === undefined ? sheet.size - 2 : undefined);
  const room = sheet.height - sheet.overhead;
  const roomy = layOut(sheet, sheet.size, true);
  if (roomy && roomy.height <= room && roomy.shift <= sheet.size * 3) return roomy;
  let best = roomy;
  for (const size of styles) {
    const layout = layOut(sheet, size, false);
    if (layout && layout.height <= room) return layout;
    if (layout && (!best || layout.height < best.height)) best = layout;
  }
  if (!best) throw sheet.tooNarrow();
  return best;
}

export function planPie(sheet: Sheet): Plan {
  const layout = bestLayout(sheet);
  const values = sheet.data.series[0]?.values ?? [];
  const sizes = values.flatMap((value) => value || []);
  const pie = {
    radius: layout.radius,
    rotation: (layout.rotation / TURN) * 360,
    borderColor: sheet.theme.background,
    // A border would hide a sliver, and would be a crack in a pie of one slice.
    borderWidth: sizes.length > 1 && Math.min(...sizes) > Math.max(...sizes) / 50 ? 1 : 0,
  };
  return sheet.plan({
    height: sheet.grownTo(sheet.overhead + layout.height),
    datasets: [{ data: [...values], backgroundColor: values.map((_, index) => sheet.color(index)) }],
    options: { datasets: { pie } },
    plugins: [calloutPlugin(sheet, layout)],
    overrides: sheet.options.chartjs,
  });
}
