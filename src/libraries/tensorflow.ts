import type { Behaviour, Model } from './model.js';

const core = '@tensorflow/tfjs-core';

// An operation leaves its inputs alone and allocates its result, even one such as `reshape` that shares their data.
const operation: Behaviour = { returns: 'owned', arguments: { '*': 'use' } };
const lent: Behaviour = { arguments: { '*': 'use' } };
// It gives plain data.
const read: Behaviour = { receiver: 'use' };
// The loss function runs inside a `tidy`.
const differentiate: Behaviour = { callbacks: { 0: { runs: 'now', collects: true } } };

export const tensorflow: readonly Model[] = [
  {
    type: { from: 'package', package: core, name: 'Tensor' },
    release: ['dispose'],
    // A function that disposes of nothing may be meant to run inside its caller's `tidy`.
    duty: 'when-managed',
    members: {
      '*': operation,
      dispose: { receiver: 'release' },
      array: read,
      arraySync: read,
      buffer: read,
      bufferSync: read,
      bytes: read,
      data: read,
      dataSync: read,
      print: read,
      toString: read,
    },
  },
  // Weights usually live as long as the program.
  {
    type: { from: 'package', package: core, name: 'Variable' },
    release: ['dispose'],
    duty: 'when-released',
    members: { assign: { arguments: { 0: 'use' } } },
  },

  { function: { from: 'package', package: core, name: '*' }, ...operation },
  {
    function: { from: 'package', package: core, name: 'tidy' },
    callbacks: { last: { runs: 'now', result: 'returned', collects: true } },
  },
  // It takes a tensor, or an array or object of tensors.
  { function: { from: 'package', package: core, name: 'dispose' }, arguments: { 0: 'release', '0.*': 'release' } },
  // It takes the tensor out of every enclosing `tidy`, to live for as long as the program sees fit.
  { function: { from: 'package', package: core, name: 'keep' }, returns: 'unowned', arguments: { 0: 'adopt' } },
  { function: { from: 'package', package: core, name: 'variableGrads' }, ...differentiate },
  {
    function: {
      from: 'package',
      package: core,
      name: ['customGrad', 'grad', 'grads', 'valueAndGrad', 'valueAndGrads'],
    },
    callbacks: { 0: { runs: 'later', collects: true } },
  },

  {
    type: { from: 'package', package: core, name: 'Optimizer' },
    release: ['dispose'],
    duty: 'when-released',
    members: { minimize: differentiate, computeGradients: differentiate },
  },
  // The library owns these.
  { type: { from: 'package', package: core, name: ['Engine', 'KernelBackend'] }, release: [] },
  // `endScope` then does what the end of a `tidy` does.
  { type: { from: 'package', package: core, name: 'Engine' }, members: { startScope: { opensScope: true } } },

  {
    // A model is a layer too. A layer goes with its model, and a model usually lives as long as the program.
    type: { from: 'package', package: '@tensorflow/tfjs-layers', name: 'Layer' },
    release: ['dispose'],
    duty: 'when-released',
    members: { predict: operation, predictOnBatch: operation },
  },
  {
    type: { from: 'package', package: '@tensorflow/tfjs-layers', name: 'LayersModel' },
    // A layer that models share is disposed of once by each. A model's second disposal throws: `engine/container.js`.
    releaseOnce: true,
    // They dispose only of the copies that they make: `disposeNewTensors` in `engine/training_tensors.js`.
    members: { fit: lent, trainOnBatch: lent, evaluate: lent },
  },
  {
    type: { from: 'package', package: '@tensorflow/tfjs-converter', name: 'GraphModel' },
    release: ['dispose'],
    duty: 'when-released',
    members: { predict: operation, predictAsync: operation, execute: operation, executeAsync: operation },
  },
];
