import type { Model } from './model.js';
import { packaged } from './specifiers.js';

const PASSING = [
  ...[
    'map',
    'filter',
    'tap',
    'scan',
    'startWith',
    'pairwise',
    'skip',
    'withLatestFrom',
    'delay',
    'share',
    'shareReplay',
  ],
  ...['distinctUntilChanged', 'distinctUntilKeyChanged', 'debounceTime', 'throttleTime', 'auditTime', 'sampleTime'],
  ...['switchMap', 'mergeMap', 'concatMap', 'exhaustMap'],
];

export const rxjs: readonly Model[] = [
  { function: packaged('rxjs', ['interval', 'fromEvent']), stream: 'endless' },
  { function: packaged('rxjs', PASSING), stream: 'passes' },
  { function: packaged('rxjs', ['take', 'first', 'takeUntil', 'takeWhile']), stream: 'ends' },
  { type: packaged('rxjs', 'Observable'), members: { pipe: { stream: 'pipe' } } },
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
  // It has `unsubscribe`, after which it throws, but holds nothing except its observers.
  {
    type: { from: 'package', package: 'rxjs', name: 'Subject' },
    release: [],
    stream: 'endless',
    usableAfter: ['asObservable', 'pipe'],
    members: { asObservable: { stream: 'pipe' }, unsubscribe: { receiver: 'release' } },
  },
];
