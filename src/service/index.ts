export type { ServiceScope } from './checked-definition.js';
export { controlService, type ServiceAction } from './control.js';
export {
  type ServiceDefinitionOptions,
  type ServiceManager,
  serviceDefinition,
} from './definition.js';
export { installService, removeService, type ServiceFileOptions, type ServiceInstallOptions } from './install.js';
export type { ServiceContext, ServiceOptions, ServiceState, ServiceStep } from './options.js';
export { runService, type Service } from './service.js';
export { type ServiceStatus, serviceStatus } from './status.js';
export type { ServiceControlOptions } from './systemctl.js';
