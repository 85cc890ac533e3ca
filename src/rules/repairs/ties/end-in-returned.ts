// Ends something in the function that its effect or its factory returns.
import { hasBody, implementationOf, routineAround } from '../../../utils/functions.js';
import { contains, descendants, destinationAt, unwrap } from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import type { Repair } from '../../support/create-rule.js';
import type { LintedFile } from '../../support/run.js';
import { mentionsOf } from '../names.js';
import { nested, Patch } from '../patch.js';
import { isConstantAt } from './constants.js';
import { extend } from './extend.js';
import { keepInVariables } from './keep-in-variables.js';
import { isLatched } from './latches.js';
import { statementIn, statementOf } from './scope.js';
import { mayComeLate, type Started } from './started.js';
import { isFinal } from './teardown.js';
import { writeEnding } from './write-ending.js';

/** Whether nothing in a function runs after one of its blocks. */
function isLast(node: ts.Node, body: ts.Node): boolean {
  const { parent } = node;
  if (node === body) return true;
  const endsParent = ts.isIfStatement(parent) || (ts.isBlock(parent) && parent.statements.at(-1) === node);
  return endsParent && isLast(parent, body);
}

/** The `return` statements of a function that may be reached once a call has been made. */
function returnsAfter(statement: ts.Statement, code: ts.Node): ts.ReturnStatement[] {
  const block = statement.parent as ts.Block;
  const last = block.statements.at(-1);
  const isClosed =
    (!!last && ts.isReturnStatement(last)) || isLast(block, (code as ts.FunctionLikeDeclaration).body ?? code);
  return descendants(isClosed ? block : code, ts.isReturnStatement).filter(
    (each) => each.pos >= statement.pos && routineAround(each) === code,
  );
}

/** The statements beside which a cleanup could be written: the one that makes the call, or the outermost around it. */
function anchorsOf({ project }: LintedFile, started: Started, code: ts.FunctionLikeDeclaration): ts.Statement[] {
  const { call } = started;
  if (!code.body || !ts.isBlock(code.body)) return [];
  const holder = destinationAt(call);
  const variable = holder && ts.isIdentifier(holder) ? project.lowering.resolve(holder) : undefined;
  // What a handler puts in a variable of the component may be meant to outlast this run of the effect.
  const isKeptElsewhere = started.kind === 'value' && (started.rearms || (!!variable && contains(code, variable)));
  const own = routineAround(call) === code ? statementOf(call) : undefined;
  return [own, isKeptElsewhere ? statementIn(code.body, call) : undefined].filter((each) => each !== undefined);
}

/** The function that a returned value is, if it is there only to be returned. */
function cleanupAt(file: LintedFile, value: ts.Node, block: ts.Node): ts.FunctionLikeDeclaration | undefined {
  const name = ts.isShorthandPropertyAssignment(value) ? value.name : value;
  if (!ts.isIdentifier(name)) return implementationOf(value);
  const declaration = file.project.lowering.resolve(name)?.parent;
  const isOnlyReturned = !!declaration && contains(block, declaration) && mentionsOf(name.text, block).length === 2;
  return isOnlyReturned ? implementationOf(declaration) : undefined;
}

interface Site {
  readonly started: Started;
  readonly code: ts.FunctionLikeDeclaration;
  readonly anchor: ts.Statement;
}

function writeAt(file: LintedFile, patch: Patch, { started, code, anchor }: Site, place: ts.Node): string | undefined {
  return writeEnding(file, patch, keepInVariables(file, patch, anchor, place), started, code);
}

function extendReturned(file: LintedFile, site: Site, value: ts.Node): Patch | undefined {
  const cleanup = cleanupAt(file, value, site.anchor.parent);
  const patch = new Patch(file, site.anchor);
  const line = cleanup?.body && writeAt(file, patch, site, cleanup.body);
  return cleanup && line ? extend(file, patch, cleanup, line) : undefined;
}

/** For `return unsubscribe`, where the cleanup is a function that other code has made. */
function wrapReturned(file: LintedFile, site: Site, value: ts.Expression): Patch | undefined {
  const { types } = file.project.contracts;
  if (!ts.isIdentifier(value) || !isConstantAt(file, value, value)) return undefined;
  if (!types.isCommand(types.at(value)) || !types.isAlwaysObject(value)) return undefined;
  const patch = new Patch(file, value);
  const line = writeAt(file, patch, site, value);
  return line ? patch.replaceWithLines(value, ['() => {', ...nested([line, `${value.text}();`]), '}']) : undefined;
}

function addReturn(file: LintedFile, site: Site): Patch | undefined {
  const { code, anchor } = site;
  const block = anchor.parent as ts.Block;
  const isPartial = block !== code.body && !!file.compilerOptions.noImplicitReturns;
  if (code.type || !code.body || isPartial || block.statements.some(ts.isThrowStatement) || !isLast(block, code.body))
    return undefined;
  const patch = new Patch(file, anchor);
  const line = writeAt(file, patch, site, block);
  return line ? patch.append(block, ['return () => {', ...nested([line]), '};']) : undefined;
}

/** The one way out of the function after the anchor, if that ends the anchor's block. `null` if it returns nothing. */
function finalReturnOf({ code, anchor }: Site): ts.ReturnStatement | null | undefined {
  const [first, second] = returnsAfter(anchor, code);
  if (!first) return null;
  return !second && first.parent === anchor.parent ? first : undefined;
}

function sitesOf(file: LintedFile, started: Started, code: ts.FunctionLikeDeclaration): Site[] {
  return anchorsOf(file, started, code).map((anchor) => ({ started, code, anchor }));
}

/** For an effect whose framework calls what it returns. */
export function endInReturnedCleanup(
  file: LintedFile,
  started: Started,
  callback: ts.FunctionLikeDeclaration,
): Repair<'addCleanup' | 'extendCleanup'> | undefined {
  const repairs = sitesOf(file, started, callback).map((site) => {
    const exit = finalReturnOf(site);
    if (exit === null) return addReturn(file, site)?.offer('addCleanup');
    const value = exit?.expression;
    return (
      value && (extendReturned(file, site, unwrap(value)) ?? wrapReturned(file, site, value))?.offer('extendCleanup')
    );
  });
  return repairs.find((each) => each !== undefined);
}

/** For a factory, whose `teardown` is the function that it returns, or a member of the object that it returns. */
export function endInReturnedTeardown(
  file: LintedFile,
  started: Started,
  teardown: ts.Node,
): Repair<'endInTeardown'> | undefined {
  const factory = routineAround(teardown);
  // Another member may start the object again, or go on using it.
  const mayGoOn =
    ts.isObjectLiteralExpression(teardown.parent) &&
    teardown.parent.properties.length > 1 &&
    !isFinal((teardown as ts.ObjectLiteralElement).name?.getText() ?? '');
  if (!hasBody(factory) || mayGoOn || mayComeLate(started.call, factory) || isLatched(file, started.call, factory))
    return undefined;
  const site = sitesOf(file, started, factory).at(0);
  const exit = site && finalReturnOf(site);
  const value = ts.isPropertyAssignment(teardown) ? teardown.initializer : teardown;
  return exit && contains(exit, teardown) ? extendReturned(file, site, value)?.offer('endInTeardown') : undefined;
}
