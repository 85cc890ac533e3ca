// The facts are those of the comments on `OnDestroy`, `DestroyRef` and `takeUntilDestroyed` in `@angular/core`.
import type { Behaviour, Model } from './model.js';
import { packaged } from './specifiers.js';

const endless: Behaviour = { stream: 'endless' };

export const angular: readonly Model[] = [
  { function: packaged('@angular/core', ['Component', 'Directive']), owner: 'component', teardown: ['ngOnDestroy'] },
  { type: packaged('@angular/core', 'DestroyRef'), members: { onDestroy: { owner: 'cleanup', returns: 'unowned' } } },
  // These end with their injector.
  {
    function: packaged('@angular/core', ['effect', 'afterRenderEffect', 'afterNextRender', 'afterEveryRender']),
    returns: 'unowned',
  },
  { function: packaged('@angular/core', 'takeUntilDestroyed'), stream: 'ends' },
  { function: packaged('@ngneat/until-destroy', 'untilDestroyed'), stream: 'ends' },
  // An `ActivatedRoute` goes with its component, unlike the router.
  { type: packaged('@angular/router', 'Router'), members: { events: endless } },
];
