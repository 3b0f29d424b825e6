/** Whose service manager it is: this user's, or the machine's. */
export type ServiceScope = 'user' | 'system';

/** A definition that has been checked, with its defaults filled in. */
export interface CheckedDefinition {
  name: string;
  program: string;
  args: string[];
  scope: ServiceScope;
  description: string;
  cwd: string;
  env: [string, string][];
  runAs: string | undefined;
  stopSeconds: number;
}
