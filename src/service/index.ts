export type { ServiceContext, ServiceOptions, ServiceState, ServiceStep } from './options.js';
export { runService, type Service } from './service.js';
