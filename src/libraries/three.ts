import type { Model } from './model.js';
import { packaged } from './specifiers.js';

export const three: readonly Model[] = [
  // Geometries and materials are often made and never drawn. A render target is made only to be drawn into.
  { type: packaged('three', 'WebGLRenderTarget'), release: ['dispose'], holds: 'render target', usableAfter: ['*'] },
  { type: packaged('three', 'WebGLRenderer'), members: { setRenderTarget: { arguments: { 0: 'use' } } } },
];
