// The facts are those of the comments in `@types/react`.
import type { Model } from './model.js';
import { packaged } from './specifiers.js';

export const react: readonly Model[] = [
  {
    function: packaged(['react', 'preact'], ['useEffect', 'useLayoutEffect', 'useInsertionEffect']),
    owner: 'effect',
    returnsCleanup: true,
  },
  {
    function: packaged(['react', 'preact'], 'useMemo'),
    owner: 'state',
    callbacks: { 0: { runs: 'now', result: 'returned' } },
  },
  {
    function: packaged(['react', 'preact'], ['useRef', 'useState', 'useReducer', 'useCallback']),
    owner: 'state',
    arguments: { 0: 'adopt' },
  },
  {
    type: packaged(['react', 'preact'], 'Component'),
    teardown: ['componentWillUnmount'],
    setUp: ['componentDidMount'],
  },
];
