// An ESM import makes Node scan the compiler's 9 MB of source for export names, which adds up to
// a second to every run. `require` returns the copy that the parser has already loaded.
// eslint-disable-next-line @typescript-eslint/no-require-imports
import ts = require('typescript');

export { ts };
