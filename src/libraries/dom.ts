// What a page holds: observers, object URLs, devices, ports and custom elements.
import type { Behaviour, Model } from './model.js';
import { alike, lib, packaged } from './specifiers.js';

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
    members: alike(['getUserMedia', 'getDisplayMedia'], { returns: 'owned', releasedBy: 'stop', holds: 'device' }),
  },
  {
    // It is the tracks that are stopped, so whoever takes those out has the duty.
    type: lib('MediaStream'),
    holds: 'device',
    members: alike(['getTracks', 'getAudioTracks', 'getVideoTracks'], { receiver: 'release' }),
    usableAfter: ['*'],
  },
  {
    // A source stays on until all its tracks are stopped, and a clone is one more (Media Capture and Streams).
    type: lib('MediaStreamTrack'),
    release: ['stop'],
    holds: 'device',
    duty: 'when-released',
    usableAfter: ['*'],
    members: { clone: { returns: 'owned' } },
  },
  {
    type: lib('Geolocation'),
    members: {
      watchPosition: {
        callbacks: { 0: { runs: 'repeatedly' }, 1: { runs: 'repeatedly' } },
        returns: 'owned',
        releasedBy: 'clearWatch',
        holds: 'device',
        duty: 'in-owner',
      },
      clearWatch: { arguments: { 0: 'release' } },
    },
  },
  // The screen stays on until it is released or the page is hidden, after which code asks for a new one (Screen Wake
  // Lock API).
  { type: lib('WakeLock'), members: { request: { returns: 'owned' } } },
  { type: lib('WakeLockSentinel'), release: ['release'], holds: 'wake lock', duty: 'in-call', usableAfter: ['*'] },
  // A closed port drops what it is given to send. One that nothing can reach is collected.
  ...[lib('MessagePort'), packaged('worker_threads', 'MessagePort')].map((type): Model => ({
    type,
    release: ['close'],
    holds: 'port',
    minor: true,
    duty: 'when-released',
    usableAfter: ['addEventListener', 'close', 'on', 'once'],
  })),
  // The document keeps a list that has listeners.
  { function: lib('matchMedia'), returns: 'shared' },
  { type: lib('HTMLElement'), teardown: ['disconnectedCallback'], setUp: ['connectedCallback'] },
];
