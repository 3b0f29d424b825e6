// Dependencies that load at their first use, in code that cannot await. docs/contributing.md says why they stand here.
export = {
  stringWidth: (): ((text: string) => number) => require('string-width').default,
};
