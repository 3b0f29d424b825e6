export { barChart, Chart, type ChartDrawOptions, lineChart, pieChart } from './chart.js';
export type { ChartData, ChartSeries, ChartValue } from './data/read.js';
export type { ChartCanvas, ChartKind, ChartOptions } from './options.js';
