import type { Model } from './model.js';

export const wasmBindgen: readonly Model[] = [
  {
    // Calls get no model, because the typings do not show whether Rust takes an argument by value or by reference.
    type: { from: 'shape', members: ['free'], header: '/* tslint:disable */' },
    release: ['free'],
    // The bindings free an object when it is garbage collected, and a method that takes `self` frees it too.
    duty: 'when-released',
    // A second `free` passes a null pointer to Rust.
    releaseOnce: true,
  },
];
