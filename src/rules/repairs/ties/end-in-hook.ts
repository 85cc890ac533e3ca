// Ends something in a cleanup hook, such as `onUnmounted`: one that is there, or a new one.
import { ownerRoleOf } from '../../../analysis/origins/components.js';
import { isUnguarded } from '../../../analysis/origins/function-values.js';
import { isCall, isClosure, lastName, type Call } from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import type { Repair } from '../../support/create-rule.js';
import type { LintedFile } from '../../support/run.js';
import { indentOf } from '../layout.js';
import { nested, Patch } from '../patch.js';
import { extend } from './extend.js';
import { spellBeside } from './hooks.js';
import { keepInVariables } from './keep-in-variables.js';
import type { Started } from './started.js';
import { writeEnding } from './write-ending.js';

export type HookRepair = Repair<'addCleanup' | 'extendCleanup'> | undefined;

export interface HookSite {
  readonly started: Started;
  /** The effect's callback, or the component. */
  readonly owner: ts.Node;
  /** A call of another function of the framework. */
  readonly neighbour: Call;
  readonly hooks: readonly string[];
  /** The statement that the hook goes after. */
  readonly anchor: ts.Statement;
  /** Whether that is the statement that does the starting, so that variables can be declared for it. */
  readonly canKeep: boolean;
}

function writeAt(file: LintedFile, patch: Patch, site: HookSite, place: ts.Node): string | undefined {
  const keeper = site.canKeep ? keepInVariables(file, patch, site.anchor, place) : { place };
  return writeEnding(file, patch, keeper, site.started, site.owner);
}

/** A hook later in the same block, with no way out of the block before it. */
function extendHook(file: LintedFile, site: HookSite): HookRepair {
  const { anchor, hooks } = site;
  const { statements } = anchor.parent as ts.Block | ts.SourceFile;
  for (const statement of statements.filter(({ pos }) => pos > anchor.pos)) {
    const call = ts.isExpressionStatement(statement) && isCall(statement.expression) ? statement.expression : undefined;
    const isHook =
      !!call && ownerRoleOf(file.project, call) === 'cleanup' && hooks.includes(lastName(call.expression) ?? '');
    const cleanup = isHook ? call.arguments?.find(isClosure) : undefined;
    if (!cleanup || !isUnguarded(statement)) continue;
    const patch = new Patch(file, anchor);
    const line = writeAt(file, patch, site, cleanup.body);
    return line ? extend(file, patch, cleanup, line)?.offer('extendCleanup') : undefined;
  }
  return undefined;
}

/** The first of the hooks that the framework has. */
function spellHook(file: LintedFile, patch: Patch, { neighbour, hooks }: HookSite): string | undefined {
  for (const hook of hooks) {
    const name = spellBeside(file, patch, neighbour, hook);
    if (name) return name;
  }
  return undefined;
}

function addHook(file: LintedFile, site: HookSite): HookRepair {
  const { anchor } = site;
  const patch = new Patch(file, anchor);
  const [hook, line] = [spellHook(file, patch, site), writeAt(file, patch, site, anchor)];
  if (!hook || !line) return undefined;
  return patch
    .addBelow(anchor.end, [`${hook}(() => {`, ...nested([line]), '});'], indentOf(anchor))
    .offer('addCleanup');
}

export function endInHook(file: LintedFile, site: HookSite): HookRepair {
  return extendHook(file, site) ?? addHook(file, site);
}

/** For a cleanup that is written, but returned to a framework that ignores it. */
export function giveToHook(
  file: LintedFile,
  site: HookSite,
  exit: ts.ReturnStatement,
): Repair<'giveToHook'> | undefined {
  const patch = new Patch(file, exit);
  const hook = spellHook(file, patch, site);
  if (!hook || !exit.expression) return undefined;
  patch.replace({ pos: exit.getStart(), end: exit.expression.getStart() }, `${hook}(`).insert(exit.expression.end, ')');
  return patch.offer('giveToHook', { hook });
}
