// The hooks that frameworks call on a class.
import type { Model } from './model.js';
import { having } from './specifiers.js';

const hooks = (teardown: readonly string[], setUp: readonly string[] = []): Model[] =>
  teardown.map((hook) => ({ type: having(hook), teardown, setUp }));

export const lifecycles: readonly Model[] = [
  // Angular
  hooks(['ngOnDestroy'], ['ngOnInit', 'ngAfterContentInit', 'ngAfterViewInit']),
  // React
  hooks(['componentWillUnmount'], ['componentDidMount', 'componentWillMount']),
  // Custom elements and Lit
  hooks(['disconnectedCallback'], ['connectedCallback', 'firstUpdated']),
  // Lit's controllers
  hooks(['hostDisconnected'], ['hostConnected']),
  // NestJS
  hooks(
    ['onModuleDestroy', 'beforeApplicationShutdown', 'onApplicationShutdown'],
    ['onModuleInit', 'onApplicationBootstrap'],
  ),
  // Vue's class components
  hooks(['beforeDestroy', 'beforeUnmount', 'unmounted'], ['created', 'mounted']),
  // Ember
  hooks(['willDestroy']),
  // The plug-ins of editors and game engines
  hooks(['onunload'], ['onload']),
  hooks(['onDestroy', 'deactivate']),
].flat();
