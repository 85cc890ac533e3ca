// The facts are those of the comments and the code in `lib/esm/puppeteer/api` of `puppeteer-core`.
import type { Behaviour, Model } from './model.js';

const packages = ['puppeteer', 'puppeteer-core'];

// `disconnect` leaves the process running: the docs of `Browser.disconnect`.
const launch: Behaviour = { returns: 'owned', release: ['close'] };
// The browser belongs to another process, and the connection often lasts as long as this one.
const connect: Behaviour = { returns: 'owned', duty: 'when-released', arguments: { '0.browserWSEndpoint': 'adopt' } };
// Closing a browser closes its contexts and pages, so closing them one by one is optional.
const child: Behaviour = { returns: 'owned', duty: 'in-parent' };
const existing: Behaviour = { returns: 'unowned' };
// With this option it only asks, and the page stays open if the dialog is dismissed: the docs of `page.close`.
const close: Behaviour = { cases: [{ given: '0.runBeforeUnload', receiver: 'adopt' }] };

export const puppeteer: readonly Model[] = [
  { function: { from: 'package', package: packages, name: 'launch' }, ...launch },
  { function: { from: 'package', package: packages, name: 'connect' }, ...connect },
  { type: { from: 'package', package: packages, name: ['Puppeteer', 'PuppeteerNode'] }, members: { launch, connect } },
  {
    type: { from: 'package', package: packages, name: 'Browser' },
    release: ['close', 'disconnect'],
    usableAfter: ['isConnected', 'process', 'wsEndpoint'],
    members: {
      newPage: child,
      createBrowserContext: child,
      defaultBrowserContext: existing,
      // It only lets go of its targets and its socket: `cdp/Browser.js`.
      disconnect: { fails: false },
      // Whoever has the endpoint can connect to the browser, and close it.
      wsEndpoint: { receiver: 'carry' },
    },
  },
  {
    type: { from: 'package', package: packages, name: 'BrowserContext' },
    release: ['close'],
    duty: 'when-released',
    usableAfter: ['browser'],
    members: { newPage: child, browser: existing },
  },
  {
    type: { from: 'package', package: packages, name: 'Page' },
    release: ['close'],
    duty: 'when-released',
    usableAfter: [
      'browser',
      'browserContext',
      'frames',
      'isClosed',
      'mainFrame',
      'target',
      'url',
      'viewport',
      'workers',
    ],
    members: { close, browser: existing, browserContext: existing },
  },
  {
    type: { from: 'package', package: packages, name: 'Target' },
    members: { page: existing, asPage: existing, browser: existing, browserContext: existing },
  },
  {
    type: { from: 'package', package: packages, name: 'JSHandle' },
    release: ['dispose'],
    // A handle dies when its frame navigates or closes.
    duty: 'when-released',
    usableAfter: ['remoteObject', 'toString'],
    members: {
      asElement: { returns: { same: 'this' } },
      // It checks the tag and returns `this`: `api/ElementHandle.js`.
      toElement: { receiver: 'use', returns: { same: 'this' } },
      // It makes the next disposal do nothing, which lets a handle out of a `using` block.
      move: { returns: 'owned' },
    },
  },
  // The browser disposes of its connection.
  { type: { from: 'package', package: packages, name: 'Connection' }, duty: 'when-released' },
];
