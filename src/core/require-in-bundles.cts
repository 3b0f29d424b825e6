// In a bundle that esbuild writes as an ES module, `require` throws unless there is a global one, and undici and other
// CommonJS dependencies use it for Node.js's own modules. Anywhere else this file does nothing.
try {
  require('node:path');
} catch {
  const script = process.getBuiltinModule('node:path').resolve(process.argv[1] ?? 'bundle');
  globalThis.require = process.getBuiltinModule('node:module').createRequire(script);
}
