import type { Behaviour, Model, TypeModel } from './model.js';

const handle: Omit<TypeModel, 'type'> = {
  release: ['delete'],
  // The typings do not tell a handle that owns its C++ object from one that points into another.
  duty: 'when-released',
  releaseOnce: true,
  usableAfter: ['isDeleted'],
  members: {
    // Each clone counts as a reference, and needs its own `delete`.
    clone: { returns: 'owned' },
    // The module's queue deletes it.
    deleteLater: { receiver: 'adopt', returns: 'unowned' },
  },
};

// Any call can grow the memory, which detaches these views and puts new ones on the module.
const heap: Behaviour = { returns: 'temporary' };

// It frees the block, unless it returns the same one or fails.
const reallocates: Behaviour = { arguments: { 0: 'carry' } };

export const emscripten: readonly Model[] = [
  { type: { from: 'shape', members: ['delete', 'deleteLater', 'isAliasOf'] }, ...handle },
  // Older compilers declare only `delete` on each class.
  {
    type: { from: 'shape', members: ['delete'], header: '// TypeScript bindings for emscripten-generated code' },
    ...handle,
  },
  { type: { from: 'shape', members: ['_realloc'] }, members: { _realloc: reallocates } },
  {
    type: { from: 'shape', members: ['_malloc', '_free'] },
    members: {
      // C code may take over a block, so only one that is freed on some path must be freed on all.
      _malloc: { returns: 'owned', releasedBy: '_free', duty: 'when-released' },
      _free: { arguments: { 0: 'release' } },
      '*': { arguments: { '*': 'use' } },
      HEAP8: heap,
      HEAP16: heap,
      HEAP32: heap,
      HEAP64: heap,
      HEAPU8: heap,
      HEAPU16: heap,
      HEAPU32: heap,
      HEAPU64: heap,
      HEAPF32: heap,
      HEAPF64: heap,
    },
  },
];
