// Node's own modules. Its web globals and timer functions are in `web.ts`.
import type { Behaviour, Model, Names, Specifier } from './model.js';
import { emitterMembers, lib, packaged } from './specifiers.js';

const fs = (name: Names): Specifier => packaged(['fs', 'fs/promises'], name);

const owned: Behaviour = { returns: 'owned' };
const itself: Behaviour = { returns: { same: 'this' } };
const unref: Behaviour = { ...itself, keepsAlive: false };
const usesArguments: Behaviour = { arguments: { '*': 'use' } };

/** The `close` or `exit` event comes after the release, so it is not too late to listen for it. */
const whileClosing = ['on', 'once', 'addListener', 'prependListener', 'prependOnceListener', 'ref', 'unref'];

const closesFile: Behaviour = { receiver: 'adopt', returns: 'unowned' };
// Destroying such a stream still closes the file.
const leavesFileOpen: Behaviour = { receiver: 'carry', endsWithReceiver: true };
const streamsFile: Behaviour = { ...closesFile, cases: [{ given: '0.autoClose', is: false, ...leavesFileOpen }] };
const streamsDescriptor: Behaviour = {
  returns: 'unowned',
  arguments: { '1.fd': 'adopt' },
  cases: [{ given: '1.autoClose', is: false, arguments: { '1.fd': 'carry' } }],
};

const files: Model[] = [
  {
    type: fs('FileHandle'),
    release: ['close'],
    holds: 'file',
    finishesWork: true,
    // A stream closes its file unless told not to, and a web stream does if told to.
    members: {
      createReadStream: streamsFile,
      createWriteStream: streamsFile,
      readLines: streamsFile,
      readableWebStream: {
        returns: 'unowned',
        endsWithReceiver: true,
        cases: [{ given: '0.autoClose', ...closesFile }],
      },
    },
  },
  { function: packaged('fs/promises', 'open'), ...owned },
  { function: fs('createReadStream'), ...streamsDescriptor, holds: 'file' },
  { function: fs('createWriteStream'), ...streamsDescriptor, ...owned },
  // When a client goes away, `pipe` only unpipes. Closing a `readline` interface only pauses its input.
  {
    type: packaged('stream', ['Stream', 'internal', 'ReadableBase', 'Readable']),
    members: {
      pipe: {
        reader: { of: 'this', stopsWith: packaged('http', 'ServerResponse') },
        arguments: { 0: 'adopt' },
        returns: { same: 0 },
      },
    },
  },
  {
    function: packaged(['readline', 'readline/promises'], 'createInterface'),
    reader: { of: '0.input', stopsWith: 'loop' },
  },

  { function: fs('openSync'), returns: 'owned', releasedBy: 'closeSync', holds: 'file', releaseOnce: true },
  { function: fs(['close', 'closeSync']), arguments: { 0: 'release' } },
  {
    function: fs([
      'fchmodSync',
      'fchownSync',
      'fdatasyncSync',
      'fstatSync',
      'fsyncSync',
      'ftruncateSync',
      'futimesSync',
      'readSync',
      'readvSync',
      'writeSync',
      'writevSync',
    ]),
    ...usesArguments,
  },
  // These close a file that they open by its path, but not a descriptor or handle that they are given.
  { function: fs(['readFileSync', 'writeFileSync', 'appendFileSync']), ...usesArguments },
  { function: packaged('fs/promises', ['readFile', 'writeFile', 'appendFile']), ...usesArguments },

  {
    type: fs('Dir'),
    release: ['close', 'closeSync'],
    releaseOnce: true,
    // The loop closes the directory however it ends.
    members: { '[Symbol.asyncIterator]': { receiver: 'release' } },
  },
  { function: fs(['opendir', 'opendirSync']), ...owned },

  // Watching until the process ends is normal.
  {
    type: fs('FSWatcher'),
    release: ['close'],
    holds: 'watcher',
    keepsAlive: true,
    duty: 'when-released',
    usableAfter: whileClosing,
    members: { unref },
  },
  {
    function: packaged('fs', ['watch', 'watchFile']),
    callbacks: { last: { runs: 'repeatedly' } },
    // The signal closes it.
    cases: [{ given: '1.signal', returns: 'unowned' }],
  },
];

// Leaving a directory to the system is a choice. Removing it on some paths only is an oversight.
const temporaryDirectories: Model[] = [
  { function: fs('mkdtempSync'), returns: 'owned', releasedBy: 'rmSync', holds: 'directory', duty: 'when-released' },
  {
    function: packaged('fs/promises', 'mkdtemp'),
    returns: 'owned',
    releasedBy: 'rm',
    holds: 'directory',
    duty: 'when-released',
  },
  { function: fs(['mkdtempDisposable', 'mkdtempDisposableSync']), ...owned },
  { type: fs('DisposableTempDir'), release: ['remove'] },
  { function: fs(['rm', 'rmSync', 'rmdir', 'rmdirSync']), arguments: { 0: 'release' } },
  // A staging directory that is renamed into place is there to stay.
  { function: fs(['rename', 'renameSync']), arguments: { 0: 'adopt' } },
  { function: fs(['readdir', 'readdirSync', 'cp', 'cpSync', 'chmod', 'chmodSync']), ...usesArguments },
  // It makes sense to ask these about a path that is gone.
  {
    function: fs([
      'existsSync',
      'access',
      'accessSync',
      'stat',
      'statSync',
      'lstat',
      'lstatSync',
      'mkdir',
      'mkdirSync',
    ]),
    arguments: { 0: 'ignore' },
  },
  // These are methods or functions, depending on the version of `@types/node`.
  {
    type: packaged('path', 'PlatformPath'),
    members: { join: usesArguments, resolve: usesArguments, relative: usesArguments },
  },
  { function: packaged('path', ['join', 'resolve', 'relative']), ...usesArguments },
];

