// The facts about widgets, which need a page, are those of `@lumino/widgets/src`.
import type { Behaviour, Model } from './model.js';

// A parent disposes of its children.
const children: Readonly<Record<string, Behaviour>> = {
  addWidget: { arguments: { 0: 'adopt' } },
  insertWidget: { arguments: { 1: 'adopt' } },
};

// What an application registers at start-up stays for good.
const registration: Behaviour = { returns: 'owned', duty: 'in-owner' };

export const lumino: readonly Model[] = [
  // Between calls, a rate limiter holds no timer.
  { type: { from: 'package', package: '@lumino/polling', name: 'RateLimiter' }, duty: 'when-released' },
  // A drag that has started cleans up after itself when it ends.
  { type: { from: 'package', package: '@lumino/dragdrop', name: 'Drag' }, members: { start: { receiver: 'adopt' } } },
  {
    type: { from: 'package', package: '@lumino/disposable', name: 'DisposableSet' },
    release: ['dispose'],
    usableAfter: ['clear', 'contains', 'remove'],
    members: {
      add: { arguments: { 0: 'adopt' } },
      contains: { arguments: { 0: 'ignore' } },
      remove: { arguments: { 0: 'ignore' } },
    },
  },
  // `DisposableSet.from` is a function in a namespace.
  {
    function: { from: 'package', package: '@lumino/disposable', name: 'from' },
    returns: 'owned',
    arguments: { '0.*': 'adopt' },
  },
  {
    type: { from: 'package', package: '@lumino/widgets', name: 'Widget' },
    release: ['dispose'],
    // Top-level widgets stay for the life of the page, and dialogs dispose of themselves.
    duty: 'when-released',
    members: {
      ...children,
      // It only detaches the widget, which can be shown again.
      close: { receiver: 'use' },
    },
  },
  {
    type: { from: 'package', package: '@lumino/widgets', name: 'Layout' },
    release: ['dispose'],
    duty: 'when-released',
    members: {
      ...children,
      removeWidget: { arguments: { 0: 'ignore' } },
      // The widget that it is assigned to disposes of it.
      new: { returns: 'unowned' },
    },
  },
  // A title goes with its widget, and a tracker holds only signal connections.
  {
    type: { from: 'package', package: '@lumino/widgets', name: ['Title', 'FocusTracker'] },
    release: ['dispose'],
    duty: 'when-released',
  },
  {
    type: { from: 'package', package: '@lumino/widgets', name: 'TabBar' },
    members: { addTab: { returns: 'unowned' }, insertTab: { returns: 'unowned' } },
  },
  { type: { from: 'package', package: '@lumino/widgets', name: 'ContextMenu' }, members: { addItem: registration } },
  {
    type: { from: 'package', package: '@lumino/commands', name: 'CommandRegistry' },
    members: { addCommand: registration, addKeyBinding: registration },
  },
];
