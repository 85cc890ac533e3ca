// One cause gives one report: faults that one change would mend are reported once.
import { neighbourhoodOf } from '../../utils/functions.js';
import { descendants, destinationAt, fieldOf, isAssignment } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project, Traced } from '../core/context.js';
import type { FieldLeak, Finding } from '../core/findings.js';
import { compareSources } from '../origins/keys.js';

function firstOfEach<Item>(items: readonly Item[], haveOneCause: (a: Item, b: Item) => boolean): Item[] {
  return items.filter((item, index) => items.findIndex((each) => each === item || haveOneCause(each, item)) === index);
}

/** A later use that has the same cause as an earlier one adds nothing. */
export function oneUseForEachCause(findings: readonly Finding[]): Finding[] {
  const inOrder = findings.toSorted((a, b) => a.at.pos - b.at.pos);
  const first = firstOfEach(
    inOrder,
    (a, b) => a.kind.startsWith('use-after') && a.kind === b.kind && a.other === b.other,
  );
  return findings.filter((finding) => first.includes(finding));
}

/** What a value is lost along with: a list, an object whose constructor fails, or a variable that is set in several ways. */
function companyOf({ lowering }: Project, { origin, trace }: Traced): object | undefined {
  const inObject = trace.ends
    .flatMap(({ state, exit }) => (exit?.isThrow ? state.references : []))
    .find(({ root }) => root.kind === 'this');
  const variable = destinationAt(origin.place.node);
  const isAssigned = !!variable && ts.isIdentifier(variable) && isAssignment(variable.parent);
  return trace.list ?? inObject?.root ?? (isAssigned ? lowering.resolve(variable) : undefined);
}

export function oneLeakForEachCause(project: Project, leaks: readonly { leak: Finding; traced: Traced }[]): Finding[] {
  const all = leaks.map(({ leak, traced }) => ({ leak, company: companyOf(project, traced) }));
  const alone = all.filter(({ company }) => !company);
  const grouped = firstOfEach(
    all.filter(({ company }) => company),
    (a, b) => a.company === b.company && a.leak.other === b.leak.other,
  );
  return [...alone, ...grouped].map(({ leak }) => leak);
}

/** Fields that one array lists are meant to be released through it, so it is that list which is at fault. */
export function oneFieldForEachList(type: ts.ClassLikeDeclaration, leaks: readonly FieldLeak[]): FieldLeak[] {
  const lists = leaks.length > 1 ? descendants(type, ts.isArrayLiteralExpression) : [];
  const isIn = ({ elements }: ts.ArrayLiteralExpression, { subject }: FieldLeak): boolean =>
    elements.some((each) => fieldOf(each) === subject.getText());
  return firstOfEach(leaks, (a, b) => a.kind === b.kind && lists.some((list) => isIn(list, a) && isIn(list, b)));
}

/** One line cancels all the timers of one variable, and one signal takes off all that a routine adds to one source. */
function areEndedTogether(project: Project, a: Finding, b: Finding): boolean {
  if (a.kind !== 'loose-tie' || b.kind !== 'loose-tie') return false;
  if (a.registration && b.registration)
    return a.other === b.other && a.how === b.how && compareSources(project, a.registration, b.registration) === 'same';
  const place = destinationAt(a.at)?.getText();
  return !!place && place === destinationAt(b.at)?.getText() && neighbourhoodOf(a.at) === neighbourhoodOf(b.at);
}

/** An addition that is reported as a mistaken removal is no leak of its own. */
export function oneTieForEachCause(project: Project, findings: readonly Finding[]): Finding[] {
  const mismatched = new Set(findings.flatMap(({ kind, at }) => (kind === 'mismatch' ? [at] : [])));
  const loose = findings.filter(({ kind, at }) => kind !== 'loose-tie' || !mismatched.has(at));
  return firstOfEach(loose, (a, b) => areEndedTogether(project, a, b));
}
