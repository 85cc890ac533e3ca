import { readFileSync } from 'node:fs';
import type { Plugin, Preset } from './plugin.cjs';
import { recommendedRules, rules } from './rules/index.js';

export type * from './libraries/model.js';

const manifest = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as {
  name: string;
  version: string;
};

function preset(name: keyof Plugin['configs'], enabled: Plugin['rules']): Preset {
  return {
    name: `ownership/${name}`,
    // The plugin holds its presets, so it does not exist yet.
    get plugins() {
      return { ownership: plugin };
    },
    rules: Object.fromEntries(Object.keys(enabled).map((rule) => [`ownership/${rule}`, 'error'])),
    settings: { ownership: { strict: name === 'strict' } },
  };
}

const plugin: Plugin = {
  meta: { name: manifest.name, version: manifest.version, namespace: 'ownership' },
  rules,
  configs: {
    recommended: preset('recommended', recommendedRules),
    strict: preset('strict', rules),
  },
};

export default plugin;
