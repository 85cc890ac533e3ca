// The web platform, as TypeScript's libraries declare it and as Node implements it.
import type { Behaviour, Model, Names, Specifier, TypeModel } from './model.js';
import { lib } from './specifiers.js';

/** Without the DOM library, `@types/node` takes its web globals from these modules. */
const everywhere = (modules: Names, name: Names): Specifier[] => [
  lib(name),
  { from: 'package', package: modules, name },
];
const undici = ['undici-types', 'undici'];

const owned: Behaviour = { returns: 'owned' };
const uses: Behaviour = { receiver: 'use' };
const consumes: Behaviour = { receiver: 'consume' };
const usesArguments: Behaviour = { arguments: { '*': 'use' } };

/** A global function, which is also a method of `window` and `self`. */
const scopeFunction = (name: string, behaviour: Behaviour): Model[] => [
  { function: lib(name), ...behaviour },
  { type: lib(['WindowOrWorkerGlobalScope', 'AnimationFrameProvider']), members: { [name]: behaviour } },
];

// The list is the second argument or in its options, and comes third after a window's target origin.
const postMessage: Behaviour = {
  arguments: { '1.*': 'move', '1.targetOrigin': 'ignore', '1.transfer': 'use', '1.transfer.*': 'move', '2.*': 'move' },
};

const transfers: Model[] = [
  { function: lib('postMessage'), ...postMessage },
  {
    type: lib(['Worker', 'MessagePort', 'Window', 'DedicatedWorkerGlobalScope', 'ServiceWorker', 'Client']),
    members: { postMessage },
  },
  ...scopeFunction('structuredClone', { arguments: { '1.transfer.*': 'move' } }),
];

// Status and headers outlive the body, so reading it consumes the message and does not move it.
const body: Record<string, Behaviour> = {
  body: { returns: 'contents', reusableIf: [null] },
  bodyUsed: { reusableIf: [false] },
  arrayBuffer: consumes,
  blob: consumes,
  bytes: consumes,
  formData: consumes,
  json: consumes,
  text: consumes,
};
// A new body takes the place of the request's own, which is then neither read nor needed.
const consumesRequest: Behaviour = {
  arguments: { 0: 'consume' },
  cases: [{ given: '1.body', arguments: { 0: 'ignore' } }],
};

const bodies: Model[] = [
  { type: lib('Body'), members: body },
  { type: { from: 'package', package: undici, name: 'BodyMixin' }, members: body },
  ...everywhere(undici, 'Request').map((type): Model => ({
    type,
    members: {
      new: { ...consumesRequest, contentsFrom: 'body' },
      clone: uses,
      method: { reusableIf: ['GET', 'HEAD'] },
      signal: { returns: 'borrowed' },
    },
  })),
  // The `json` that `Response` itself declares is the static factory.
  ...everywhere(undici, 'Response').map((type): Model => ({
    type,
    members: { clone: uses, json: { receiver: 'ignore' } },
  })),
  ...scopeFunction('fetch', consumesRequest),
  { function: { from: 'package', package: undici, name: 'fetch' }, ...consumesRequest },
  // The request is only the key, and has usually been sent already.
  { type: lib('Cache'), members: { put: { arguments: { 0: 'ignore', 1: 'consume' } } } },
];

const stream = (name: Names, model: Omit<TypeModel, 'type'>): Model[] =>
  everywhere('stream/web', name).map((type) => ({ type, ...model }));

// Ending a stream keeps its lock, which `releaseLock` may still give back, but nobody needs it any more.
const endsStream: Behaviour = { receiver: 'adopt' };

