// From "How to dispose of objects" in the manual of three.js. Geometries, materials and textures have no model: they
// hold nothing until they are drawn, and many never are.
import type { Behaviour, Model } from './model.js';
import { alike, packaged } from './specifiers.js';

const borrows = alike(
  ['setRenderTarget', 'initRenderTarget', 'readRenderTargetPixels', 'readRenderTargetPixelsAsync'],
  {
    arguments: { 0: 'use' },
  },
);
// Whatever keeps a target's texture keeps the target in use.
const attachment: Behaviour = { returns: { same: 'this' } };

export const three: readonly Model[] = [
  {
    // It is made only to be drawn into, and can be again after its release.
    type: packaged('three', ['RenderTarget', 'WebGLRenderTarget']),
    release: ['dispose'],
    holds: 'render target',
    usableAfter: ['*'],
    members: alike(['texture', 'textures', 'depthTexture'], attachment),
  },
  {
    type: packaged('three', ['WebGLRenderer', 'Renderer']),
    members: { ...borrows, getRenderTarget: { returns: 'unowned' } },
  },
  // Browsers allow a page only so many contexts.
  {
    type: packaged('three', 'WebGLRenderer'),
    release: ['dispose', 'forceContextLoss'],
    holds: 'graphics context',
    duty: 'in-owner',
    usableAfter: ['*'],
  },
];
