// Makes a removal name the very function that was added.
import { componentAround, effectAround } from '../../../analysis/origins/components.js';
import { functionsAt, reachedFrom } from '../../../analysis/origins/function-values.js';
import { follows } from '../../../contracts/conventions.js';
import { classOfThis, routineAround } from '../../../utils/functions.js';
import { contains, hasEffects, isCall, isClosure, isThis, lastName, receiverOf } from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import type { Repair } from '../../support/create-rule.js';
import type { LintedFile } from '../../support/run.js';
import { indentOf, spanOf } from '../layout.js';
import { mentionsOf, unusedName } from '../names.js';
import { Patch } from '../patch.js';
import { isConstantAt, isNarrowed } from './constants.js';
import { rendersAgain } from './end-in-component.js';
import { keepInFields } from './keep-in-fields.js';
import { isOperandOf } from './keeper.js';
import { stemOfHandler, type WrittenListener } from './listener.js';
import { canMoveTo, freeNamesIn, statementIn, statementOf } from './scope.js';
import { writeValue } from './write-value.js';

export interface Pair {
  readonly added: WrittenListener;
  readonly removed: WrittenListener;
}

/**
 * Whether nothing is lost with the function that a removal is given: it is a copy of the added one, or one that this
 * wraps. Any other may have been added by code out of sight.
 */
function isExpendable({ project }: LintedFile, { added, removed }: Pair): boolean {
  const compact = (node: ts.Node): string => node.getText().replace(/\s+/g, ' ');
  if (compact(removed.handler) === compact(added.handler)) return true;
  const wrapped = reachedFrom(project, functionsAt(project, added.handler));
  return functionsAt(project, removed.handler).some((each) => wrapped.includes(each));
}

/** Whether the two calls may run in different renders, each with its own functions. */
function areInOtherRenders(file: LintedFile, { added, removed }: Pair): boolean {
  const component = componentAround(file.project, added.call);
  const effect = effectAround(file.project, added.call);
  if (effect && contains(effect.callback, removed.call)) return false;
  return !!component && (rendersAgain(file, component) || (!!effect?.returnsCleanup && !ts.isSourceFile(component)));
}

/** Whether making a function above a statement gives what making it inside that statement did. */
function canBeMadeAbove(file: LintedFile, handler: ts.Expression, statement: ts.Statement): boolean {
  if (!canMoveTo(file, handler, statement.parent)) return false;
  if (isClosure(handler)) return !freeNamesIn(file, handler).some((name) => isNarrowed(file, name));
  if (!ts.isCallExpression(handler) || !follows('binds', lastName(handler.expression))) return false;
  const isReady = (operand: ts.Expression | undefined): boolean => {
    if (!operand || !ts.isIdentifier(operand)) return !!operand && isThis(operand);
    const declaration = file.project.lowering.resolve(operand)?.parent;
    const isDeclared = !declaration || declaration.end <= statement.pos || ts.isFunctionDeclaration(declaration);
    return isDeclared && isConstantAt(file, operand, statement.parent);
  };
  return [receiverOf(handler), ...handler.arguments].every(isReady);
}

/** Whether the code above a statement may run a function that is declared there or below. */
function mayBeRunEarly(block: ts.Block | ts.SourceFile, statement: ts.Statement): boolean {
  const hoisted = block.statements.filter(ts.isFunctionDeclaration).filter(({ pos }) => pos >= statement.pos);
  return hoisted.some(({ name }) => name && mentionsOf(name.text, block).some(({ end }) => end <= statement.pos));
}

/** Declares the handler in the innermost block that has both calls in it. */
function nameInBlock(file: LintedFile, patch: Patch, { added, removed }: Pair): string | undefined {
  const { call, handler } = added;
  const common = ts.findAncestor(call, (each) => contains(each, removed.call));
  const block = common && (ts.isBlock(common) || ts.isSourceFile(common)) ? common : undefined;
  const [first] = block ? [call, removed.call].sort((a, b) => a.pos - b.pos) : [];
  const statement = block && first && statementIn(block, first);
  // A removal just before the addition is meant for what an earlier run has added.
  if (!statement || (first !== call && routineAround(removed.call) === routineAround(call))) return undefined;
  if (mayBeRunEarly(block, statement)) return undefined;
  const isInPlace = statementOf(call) === statement && isOperandOf(statement, handler) && !hasEffects(call.expression);
  const code =
    isInPlace || canBeMadeAbove(file, handler, statement) ? writeValue(file, handler, indentOf(statement)) : undefined;
  if (code === undefined) return undefined;
  const name = unusedName(stemOfHandler(file, added), ts.isBlock(block) ? block.parent : block);
  patch.addAbove(statement, [`const ${name} = ${code};`]).moveOut(spanOf(handler), name);
  return name;
}

export function matchHandler(file: LintedFile, pair: Pair): Repair<'matchHandler' | 'shareHandler'> | undefined {
  const { added, removed } = pair;
  if (!isExpendable(file, pair) || areInOtherRenders(file, pair)) return undefined;
  const patch = new Patch(file, removed.call);
  if (isConstantAt(file, added.handler, removed.call)) {
    const handler = added.handler.getText();
    return patch.replace(spanOf(removed.handler), handler).offer('matchHandler', { handler });
  }
  if (!isClosure(added.handler) && !isCall(added.handler)) return undefined;
  const type = classOfThis(added.call);
  const inFields =
    type && type === classOfThis(removed.call) ? keepInFields(file, patch, type, removed.call) : undefined;
  const name = nameInBlock(file, patch, pair) ?? inFields?.keep?.(added.handler, stemOfHandler(file, added));
  return name ? patch.replace(spanOf(removed.handler), name).offer('shareHandler') : undefined;
}
