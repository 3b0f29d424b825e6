import { spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const LEGWORK = join(ROOT, 'dist/legwork.cjs');
export const MAILCHECK = join(ROOT, 'dist/mailcheck.cjs');

/** Runs a program to its end: `{ status, signal, stdout, stderr, bytes }`. The promise carries the `child`. */
export function run(program, args, { input = '', env = {}, cwd = undefined } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env } });
  onTestFinished(() => void child.kill('SIGKILL'));
  const out = [];
  const err = [];
  child.stdout.on('data', (chunk) => out.push(chunk));
  child.stderr.on('data', (chunk) => err.push(chunk));
  child.stdin.on('error', () => {});
  // With `input: null`, stdin stays open for the test to write to.
  if (input !== null) child.stdin.end(input);
  const ended = new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => {
      const bytes = Buffer.concat(out);
      resolve({ status, signal, bytes, stdout: bytes.toString(), stderr: Buffer.concat(err).toString() });
    });
  });
  return Object.assign(ended, { child });
}

export const legwork = (args, options = {}) => run(process.execPath, [LEGWORK, ...args], options);
export const mailcheckCommand = (args, options = {}) => run(process.execPath, [MAILCHECK, ...args], options);

/** A new folder that is removed when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'legwork-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The error with which a promise rejects. */
export function failure(promise) {
  return promise.then(
    (value) => Promise.reject(new Error(`expected a failure, got ${String(value)}`)),
    (error) => error,
  );
}
