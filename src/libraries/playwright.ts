// The facts are those of the comments in `playwright-core/types/types.d.ts`.
import type { Behaviour, Model } from './model.js';

// `playwright` and `@playwright/test` re-export the declarations of `playwright-core`.
const core = 'playwright-core';

// The browser belongs to another process, and the connection often lasts as long as this one.
const connect: Behaviour = { returns: 'owned', duty: 'when-released' };
// Closing a browser closes its contexts and pages, so closing them one by one is optional.
const child: Behaviour = { returns: 'owned', duty: 'in-parent' };
const existing: Behaviour = { returns: 'unowned' };
// With this option it only asks, and the page stays open if the dialog is dismissed: the docs of `page.close`.
const close: Behaviour = { cases: [{ given: '0.runBeforeUnload', receiver: 'adopt' }] };

export const playwright: readonly Model[] = [
  {
    type: { from: 'package', package: core, name: 'BrowserType' },
    members: {
      launch: { returns: 'owned' },
      launchServer: { returns: 'owned' },
      // This context stands for the browser process.
      launchPersistentContext: { returns: 'owned', duty: 'always' },
      connect,
      connectOverCDP: connect,
    },
  },
  {
    type: { from: 'package', package: core, name: 'Browser' },
    release: ['close'],
    usableAfter: ['browserType', 'contexts', 'isConnected', 'version'],
    members: { newContext: child, newPage: child },
  },
  {
    type: { from: 'package', package: core, name: 'BrowserServer' },
    release: ['close', 'kill'],
    usableAfter: ['process', 'wsEndpoint'],
  },
  {
    type: { from: 'package', package: core, name: 'ElectronApplication' },
    release: ['close'],
    usableAfter: ['process', 'windows'],
    members: { context: existing, firstWindow: existing, waitForEvent: existing },
  },
  {
    type: { from: 'package', package: core, name: 'BrowserContext' },
    release: ['close'],
    duty: 'when-released',
    usableAfter: ['browser', 'isClosed', 'pages'],
    members: { newPage: child, waitForEvent: existing, browser: existing },
  },
  {
    type: { from: 'package', package: core, name: 'Page' },
    release: ['close'],
    duty: 'when-released',
    // A video is complete only once its page has closed.
    usableAfter: [
      'context',
      'frame',
      'frames',
      'isClosed',
      'mainFrame',
      'opener',
      'url',
      'video',
      'viewportSize',
      'workers',
    ],
    members: { close, waitForEvent: existing, context: existing, opener: existing },
  },
  {
    type: { from: 'package', package: core, name: 'JSHandle' },
    release: ['dispose'],
    // A handle dies when its frame navigates or closes.
    duty: 'when-released',
    members: { asElement: { returns: { same: 'this' } } },
  },
  {
    type: { from: 'package', package: core, name: 'APIResponse' },
    release: ['dispose'],
    // Disposal frees only the body, which otherwise goes with its context.
    duty: 'when-released',
    usableAfter: ['headers', 'headersArray', 'ok', 'status', 'statusText', 'url'],
  },
  // `Disposable` is Playwright's own: what `route`, `addInitScript` and the like return, for those who want to undo them.
  {
    type: { from: 'package', package: core, name: ['APIRequestContext', 'Disposable'] },
    release: ['dispose'],
    duty: 'when-released',
  },
  {
    type: { from: 'package', package: core, name: ['AndroidDevice', 'AndroidSocket'] },
    release: ['close'],
    duty: 'when-released',
  },
  // It lasts as long as the page's socket.
  { type: { from: 'package', package: core, name: 'WebSocketRoute' }, release: [] },
];
