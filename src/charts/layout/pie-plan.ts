// Lays out a pie. Each slice is named beside it, so that nobody has to match colours with a legend.
import type { ArcElement, Plugin } from 'chart.js';
import { largest, wrap } from '../../core/index.js';
import { sliceNotes } from '../wording/numbers.js';
import { type ChartLayout, type ChartPlan, LEADING } from './chart-layout.js';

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

function slicesOf(layout: ChartLayout, size: number, twoLines: boolean): Slice[] {
  const values = layout.data.series[0]?.values.map((value) => value ?? 0) ?? [];
  const total = values.reduce((sum, value) => sum + value);
  const notes =
    layout.options.showValues === false ? [] : sliceNotes(layout.data.series[0]?.values ?? [], layout.data.form);
  const lines = (text: string) => wrap(text, layout.innerWidth * 0.25, layout.measure(size));
  let before = 0;
  return layout.data.labels.map((label, index) => {
    const [value = 0, text] = [values[index], notes[index]];
    before += value;
    const name = lines(text && !twoLines ? `${label}: ${text}` : label);
    const note = text && twoLines ? lines(text) : [];
    const height = (name.length + note.length) * size * LEADING + size * (twoLines ? 0.4 : 0.2);
    return { index, angle: ((before - value / 2) / total) * TURN, name, note, height };
  });
}

/** The labels in one style: the pie that they leave room for, turned if that unravels them, and their height. */
function shapeFor(layout: ChartLayout, size: number, twoLines: boolean) {
  const slices = slicesOf(layout, size, twoLines);
  const textWidth = largest(slices, ({ name, note }) => largest([...name, ...note], layout.measure(size)));
  const room = layout.height - layout.overhead;
  const gap = slices.length > 12 ? Math.min(layout.innerWidth / 9, slices.length * 2.5) : layout.fontSize * 1.8;
  const widest = layout.innerWidth / 2 - textWidth - gap;
  if (widest < layout.fontSize) return undefined;
  const rim = layout.fontSize * (twoLines ? 3.5 : 2.5);
  const radius = Math.min(widest, Math.max(layout.fontSize * 2, room / 2 - rim));
  const turns = Array.from({ length: 24 }, (_, step) => {
    const rotation = (step * TURN) / 24;
    const both = sides(slices, rotation, radius + layout.fontSize);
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

type PieShape = NonNullable<ReturnType<typeof shapeFor>>;

/** How near the line between two points comes to the centre of the pie. */
function clearance(from: Point, to: Point): number {
  const [dx, dy] = [to.x - from.x, to.y - from.y];
  const share = Math.max(0, Math.min(1, -(from.x * dx + from.y * dy) / (dx * dx + dy * dy || 1)));
  return Math.hypot(from.x + share * dx, from.y + share * dy);
}

function calloutPlugin(layout: ChartLayout, { callouts, size, radius, gap, shift }: PieShape): Plugin {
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
      Object.assign(ctx, { font: layout.cssFont(size), textBaseline: 'middle', lineWidth: 1 });
      for (const callout of callouts) {
        const { angle, side, name, note, index } = callout;
        const edge = x + side * distance(callout);
        const along = (out: number) => ({ x: Math.sin(angle) * out, y: -Math.cos(angle) * out });
        const elbow = along(radius + size / 2);
        const end = { x: edge - x - side * size * (crowded ? 0.7 : 0.33), y: callout.y };
        Object.assign(ctx, { strokeStyle: layout.color(index), fillStyle: layout.color(index) });
        if (crowded) ctx.fillRect(x + end.x - size * 0.3, y + end.y - size * 0.3, size * 0.6, size * 0.6);
        // A line that passed behind the pie would seem to come from another slice; the swatch must do instead.
        if (clearance(elbow, end) >= radius) {
          ctx.beginPath();
          for (const point of [along(radius - 2), elbow, end]) ctx.lineTo(x + point.x, y + point.y);
          ctx.stroke();
        }
        ctx.textAlign = side > 0 ? 'left' : 'right';
        for (const [line, text] of [...name, ...note].entries()) {
          ctx.fillStyle = line < name.length ? layout.theme.ink : layout.theme.quiet;
          ctx.fillText(text, edge, y + callout.y + (line - (name.length + note.length - 1) / 2) * size * LEADING);
        }
      }
    },
  };
}

function bestShape(layout: ChartLayout): PieShape {
  // Refuses a hopeless number of slices before any work is spent on them.
  layout.checkHeight(layout.data.labels.length * layout.fontSize);
  const styles = layout.fontSizes(layout.options.height === undefined ? layout.fontSize - 2 : undefined);
  const room = layout.height - layout.overhead;
  const roomy = shapeFor(layout, layout.fontSize, true);
  if (roomy && roomy.height <= room && roomy.shift <= layout.fontSize * 3) return roomy;
  let best = roomy;
  for (const size of styles) {
    const shape = shapeFor(layout, size, false);
    if (shape && shape.height <= room) return shape;
    if (shape && (!best || shape.height < best.height)) best = shape;
  }
  if (!best) throw layout.tooNarrow();
  return best;
}

export function planPie(layout: ChartLayout): ChartPlan {
  const shape = bestShape(layout);
  const values = layout.data.series[0]?.values ?? [];
  const sizes = values.flatMap((value) => value || []);
  const pie = {
    radius: shape.radius,
    rotation: (shape.rotation / TURN) * 360,
    borderColor: layout.theme.background,
    // A border would hide a sliver, and would be a crack in a pie of one slice.
    borderWidth: sizes.length > 1 && Math.min(...sizes) > Math.max(...sizes) / 50 ? 1 : 0,
  };
  return layout.plan({
    height: layout.grownTo(layout.overhead + shape.height),
    datasets: [{ data: [...values], backgroundColor: values.map((_, index) => layout.color(index)) }],
    options: { datasets: { pie } },
    plugins: [calloutPlugin(layout, shape)],
    overrides: layout.options.chartjs,
  });
}
