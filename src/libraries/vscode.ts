// The facts are those of the comments in `@types/vscode`.
import type { Behaviour, Model } from './model.js';
import { packaged } from './specifiers.js';

const listen: Behaviour = { arguments: { 1: 'ignore', 2: 'collect' }, callbacks: { 0: { runs: 'later' } } };

// An event of something short-lived, whose listeners go when it does.
const localEvent: Behaviour = { ...listen, duty: 'when-released' };

export const vscode: readonly Model[] = [
  {
    type: { from: 'package', package: 'vscode', name: 'Event' },
    members: { '()': { ...listen, returns: 'owned', duty: 'in-owner' } },
  },
  {
    // What every `register*` function returns. A registration that `activate` drops lasts as long as the extension.
    type: { from: 'package', package: 'vscode', name: 'Disposable' },
    release: ['dispose'],
    duty: 'in-owner',
    members: { from: { returns: 'owned', arguments: { '*': 'adopt' } } },
  },
  {
    // Likewise made once and left for the life of the extension.
    type: {
      from: 'package',
      package: 'vscode',
      name: [
        'ChatParticipant',
        'CommentController',
        'DiagnosticCollection',
        'LanguageStatusItem',
        'NotebookController',
        'OutputChannel',
        'SourceControl',
        'StatusBarItem',
        'TelemetryLogger',
        'TestController',
      ],
    },
    release: ['dispose'],
    duty: 'in-owner',
  },

  {
    function: packaged('vscode', [
      'showTextDocument',
      'showInformationMessage',
      'showWarningMessage',
      'showErrorMessage',
      'showQuickPick',
      'showInputBox',
      'findFiles',
    ]),
    fails: false,
  },

  // A message stays until it is disposed of, unless it is given a timeout or a promise.
  {
    function: packaged('vscode', 'setStatusBarMessage'),
    returns: 'owned',
    duty: 'when-released',
    cases: [{ given: '1', returns: 'unowned' }],
  },
  // The user closes these.
  {
    function: {
      from: 'package',
      package: 'vscode',
      name: ['createTerminal', 'createWebviewPanel'],
    },
    returns: 'unowned',
  },
  {
    type: { from: 'package', package: 'vscode', name: ['Terminal', 'CustomDocument'] },
    release: ['dispose'],
    duty: 'when-released',
  },
  {
    type: { from: 'package', package: 'vscode', name: 'WebviewPanel' },
    release: ['dispose'],
    duty: 'when-released',
    members: { onDidDispose: localEvent, onDidChangeViewState: localEvent },
  },
  {
    type: { from: 'package', package: 'vscode', name: 'QuickInput' },
    release: ['dispose'],
    duty: 'when-released',
    members: {
      onDidAccept: localEvent,
      onDidChangeActive: localEvent,
      onDidChangeSelection: localEvent,
      onDidChangeValue: localEvent,
      onDidHide: localEvent,
      onDidTriggerButton: localEvent,
      onDidTriggerItemButton: localEvent,
    },
  },

  // These go with the controller that made them.
  {
    type: {
      from: 'package',
      package: 'vscode',
      name: ['CommentThread', 'SourceControlResourceGroup', 'TestRunProfile'],
    },
    release: [],
  },

  // These two hold nothing but their listeners.
  {
    type: { from: 'package', package: 'vscode', name: 'EventEmitter' },
    release: ['dispose'],
    holds: false,
    duty: 'when-released',
    usableAfter: ['fire'],
  },
  {
    type: { from: 'package', package: 'vscode', name: 'CancellationTokenSource' },
    release: ['dispose'],
    holds: false,
    duty: 'when-released',
    usableAfter: ['cancel'],
    members: { new: { returns: 'unowned' } },
  },

  {
    type: { from: 'package', package: 'vscode', name: 'CancellationToken' },
    members: { onCancellationRequested: localEvent },
  },
  { type: { from: 'package', package: 'vscode', name: 'Webview' }, members: { onDidReceiveMessage: localEvent } },
  {
    type: { from: 'package', package: 'vscode', name: 'WebviewView' },
    members: { onDidDispose: localEvent, onDidChangeVisibility: localEvent },
  },
  {
    type: { from: 'package', package: 'vscode', name: 'FileSystemWatcher' },
    release: ['dispose'],
    duty: 'in-owner',
    members: { onDidChange: localEvent, onDidCreate: localEvent, onDidDelete: localEvent },
  },

  // An editor does not take over a decoration type, so one made for each update piles up.
  { type: packaged('vscode', 'TextEditorDecorationType'), release: ['dispose'], holds: 'decoration type' },
  {
    type: { from: 'package', package: 'vscode', name: 'TextEditor' },
    members: { setDecorations: { arguments: { 0: 'use' } } },
  },
  // The editor shows a run as busy until it ends.
  { type: { from: 'package', package: 'vscode', name: 'TestRun' }, release: ['end'], duty: 'when-released' },
];
