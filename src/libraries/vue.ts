import type { Behaviour, Model, Names, Specifier } from './model.js';
import { packaged } from './specifiers.js';

const vue3 = (name: Names): Specifier => packaged(['vue', '@vue/runtime-core', '@vue/reactivity'], name);

const component: Behaviour = {
  owner: 'component',
  teardown: ['beforeUnmount', 'unmounted', 'deactivated', 'beforeDestroy', 'destroyed'],
};

export const vue: readonly Model[] = [
  // Vue ignores what these return, and stops a watcher along with its component.
  {
    function: vue3([
      ...['onBeforeMount', 'onMounted', 'onBeforeUpdate', 'onUpdated', 'onActivated'],
      ...['watchEffect', 'watchPostEffect', 'watchSyncEffect'],
    ]),
    owner: 'effect',
    returns: 'unowned',
  },
  {
    function: vue3(['onUnmounted', 'onBeforeUnmount', 'onDeactivated', 'onScopeDispose', 'onWatcherCleanup']),
    owner: 'cleanup',
  },
  { function: vue3('useTemplateRef'), owner: 'state' },
  // It waits for no outside work, only for the next update of the page.
  { function: vue3('nextTick'), fails: false },
  { function: vue3('defineComponent'), ...component },
  { type: vue3('VueConstructor'), members: { extend: component } },
];
