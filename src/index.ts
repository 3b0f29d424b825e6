export {
  barChart,
  Chart,
  type ChartCanvas,
  type ChartData,
  type ChartDrawOptions,
  type ChartKind,
  type ChartOptions,
  type ChartSeries,
  type ChartValue,
  lineChart,
  pieChart,
} from './charts/index.js';
export { type ErrorCode, LegworkError, sleep, type TraceOption, type Tracer } from './core/index.js';
export * from './db/index.js';
export * from './http/index.js';
export * from './mail/index.js';
export * from './report/index.js';
export * from './scrape/index.js';
export * from './service/index.js';
export * from './sockets/index.js';
export * from './tables/index.js';
