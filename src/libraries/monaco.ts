// From the comments in Monaco's `editor.api.d.ts`. Its editors, models and providers are kept in global registries,
// which `getEditors()` and `getModels()` list, until they are disposed of.
import type { Model, Names, Specifier } from './model.js';
import { packaged } from './specifiers.js';

const monaco = (name: Names): Specifier => packaged(['monaco-editor', 'monaco-editor-core'], name);

// A second one of these shows its entries beside those of the first.
const PROVIDERS = ['CodeAction', 'CodeLens', 'Color', 'CompletionItem', 'Hover', 'InlayHints', 'Link'];

export const monacoEditor: readonly Model[] = [
  { function: monaco(['create', 'createDiffEditor']), returns: 'owned' },
  {
    type: monaco(['IStandaloneCodeEditor', 'IStandaloneDiffEditor']),
    release: ['dispose'],
    holds: 'editor',
    duty: 'in-owner',
    usableAfter: ['*'],
  },
  // A diff editor disposes of its two sides.
  {
    type: monaco('IDiffEditor'),
    members: { getOriginalEditor: { returns: 'unowned' }, getModifiedEditor: { returns: 'unowned' } },
  },
  // A model is often left in the registry, to be found again by its address.
  { function: monaco('createModel'), returns: 'owned', duty: 'in-call' },
  { function: monaco(PROVIDERS.map((kind) => `register${kind}Provider`)), returns: 'owned', duty: 'in-owner' },
];
