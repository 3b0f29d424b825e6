// The dashed rule at a chart's target. Its label stands outside the plot, where no bar or line can cross it.
import type { Plugin } from 'chart.js';
import { largest } from '../../core/index.js';
import { fullNumber, type NumberForm, typeset } from '../wording/numbers.js';
import { type ChartLayout, LEADING } from './chart-layout.js';

const GAP = 6;

export interface TargetLine {
  /** What its label takes from the plot: width beside upright bars, and height above horizontal ones. */
  width: number;
  height: number;
  plugins(horizontal: boolean): Plugin[];
}

export function targetLine(layout: ChartLayout, form: NumberForm): TargetLine {
  const { options, fontSize, theme } = layout;
  const { target, targetLabel = 'Target' } = options;
  if (target === undefined) return { width: 0, height: 0, plugins: () => [] };
  // A target of 99.95 is not rounded with the values.
  const isKept = Number(target.toFixed(form.decimals ?? 0)) === target && options.decimals !== undefined;
  const number = typeset(fullNumber(isKept ? form : { ...form, decimals: undefined }))(target);
  const name = layout.wrapped(targetLabel, layout.innerWidth / 5);
  const measure = layout.measure(fontSize);
  const [column, line] = [[...name, number], [...name, number].join(' ')];
  const lineWidth = measure(line);
  const [width, height] = [largest(column, measure) + GAP, fontSize * LEADING + GAP / 2];

  const pluginFor = (horizontal: boolean): Plugin => ({
    id: 'legwork-target',
    beforeInit: (chart) =>
      layout.reserve(chart, horizontal ? { position: 'top', height } : { position: 'right', width }),
    afterDatasetsDraw({ ctx, scales, chartArea: { left, right, top, bottom }, width: whole }) {
      const at = Math.floor(scales[horizontal ? 'x' : 'y']?.getPixelForValue(target) ?? 0) + 0.5;
      ctx.save();
      Object.assign(ctx, { strokeStyle: theme.ink, fillStyle: theme.ink, lineWidth: Math.max(1, fontSize / 11) });
      Object.assign(ctx, { font: layout.cssFont(fontSize), textAlign: 'left', textBaseline: 'middle' });
      ctx.setLineDash([fontSize / 2, fontSize / 3]);
      ctx.beginPath();
      ctx.moveTo(horizontal ? at : left, horizontal ? top : at);
      ctx.lineTo(horizontal ? at : right, horizontal ? bottom : at);
      ctx.stroke();
      if (horizontal) {
        const x = Math.max(0, Math.min(at - lineWidth / 2, whole - layout.margin - lineWidth));
        ctx.fillText(line, x, top - height / 2);
      } else {
        const reach = ((column.length - 1) / 2) * fontSize * LEADING;
        const first = Math.max(top, Math.min(at - reach, bottom - 2 * reach - fontSize / 2));
        for (const [row, text] of column.entries()) ctx.fillText(text, right + GAP, first + row * fontSize * LEADING);
      }
      ctx.restore();
    },
  });
  return { width, height, plugins: (horizontal) => [pluginFor(horizontal)] };
}
