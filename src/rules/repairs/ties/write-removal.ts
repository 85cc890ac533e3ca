// Writes the statement that takes a listener off.
import { componentAround } from '../../../analysis/origins/components.js';
import { eventsOf } from '../../../analysis/origins/keys.js';
import { valuesOfField } from '../../../contracts/fields.js';
import { declarationsOf } from '../../../contracts/symbols.js';
import { classOfThis, needsArguments, parameterAt, routineAround } from '../../../utils/functions.js';
import { fieldOf, hasEffects, rootOf } from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import type { LintedFile } from '../../support/run.js';
import { spell, type Keeper } from './keeper.js';
import { mergesEqualKeys, stemOfHandler, writeCapture, type WrittenListener } from './listener.js';

/** Whether every instance of the owner has the same value there: something of the module's, or a method that is not bound. */
function isCommon({ project }: LintedFile, node: ts.Expression): boolean {
  const [type, field, root] = [classOfThis(node), fieldOf(node), rootOf(node)];
  if (type && field !== undefined)
    return (
      !valuesOfField(type, field).length &&
      declarationsOf(project.contracts.symbols.at(node)).some(ts.isMethodDeclaration)
    );
  const declared = ts.isIdentifier(root) ? project.lowering.resolve(root) : undefined;
  if (!declared) return ts.isIdentifier(root);
  const home = routineAround(ts.isFunctionDeclaration(declared.parent) ? declared.parent : declared);
  return ts.isSourceFile(home) && componentAround(project, declared) !== home;
}

/** Whether other owners may rely on the listener, or its source on having one. */
function mayBeNeeded(file: LintedFile, listener: WrittenListener): boolean {
  const { source, handler, registration } = listener;
  // An emitter throws an error that nothing listens for.
  if (!mergesEqualKeys(listener) && eventsOf(file.project, registration.event)?.includes('error')) return true;
  // All who add one function to one source may lose their listener to the first removal.
  return isCommon(file, handler) && (!source || isCommon(file, source));
}

/** Whether the source's method takes just the event and the handler, unlike one that wants an id or removes them all. */
function takesKey({ project }: LintedFile, { source, event }: WrittenListener, method: string): boolean {
  const { symbols, types } = project.contracts;
  const position = event ? 1 : 0;
  const fits = (declaration: ts.Declaration): boolean => {
    const signatures = ts.isFunctionLike(declaration)
      ? [declaration]
      : types
          .at(declaration)
          .getCallSignatures()
          .map((each) => each.declaration);
    return signatures.some((signature) => {
      const handler = signature && ts.isFunctionLike(signature) ? parameterAt(signature, position) : undefined;
      const isId = !!handler && (types.at(handler).flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike)) !== 0;
      return !!handler && !isId && !needsArguments(signature, position + 1);
    });
  };
  return (
    !source ||
    types.settled(types.at(source)).every((type) => declarationsOf(symbols.membersOf(type).get(method)).some(fits))
  );
}

export function writeRemoval(file: LintedFile, keeper: Keeper, listener: WrittenListener): string | undefined {
  const { registration, call, source, event, handler } = listener;
  const { removedBy } = registration.listener;
  const capture = writeCapture(file, listener);
  // The parts are kept one by one, so they must not depend on the order in which they are worked out.
  const hasOrder = call.arguments.some((each) => each !== handler && hasEffects(each));
  if (!removedBy || !capture || hasOrder || mayBeNeeded(file, listener)) return undefined;
  if (!takesKey(file, listener, removedBy)) return undefined;
  const target = source ? spell(file, keeper, source, 'target') : '';
  const key = [
    ...(event ? [spell(file, keeper, event, 'eventName')] : []),
    spell(file, keeper, handler, stemOfHandler(file, listener)),
  ];
  if (target === undefined || key.includes(undefined)) return undefined;
  const dot = source && (source.parent as ts.PropertyAccessExpression).questionDotToken ? '?.' : '.';
  return `${target}${source ? dot : ''}${removedBy}(${[...key, ...capture].join(', ')});`;
}
