// One cause gives one report: faults that one change would mend are reported once.
import { neighbourhoodOf } from '../../utils/functions.js';
import { descendants, destinationAt, fieldOf, isAssignment } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project, Traced } from '../core/context.js';
import type { FieldLeak, Finding } from '../core/findings.js';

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

/** An addition that is reported as a mistaken removal is no leak of its own, and one line cancels all the timers of one variable. */
export function oneTieForEachCause(findings: readonly Finding[]): Finding[] {
  const mismatched = new Set(findings.flatMap(({ kind, at }) => (kind === 'mismatch' ? [at] : [])));
  const placeOf = ({ kind, at }: Finding): string | undefined =>
    kind === 'loose-tie' ? destinationAt(at)?.getText() : undefined;
  const loose = findings.filter(({ kind, at }) => kind !== 'loose-tie' || !mismatched.has(at));
  return firstOfEach(
    loose,
    (a, b) => !!placeOf(a) && placeOf(a) === placeOf(b) && neighbourhoodOf(a.at) === neighbourhoodOf(b.at),
  );
}
