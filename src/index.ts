import { manifest } from './manifest.js';
import type { Plugin, Preset } from './plugin.cjs';
import { recommendedRules, rules } from './rules/index.js';

export type * from './libraries/model.js';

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