const postMessage: Behaviour = { arguments: { '1.*': 'move', '1.transfer': 'use', '1.transfer.*': 'move' } };

const threads: Model[] = [
  {
    type: packaged('worker_threads', 'Worker'),
    release: ['terminate'],
    holds: 'worker',
    // A worker that runs out of work exits by itself.
    duty: 'in-owner',
    usableAfter: whileClosing,
    members: { new: { returns: 'owned', arguments: { '1.transferList.*': 'move' } }, postMessage },
  },
  { type: packaged('worker_threads', 'MessagePort'), members: { postMessage } },
  { function: packaged('worker_threads', 'postMessageToThread'), arguments: { '2.*': 'move' } },
  { type: packaged(['worker_threads', 'v8'], ['CPUProfileHandle', 'HeapProfileHandle']), release: ['stop'] },
];

const processes: Model[] = [
  {
    function: packaged('child_process', ['exec', 'execFile', 'execSync', 'execFileSync', 'spawnSync']),
    returns: 'unowned',
    ...usesArguments,
  },
  // Most exit by themselves, so only code that kills one on some path must do so on all.
  {
    type: packaged('child_process', 'ChildProcess'),
    release: ['kill'],
    holds: 'process',
    duty: 'in-call',
    usableAfter: ['*'],
  },
];

// The facts are those of Node's docs for `node:sqlite`.
const sqlite: Model[] = [
  {
    type: packaged('sqlite', 'DatabaseSync'),
    release: ['close'],
    releaseOnce: true,
    usableAfter: ['open'],
    members: {
      prepare: { returns: 'borrowed' },
      createSession: owned,
      function: { callbacks: { last: { runs: 'repeatedly' } } },
    },
  },
  // Closing the database closes its sessions.
  { type: packaged('sqlite', 'Session'), release: ['close'], duty: 'when-released', releaseOnce: true },
  { function: packaged('sqlite', 'backup'), ...usesArguments },
];

const network: Model[] = [
  // A server is usually left listening. A closed one still drains its connections, and can listen again.
  {
    type: packaged('net', 'Server'),
    release: ['close'],
    holds: 'server',
    startedBy: ['listen'],
    keepsAlive: true,
    duty: 'in-owner',
    usableAfter: ['*'],
    members: { unref },
  },
  {
    type: packaged('dgram', 'Socket'),
    holds: 'socket',
    startedBy: ['bind', 'connect', 'send'],
    release: ['close'],
    duty: 'in-owner',
    releaseOnce: true,
    usableAfter: whileClosing,
  },
];

const listensForAbort: Behaviour = { returns: 'owned', duty: 'in-owner', callbacks: { 1: { runs: 'later' } } };
const events: Model[] = [
  { type: lib('EventEmitter'), members: emitterMembers },
  { type: packaged('events', 'EventEmitter'), members: { ...emitterMembers, addAbortListener: listensForAbort } },
  { function: packaged('events', ['on', 'once']), arguments: { 0: 'ignore' } },
  { function: packaged('events', 'addAbortListener'), ...listensForAbort },
];

// These can be disposed of, but end by themselves or hold nothing.
const noResources: Model[] = [
  // Sockets, requests, responses and file streams extend these.
  { type: packaged('stream', ['Readable', 'Writable', 'Duplex']), release: [] },
  {
    type: packaged('readline', 'Interface'),
    release: [],
    usableAfter: [...whileClosing, 'getPrompt', 'setPrompt'],
    members: { close: { receiver: 'release' } },
  },
  { type: packaged('perf_hooks', ['IntervalHistogram', 'ELDHistogram']), release: [] },
  {
    type: lib(['Timeout', 'Immediate']),
    release: [],
    usableAfter: ['*'],
    // The result of `setInterval` is a resource all the same, and these clear it or pass it on.
    members: {
      close: { receiver: 'release' },
      '[Symbol.dispose]': { receiver: 'release' },
      ref: itself,
      unref,
      refresh: itself,
    },
  },
];

export const node: readonly Model[] = [
  ...files,
  ...temporaryDirectories,
  ...threads,
  ...processes,
  ...sqlite,
  ...network,
  ...events,
  ...noResources,
  {
    type: lib('Process'),
    members: { exit: { exits: true }, abort: { exits: true }, nextTick: { callbacks: { 0: { runs: 'later' } } } },
  },
  // Unlike that of a typed array, a buffer's `slice` does not copy.
  { type: lib('Buffer'), members: { slice: itself, subarray: itself } },
  { type: lib('BufferConstructor'), members: { from: { returns: { viewOf: 0 } } } },
];
