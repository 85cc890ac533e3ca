// What a page holds: observers, object URLs, devices and custom elements.
import type { Behaviour, Model } from './model.js';
import { lib } from './specifiers.js';

const observes: Behaviour = { arguments: { '*': 'ignore' } };

export const dom: readonly Model[] = [
  {
    type: lib(['ResizeObserver', 'MutationObserver', 'IntersectionObserver', 'PerformanceObserver']),
    release: ['disconnect', 'unobserve'],
    holds: 'observer',
    startedBy: ['observe'],
    duty: 'in-owner',
    // It can observe again.
    usableAfter: ['*'],
    members: { new: { returns: 'owned' }, observe: observes },
  },
  {
    type: lib('URL'),
    members: {
      createObjectURL: { returns: 'owned', releasedBy: 'revokeObjectURL', holds: 'object URL', duty: 'in-call' },
      revokeObjectURL: { arguments: { 0: 'release' } },
    },
  },
  {
    type: lib('MediaDevices'),
    members: Object.fromEntries(
      ['getUserMedia', 'getDisplayMedia'].map((name) => [
        name,
        { returns: 'owned', releasedBy: 'stop', holds: 'device' },
      ]),
    ),
  },
  {
    // It is the tracks that are stopped, so whoever takes those out has the duty.
    type: lib('MediaStream'),
    holds: 'device',
    members: Object.fromEntries(
      ['getTracks', 'getAudioTracks', 'getVideoTracks'].map((name) => [name, { receiver: 'release' }]),
    ),
    usableAfter: ['*'],
  },
  // The document keeps a list that has listeners.
  { function: lib('matchMedia'), returns: 'shared' },
  { type: lib('HTMLElement'), teardown: ['disconnectedCallback'], setUp: ['connectedCallback'] },
];
