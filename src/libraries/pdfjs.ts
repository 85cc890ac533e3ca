import type { Model } from './model.js';
import { packaged } from './specifiers.js';

export const pdfjs: readonly Model[] = [
  // The bytes are transferred to the worker.
  { function: packaged('pdfjs-dist', 'getDocument'), returns: 'owned', arguments: { '0.data': 'move' } },
  {
    // Each task starts a worker of its own, and destroying its document destroys the task.
    type: packaged('pdfjs-dist', ['PDFDocumentLoadingTask', 'PDFDocumentProxy']),
    release: ['destroy'],
    holds: 'worker',
    duty: 'in-owner',
    members: {
      // A task that fails keeps its worker too, which is seldom worth a fix.
      promise: { returns: { same: 'this' }, fails: false },
      loadingTask: { returns: { same: 'this' } },
    },
  },
];