const streams: Model[] = [
  ...stream('ReadableStream', {
    members: {
      tee: consumes,
      pipeThrough: consumes,
      // Both unlock the stream when they end, and `preventCancel` leaves the rest of it to be read.
      pipeTo: { ...uses, arguments: { 0: 'adopt' }, cases: [{ given: '1.preventClose', arguments: { 0: 'use' } }] },
      values: uses,
      '[Symbol.asyncIterator]': uses,
      getReader: { receiver: 'lock', returns: 'owned' },
    },
  }),
  ...stream('WritableStream', { members: { getWriter: { receiver: 'lock', returns: 'owned', duty: 'in-parent' } } }),
  // Keeping the lock of a finished stream is common and harmless.
  ...stream(['ReadableStreamDefaultReader', 'ReadableStreamBYOBReader', 'WritableStreamDefaultWriter'], {
    release: ['releaseLock'],
    duty: 'when-released',
  }),
  ...stream('ReadableStreamGenericReader', { members: { cancel: endsStream } }),
  ...stream('WritableStreamDefaultWriter', { finishesWork: true, members: { close: endsStream, abort: endsStream } }),
  // The view's buffer is detached, and its memory comes back in the result.
  ...stream('ReadableStreamBYOBReader', { members: { read: { arguments: { 0: 'move' } } } }),
];

const transfersFromInit: Behaviour = { arguments: { '0.transfer.*': 'move' } };

const media: Model[] = [
  // Frames come from a small pool, and a decoder or camera stalls when it is empty.
  // Closing a frame or a bitmap that was transferred does nothing.
  {
    type: lib('VideoFrame'),
    release: ['close'],
    // `close` only drops its own reference, and aborts no `copyTo`: the WebCodecs standard.
    finishesWork: true,
    usableAfter: ['close'],
    members: { new: { returns: 'owned', arguments: { 0: 'use', '1.transfer.*': 'move' } }, clone: owned },
  },
  {
    type: lib('AudioData'),
    release: ['close'],
    usableAfter: ['close'],
    members: { new: { ...owned, ...transfersFromInit }, clone: owned },
  },
  { type: lib(['EncodedVideoChunk', 'EncodedAudioChunk', 'ImageDecoder']), members: { new: transfersFromInit } },
  // A codec that fails closes itself, so `await codec.flush(); codec.close()` leaks nothing.
  {
    type: lib(['VideoEncoder', 'AudioEncoder', 'VideoDecoder', 'AudioDecoder']),
    release: ['close'],
    releaseOnce: true,
    closesOnError: true,
    duty: 'in-owner',
    // An encoder works on its own clone of the frame.
    members: { encode: usesArguments },
  },
  {
    type: lib(['VideoDecoder', 'AudioDecoder']),
    members: { new: { callbacks: { '0.output': { runs: 'repeatedly', parameters: ['owned'] } } } },
  },
  { type: lib('ImageDecoder'), release: ['close'], duty: 'when-released' },

  // The collector does not see the graphics memory that a bitmap holds.
  { type: lib('ImageBitmap'), release: ['close'], usableAfter: ['close'] },
  ...scopeFunction('createImageBitmap', { ...owned, ...usesArguments }),
  { type: lib('OffscreenCanvas'), members: { transferToImageBitmap: owned } },
  { type: lib('ImageBitmapRenderingContext'), members: { transferFromImageBitmap: { arguments: { 0: 'move' } } } },
  { type: lib('CanvasDrawImage'), members: { drawImage: usesArguments } },
  { type: lib('CanvasFillStrokeStyles'), members: { createPattern: usesArguments } },
  // They copy the pixels.
  {
    type: lib(['WebGLRenderingContextOverloads', 'WebGL2RenderingContextOverloads', 'WebGL2RenderingContextBase']),
    members: {
      texImage2D: usesArguments,
      texSubImage2D: usesArguments,
      texImage3D: usesArguments,
      texSubImage3D: usesArguments,
    },
  },

  {
    // A running context is never collected, and browsers allow only so many.
    type: lib('AudioContext'),
    release: ['close'],
    releaseOnce: true,
    // A closed context can still decode: MDN's page on `AudioContext.close`.
    finishesWork: true,
    usableAfter: ['addEventListener', 'createBuffer', 'decodeAudioData'],
  },
  // Decoding detaches the encoded bytes.
  { type: lib('BaseAudioContext'), members: { decodeAudioData: { arguments: { 0: 'move' } } } },
];

