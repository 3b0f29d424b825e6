export type { ReportPart, ReportPicture } from './content/parts.js';
export type { ReportOptions } from './options.js';
export { Report, report } from './report.js';
