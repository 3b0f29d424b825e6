import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, resolve } from 'node:path';

function canRun(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The full path of a program as the shell would find it. A service does not inherit the shell's PATH. */
export function findProgram(program: string, cwd: string): string | undefined {
  const folders = program.includes('/') ? [cwd] : (process.env.PATH ?? '').split(delimiter);
  return folders.map((folder) => resolve(folder, program)).find(canRun);
}
