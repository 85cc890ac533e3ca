import type { Model } from './model.js';
import { packaged } from './specifiers.js';

// Leaving one to the system, or to `setGracefulCleanup()`, is a choice. Removing it on some paths only is an oversight.
export const tmp: readonly Model[] = [
  { function: packaged('tmp', ['dirSync', 'fileSync']), returns: 'owned' },
  { type: packaged('tmp', 'DirResult'), release: ['removeCallback'], holds: 'directory', duty: 'when-released' },
  { type: packaged('tmp', 'FileResult'), release: ['removeCallback'], holds: 'file', duty: 'when-released' },
];
