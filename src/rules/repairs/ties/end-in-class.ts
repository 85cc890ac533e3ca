// Ends what an object has started in the teardown of its class.
import type { Registration } from '../../../analysis/core/registration.js';
import { isUnguarded, reachedFrom, surelyRunBy } from '../../../analysis/origins/function-values.js';
import { mayBeEqual } from '../../../analysis/origins/keys.js';
import { isRemoval, registrationsIn } from '../../../analysis/origins/registrations.js';
import { follows } from '../../../contracts/conventions.js';
import { classOfThis, implementationOf, routineAround } from '../../../utils/functions.js';
import { contains, destinationAt, isPublic, type Call } from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import type { Repair } from '../../support/create-rule.js';
import type { LintedFile } from '../../support/run.js';
import { Patch } from '../patch.js';
import { isConstantAt } from './constants.js';
import { extend } from './extend.js';
import { keepInFields } from './keep-in-fields.js';
import { isLatched } from './latches.js';
import { mergesEqualKeys } from './listener.js';
import { mayComeLate, type Started } from './started.js';
import { isFinal, isSetUpHook, teardownOf, writeTeardown } from './teardown.js';
import { writeEnding } from './write-ending.js';

/** Methods that run only before an object's first start. */
const FIRST_ONLY = /^[_#]*(init|firstUpdated|componentWillMount|created)/;

/** Whether what a teardown ends is started anew if the object is put to work again. */
function isMadeOnEachStart(file: LintedFile, type: ts.ClassLikeDeclaration, started: Started): boolean {
  const { project } = file;
  const { contracts } = project;
  const isStart = (member: ts.ClassElement): boolean => {
    const name = contracts.symbols.memberName(member) ?? '';
    const starts = isSetUpHook(file, type, name) || (follows('opens', name) && isPublic(member));
    return starts && !FIRST_ONLY.test(name);
  };
  const starts = type.members.filter(isStart).flatMap((each) => implementationOf(each) ?? []);
  const run = (started.kind === 'value' && started.rearms ? reachedFrom : surelyRunBy)(project, starts);
  return run.includes(routineAround(started.call)) && !isLatched(file, started.call, type);
}

/** Whether a teardown takes off all the other listeners that are added along with this one. */
function isOddOneOut({ project }: LintedFile, { kind, call }: Started, teardown: ts.FunctionLikeDeclaration): boolean {
  const removals = registrationsIn(project, [teardown]).filter((each) => isRemoval(each) && isUnguarded(each.call));
  const others = registrationsIn(project, [routineAround(call)]).filter((each) => each.call !== call);
  const isRemoved = (added: Registration): boolean => removals.some((each) => mayBeEqual(project, each, added));
  return kind === 'listener' && others.length > 1 && others.every(isRemoved);
}

/** Whether a call is made once in an object's life, or once between two teardowns. */
function isMadeOnce(file: LintedFile, type: ts.ClassLikeDeclaration, call: Call): boolean {
  const routine = routineAround(call);
  const name = ts.isMethodDeclaration(routine) ? file.project.contracts.symbols.memberName(routine) : undefined;
  return routine === type || (name !== undefined && (follows('setsUp', name) || isSetUpHook(file, type, name)));
}

/** Whether one line in the teardown can end all that the call starts, and is safe to run if it has started nothing. */
function canEndAtOnce(file: LintedFile, type: ts.ClassLikeDeclaration, started: Started): boolean {
  const { call } = started;
  if (started.kind === 'value') return started.rearms || !!destinationAt(call) || isMadeOnce(file, type, call);
  const isRepeatable = mergesEqualKeys(started) && isConstantAt(file, started.handler, type);
  return isUnguarded(call) && (isRepeatable || isMadeOnce(file, type, call));
}

export function endInClass(file: LintedFile, started: Started): Repair<'endInTeardown' | 'addTeardown'> | undefined {
  const { call } = started;
  const type = classOfThis(call);
  const teardown = type && teardownOf(file, type);
  if (!teardown || !canEndAtOnce(file, type, started) || mayComeLate(call, type)) return undefined;
  const { name, code } = teardown;
  // What the teardown itself starts is meant to outlast it.
  if (code && surelyRunBy(file.project, [code]).some((each) => contains(each, call))) return undefined;
  const isNeverMissed =
    isFinal(name) || isMadeOnEachStart(file, type, started) || (code && isOddOneOut(file, started, code));
  if (!isNeverMissed) return undefined;
  const patch = new Patch(file, call);
  const line = writeEnding(file, patch, keepInFields(file, patch, type, code?.body ?? type), started, type);
  if (!line) return undefined;
  if (code) return extend(file, patch, code, line)?.offer('endInTeardown');
  const method = writeTeardown(file, type, name, [line]);
  return method && patch.append(type, ['', ...method]).offer('addTeardown', { teardown: name });
}
