// From the WebGL and WebGPU specifications. The collector frees these in the end, but does not see how large they are.
import type { Behaviour, Model } from './model.js';
import { alike, lib, packaged } from './specifiers.js';

const handles = (kinds: readonly string[]): Record<string, Behaviour> =>
  Object.fromEntries(
    kinds.flatMap((kind): [string, Behaviour][] => [
      [`create${kind}`, { returns: 'owned', releasedBy: `delete${kind}`, holds: 'graphics memory', minor: true }],
      [`bind${kind}`, { arguments: { last: 'use' } }],
      [`delete${kind}`, { arguments: { 0: 'release' } }],
    ]),
  );

// Shaders and programs are left out, since they go on working after their deletion for as long as they are attached.
const webgl: Model[] = [
  { type: lib('WebGLRenderingContextBase'), members: handles(['Buffer', 'Framebuffer', 'Renderbuffer', 'Texture']) },
  { type: lib('WebGL2RenderingContextBase'), members: handles(['Sampler', 'VertexArray']) },
];

const usesArguments: Behaviour = { arguments: { '*': 'use' } };

// Before TypeScript 6, the declarations come from a package.
const webgpu = [lib, (name: string | string[]) => packaged('@webgpu/types', name)].flatMap((from): Model[] => [
  {
    type: from(['GPUBuffer', 'GPUTexture', 'GPUQuerySet']),
    release: ['destroy'],
    holds: 'graphics memory',
    minor: true,
    duty: 'when-released',
    usableAfter: ['unmap'],
  },
  // The canvas replaces its texture at each frame.
  { type: from('GPUCanvasContext'), members: { getCurrentTexture: { returns: 'unowned' } } },
  {
    type: from('GPUDevice'),
    members: alike(['createBuffer', 'createTexture', 'createQuerySet'], { returns: 'owned' }),
  },
  { type: from('GPUQueue'), members: { writeBuffer: usesArguments } },
]);

export const graphics: readonly Model[] = [...webgl, ...webgpu];
