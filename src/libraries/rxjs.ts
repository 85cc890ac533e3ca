import type { Model } from './model.js';

export const rxjs: readonly Model[] = [
  {
    type: { from: 'package', package: 'rxjs', name: 'Subscription' },
    release: ['unsubscribe'],
    // Most subscriptions end by themselves, when the source completes or an operator such as `takeUntil` cuts it off.
    duty: 'when-released',
    // A closed subscription runs at once whatever is added to it.
    usableAfter: ['add', 'remove'],
    members: { add: { arguments: { 0: 'adopt' } }, remove: { arguments: { 0: 'ignore' } } },
  },
  // These extend Subscription, but their destination or their scheduler ends them.
  { type: { from: 'package', package: 'rxjs', name: ['Subscriber', 'SchedulerAction', 'Action'] }, release: [] },
  // It has `unsubscribe`, but holds nothing except its observers.
  { type: { from: 'package', package: 'rxjs', name: 'Subject' }, release: [] },
];
