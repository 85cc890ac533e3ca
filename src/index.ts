import { readFileSync } from 'node:fs';
import type { Settings } from './contracts/settings.js';
import { recommendedRules, rules } from './rules/index.js';

export type { Settings } from './contracts/settings.js';
export type * from './libraries/model.js';

const manifest = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as {
  name: string;
  version: string;
};

function preset(name: string, enabled: object, settings: Settings) {
  return {
    name: `ownership/${name}`,
    get plugins(): Record<string, object> {
      return { ownership: plugin };
    },
    rules: Object.fromEntries(Object.keys(enabled).map((rule) => [`ownership/${rule}`, 'error' as const])),
    settings: { ownership: settings },
  };
}

const plugin = {
  meta: { name: manifest.name, version: manifest.version, namespace: 'ownership' },
  rules,
  configs: {
    recommended: preset('recommended', recommendedRules, { strict: false }),
    strict: preset('strict', rules, { strict: true }),
  },
};

export default plugin;
