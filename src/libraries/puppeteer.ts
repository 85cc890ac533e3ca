import type { Behaviour, Model } from './model.js';

const packages = ['puppeteer', 'puppeteer-core'];

const launch: Behaviour = { returns: 'owned' };
// The browser belongs to another process, and the connection often lasts as long as this one.
const connect: Behaviour = { returns: 'owned', duty: 'when-released' };
// Closing a browser closes its contexts and pages, so closing them one by one is optional.
const child: Behaviour = { returns: 'owned', duty: 'in-parent' };
const parent: Behaviour = { returns: 'unowned' };

export const puppeteer: readonly Model[] = [
  { function: { from: 'package', package: packages, name: 'launch' }, ...launch },
  { function: { from: 'package', package: packages, name: 'connect' }, ...connect },
  { type: { from: 'package', package: packages, name: ['Puppeteer', 'PuppeteerNode'] }, members: { launch, connect } },
  {
    type: { from: 'package', package: packages, name: 'Browser' },
    release: ['close', 'disconnect'],
    usableAfter: ['isConnected', 'process', 'wsEndpoint'],
    members: { newPage: child, createBrowserContext: child, defaultBrowserContext: parent },
  },
  {
    type: { from: 'package', package: packages, name: 'BrowserContext' },
    release: ['close'],
    duty: 'when-released',
    usableAfter: ['browser'],
    members: { newPage: child, browser: parent },
  },
  {
    type: { from: 'package', package: packages, name: 'Page' },
    release: ['close'],
    duty: 'when-released',
    usableAfter: ['browser', 'browserContext', 'isClosed', 'target', 'url', 'viewport'],
    members: { browser: parent, browserContext: parent },
  },
  {
    type: { from: 'package', package: packages, name: 'Target' },
    members: { page: child, asPage: child, browser: parent, browserContext: parent },
  },
  {
    type: { from: 'package', package: packages, name: 'JSHandle' },
    release: ['dispose'],
    // A handle dies when its frame navigates or closes.
    duty: 'when-released',
    usableAfter: ['remoteObject', 'toString'],
    members: {
      asElement: { returns: { same: 'this' } },
      // It makes the next disposal do nothing, which lets a handle out of a `using` block.
      move: { returns: 'owned' },
    },
  },
  // The browser disposes of its connection.
  { type: { from: 'package', package: packages, name: 'Connection' }, duty: 'when-released' },
];
