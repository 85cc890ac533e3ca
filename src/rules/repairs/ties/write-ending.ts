// Writes the statement that ends what was started, and keeps whatever that needs.
import { functionsAt, surelyRunBy } from '../../../analysis/origins/function-values.js';
import { CALL } from '../../../contracts/conventions.js';
import { constantOf } from '../../../flow/facts.js';
import { routineAround } from '../../../utils/functions.js';
import { callsIn, destinationAt, isAssignment, lastName, outermost, type Call } from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import { releaserOf } from '../../support/releases.js';
import type { LintedFile } from '../../support/run.js';
import { isJavaScript } from '../layout.js';
import { mentionsOf, wordForType } from '../names.js';
import type { Patch } from '../patch.js';
import { writeRelease } from '../write-release.js';
import { isConstantAt } from './constants.js';
import type { Keeper } from './keeper.js';
import { canMoveTo } from './scope.js';
import { mayComeLate, type Started, type StartedValue } from './started.js';
import { writeRemoval } from './write-removal.js';

function stemOf({ project }: LintedFile, { call, resource }: StartedValue): string {
  const releaser = releaserOf(resource);
  if (releaser === CALL) return 'stop';
  if (resource.holds && /^[a-z]+$/.test(resource.holds) && resource.holds !== 'process') return resource.holds;
  if (resource.releasedBy) return releaser.includes('Frame') ? 'frame' : 'timer';
  return wordForType(project.contracts.types.at(call));
}

/** The calls that set the same loop of timers going, itself included. */
function roundsOf({ project }: LintedFile, { call }: StartedValue, owner: ts.Node): Call[] {
  const loop = routineAround(call);
  const continues = (each: Call): boolean =>
    lastName(each.expression) === lastName(call.expression) &&
    surelyRunBy(project, functionsAt(project, each.arguments?.[0])).includes(loop);
  return callsIn(owner).filter(continues);
}

/** A variable with neither a type nor a value is `any` in a closure. */
function isUntyped({ project }: LintedFile, holder: ts.Node): boolean {
  const declaration = ts.isIdentifier(holder) ? project.lowering.resolve(holder)?.parent : undefined;
  if (!declaration || !ts.isVariableDeclaration(declaration) || declaration.type || isJavaScript(holder)) return false;
  return !declaration.initializer || !!constantOf(declaration.initializer);
}

/** The variable or field that the code already keeps a value in, if the keeper's place can read it. */
function readHolder(file: LintedFile, { place }: Keeper, holder: ts.Node, call: Call): string | undefined {
  const { parent } = outermost(call);
  if (ts.isPropertyDeclaration(parent)) return ts.isMemberName(holder) ? `this.${holder.text}` : undefined;
  const isPlain =
    ts.isIdentifier(holder) || (ts.isPropertyAccessExpression(holder) && isConstantAt(file, holder.expression, place));
  if (!isPlain || isUntyped(file, holder)) return undefined;
  const name = ts.isVariableDeclaration(parent) ? mentionsOf(holder.getText(), place).at(0) : undefined;
  if (name && file.project.lowering.resolve(name) !== holder) return undefined;
  return canMoveTo(file, holder, place) ? holder.getText() : undefined;
}

function writeReleaseOfValue(
  file: LintedFile,
  patch: Patch,
  keeper: Keeper,
  started: StartedValue,
  owner: ts.Node,
): string | undefined {
  const { call, resource, rearms } = started;
  const { types } = file.project.contracts;
  const holder = destinationAt(call);
  const release = (text: string | undefined, typed: ts.Node, mayBeUnset: boolean): string | undefined =>
    text &&
    writeRelease(file, patch, {
      text,
      type: types.at(typed),
      resource,
      acquisition: call,
      canAwait: false,
      mayBeUnset,
    });
  const stem = stemOf(file, started);
  const constant = holder || rearms ? undefined : keeper.keep?.(call, stem);
  if (constant) return release(constant, call, false);
  if (!holder && !resource.releasedBy) return undefined;
  const text = holder ? readHolder(file, keeper, holder, call) : keeper.declare?.(call, stem);
  const unkept = (rearms ? roundsOf(file, started, owner) : [call]).filter(
    (each) => destinationAt(each)?.getText() !== text,
  );
  const isDeclaredThere = !!holder && !isAssignment(outermost(call).parent);
  if (isDeclaredThere) return rearms ? undefined : release(text, holder, false);
  if (!text || !unkept.every(({ parent }) => ts.isExpressionStatement(parent))) return undefined;
  if (holder && !unkept.every((each) => canMoveTo(file, holder, each))) return undefined;
  for (const each of unkept) patch.insert(each.getStart(), `${text} = `);
  return release(text, holder ?? call, true);
}

/** `owner` is the function or the class in which the other rounds of a timer are looked for. */
export function writeEnding(
  file: LintedFile,
  patch: Patch,
  keeper: Keeper,
  started: Started,
  owner: ts.Node,
): string | undefined {
  if (started.kind === 'listener') return writeRemoval(file, keeper, started);
  // A loop that waits between its rounds has no timer to cancel while it does.
  if (started.rearms && mayComeLate(started.call, owner)) return undefined;
  return writeReleaseOfValue(file, patch, keeper, started, owner);
}
