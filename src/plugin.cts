// The plugin as a config file sees it. These types import nothing, so they fit the config types of
// every supported version of ESLint and typescript-eslint. The file is CommonJS because the
// declarations of both entries can import that.

export interface Rule {
  meta: { docs?: { description: string; url?: string } };
  // Each version of ESLint and of typescript-eslint has its own types for a context and for listeners.
  // eslint-disable-next-line @typescript-eslint/no-explicit-any
  create: (context: any) => any;
}

/** A flat config object. It sets no parser. */
export interface Preset {
  name: string;
  plugins: Record<string, Pick<Plugin, 'meta' | 'rules'>>;
  rules: Record<string, 'error'>;
  settings: { ownership: { strict: boolean } };
}

export interface Plugin {
  meta: { name: string; version: string; namespace: string };
  rules: Record<string, Rule>;
  configs: {
    /** Reports what there is evidence for. */
    recommended: Preset;
    /** Reports every doubt. */
    strict: Preset;
  };
}
