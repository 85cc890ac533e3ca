// The entry for `require`. It hands on the ES module's plugin, because ESLint refuses two objects under one prefix.
import type { Plugin } from './plugin.cjs';
// eslint-disable-next-line @typescript-eslint/no-require-imports
import entry = require('./index.js');

const plugin: Plugin = entry.default;

export = plugin;