// These are often given their listeners and left to run for as long as the page does.
const connections: Model[] = [
  // The `close` event comes after the call, so it is not too late to listen for it.
  ...everywhere(undici, ['WebSocket', 'EventSource']).map((type): Model => ({
    type,
    release: ['close'],
    holds: 'connection',
    duty: 'when-released',
    usableAfter: ['addEventListener'],
  })),
  ...everywhere('worker_threads', 'BroadcastChannel').map((type): Model => ({
    type,
    release: ['close'],
    duty: 'when-released',
    members: { postMessage: usesArguments },
  })),
  { type: lib('Worker'), release: ['terminate'], holds: 'worker', duty: 'when-released' },
  {
    type: lib('RTCPeerConnection'),
    release: ['close'],
    duty: 'when-released',
    usableAfter: ['getConfiguration', 'getReceivers', 'getSenders', 'getStats', 'getTransceivers'],
  },
];

const schedules: Behaviour = { returns: 'unowned', callbacks: { 0: { runs: 'later' } } };
const clears: Behaviour = { arguments: { 0: 'release' } };

// One-shot and repeating timers have the same type, so the function decides which is a resource.
const timers: Model[] = Object.entries<Behaviour>({
  setTimeout: { ...schedules, cancelledBy: 'clearTimeout' },
  setImmediate: schedules,
  queueMicrotask: schedules,
  requestAnimationFrame: { ...schedules, cancelledBy: 'cancelAnimationFrame' },
  requestIdleCallback: schedules,
  cancelAnimationFrame: clears,
  setInterval: {
    callbacks: { 0: { runs: 'repeatedly' } },
    returns: 'owned',
    releasedBy: 'clearInterval',
    holds: 'interval',
    keepsAlive: true,
    duty: 'in-owner',
  },
  // Either clears both kinds.
  clearInterval: clears,
  clearTimeout: clears,
}).flatMap(([name, behaviour]) => [
  ...scopeFunction(name, behaviour),
  { function: { from: 'package', package: 'timers', name }, ...behaviour },
]);

const KEY = { event: 0, handler: 1, options: 2 };
const addEventListener: Behaviour = {
  callbacks: { 1: { runs: 'repeatedly' } },
  cases: [{ given: '2.once', callbacks: { 1: { runs: 'later' } } }],
  listener: { action: 'add', ...KEY, removedBy: 'removeEventListener' },
};
const removeEventListener: Behaviour = {
  receiver: 'ignore',
  arguments: { '*': 'ignore' },
  listener: { action: 'remove', ...KEY },
};

const events: Model[] = [
  { function: lib('addEventListener'), ...addEventListener },
  { function: lib('removeEventListener'), ...removeEventListener },
  {
    // The mixins declare both methods without extending `EventTarget`.
    type: lib(['EventTarget', 'AbstractWorker', 'GlobalEventHandlers', 'MessageEventTarget', 'WindowEventHandlers']),
    members: { addEventListener, removeEventListener },
  },
  // Without the DOM library, the global extends an interface that is private to `@types/node`.
  {
    type: { from: 'package', package: 'node', name: 'EventTarget' },
    members: { addEventListener, removeEventListener },
  },
];

export const web: readonly Model[] = [
  ...transfers,
  ...bodies,
  ...streams,
  ...media,
  ...connections,
  ...timers,
  ...events,
  // Logging a value neither needs it alive nor takes it over.
  ...everywhere('console', 'Console').map((type): Model => ({
    type,
    members: { '*': { arguments: { '*': 'ignore' } } },
  })),
  { type: lib('AbortController'), members: { new: { returns: 'unowned', cancelledBy: 'abort' } } },
  { type: lib('AbortSignal'), outlivesListeners: true, members: { throwIfAborted: { fails: true } } },
  // Growing the memory detaches the buffer, and any call into the module may grow it. A shared one is never detached.
  {
    type: lib('Memory'),
    members: { buffer: { returns: 'temporary', cases: [{ given: '0.shared', returns: 'unowned' }] } },
  },
];
