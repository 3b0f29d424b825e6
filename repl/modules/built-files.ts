// The build joins the REPL's sub-folders into a few files that stand side by side in dist/repl, this one among them.

/** The URL of a file of this installation, given its path from dist/repl. */
export function builtFile(path: string): URL {
  return new URL(path, import.meta.url);
}
