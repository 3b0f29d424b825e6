export {
  type ServiceDefinitionOptions,
  type ServiceManager,
  type ServiceScope,
  serviceDefinition,
} from './definition.js';
export { installService, removeService, type ServiceFileOptions, type ServiceInstallOptions } from './install.js';
export type { ServiceContext, ServiceOptions, ServiceState, ServiceStep } from './options.js';
export { runService, type Service } from './service.js';
export {
  controlService,
  type ServiceAction,
  type ServiceControlOptions,
  type ServiceStatus,
  serviceStatus,
} from './systemctl.js';
