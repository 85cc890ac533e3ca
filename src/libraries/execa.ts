import type { Model } from './model.js';
import { packaged } from './specifiers.js';

export const execa: readonly Model[] = [
  {
    // Most are awaited until they exit, so only code that kills one on some path must do so on all.
    function: packaged('execa', ['execa', 'execaCommand', 'execaNode', '$']),
    returns: 'owned',
    releasedBy: 'kill',
    holds: 'process',
    duty: 'in-call',
    settlesAtEnd: true,
  },
  {
    type: packaged('execa', ['ExecaCustomSubprocess', 'ExecaChildPromise']),
    members: { kill: { receiver: 'release' } },
    usableAfter: ['*'],
  },
];
