// The hooks with which a framework is given a cleanup, and how a file can name them.
import { declarationsOf } from '../../../contracts/symbols.js';
import { lastName, type Call } from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import type { LintedFile } from '../../support/run.js';
import { importedName, importsOf, mentionsOf } from '../names.js';
import type { Patch } from '../patch.js';

/** Of each list, the first name that the framework exports is the one to write. */
interface CleanupHooks {
  /** Called beside the effect, in its component. */
  readonly beside?: readonly string[];
  /** Called in the effect's callback. */
  readonly inside?: readonly string[];
  /** Called by a component for what its set-up or its handlers start. */
  readonly component?: readonly string[];
}

const UNMOUNTS = ['onUnmounted', 'onBeforeUnmount'];
const vueMount: CleanupHooks = { beside: UNMOUNTS, inside: UNMOUNTS, component: UNMOUNTS };
const vueWatcher: CleanupHooks = { inside: ['onWatcherCleanup'], component: ['onScopeDispose'] };
const solid: CleanupHooks = { inside: ['onCleanup'], component: ['onCleanup'] };

/** By the name of a function that a component calls. */
const CLEANUP_HOOKS = new Map<string, CleanupHooks>(
  Object.entries({
    onMounted: vueMount,
    onBeforeMount: vueMount,
    onUnmounted: { component: UNMOUNTS },
    onBeforeUnmount: { component: UNMOUNTS },
    onActivated: { beside: ['onDeactivated'] },
    onScopeDispose: { component: ['onScopeDispose'] },
    watchEffect: vueWatcher,
    watchPostEffect: vueWatcher,
    createEffect: solid,
    createRenderEffect: solid,
    onCleanup: solid,
    // Both Solid and Svelte have this one.
    onMount: { inside: ['onCleanup'], component: ['onCleanup', 'onDestroy'] },
    onDestroy: { component: ['onDestroy'] },
  }),
);

export function cleanupHooksOf({ expression }: Call): CleanupHooks {
  return CLEANUP_HOOKS.get(lastName(expression) ?? '') ?? {};
}

/** How the file can name a function that comes from the same module as the one in `call`. It is imported if need be. */
export function spellBeside(file: LintedFile, patch: Patch, call: Call, name: string): string | undefined {
  const { symbols, types } = file.project.contracts;
  const callee = call.expression;
  if (ts.isPropertyAccessExpression(callee))
    return types.mayHave(callee.expression, name) ? `${callee.expression.getText()}.${name}` : undefined;
  const specifier = importsOf(file.node).find((each) => each.name.text === callee.getText());
  if (!specifier) return undefined;
  const { moduleSpecifier } = specifier.parent.parent.parent;
  const isFromModule = ({ parent }: ts.ImportSpecifier): boolean =>
    parent.parent.parent.moduleSpecifier.getText() === moduleSpecifier.getText();
  const imported = importsOf(file.node).find((each) => importedName(each) === name && isFromModule(each));
  const mentions = mentionsOf(imported?.name.text ?? name, file.node);
  if (imported) return mentions.some(file.project.lowering.resolve) ? undefined : imported.name.text;
  // A module of the project's own may pass on only some of the framework's functions.
  const isOfPackage = declarationsOf(symbols.at(moduleSpecifier)).some(
    (each) => each.getSourceFile().isDeclarationFile,
  );
  const isBeside = declarationsOf(symbols.at(callee)).some((each) => mentionsOf(name, each.getSourceFile()).length);
  if (mentions.length || !isOfPackage || !isBeside) return undefined;
  patch.insert(specifier.end, `, ${name}`);
  return name;
}
