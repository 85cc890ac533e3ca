// An emitter holds only its listeners, and most code never releases one. So a forgotten one is a
// fault only in code that shows that it means to.
import { follows } from '../../contracts/conventions.js';
import { ts } from '../../utils/typescript.js';
import type { FieldLeak } from '../core/findings.js';
import { makesField } from '../owners/injection.js';
import type { Members } from '../owners/members.js';

function releasesAnother({ project, type, fields }: Members, leaks: readonly FieldLeak[]): boolean {
  return [...fields].some(
    ([name, field]) =>
      project.contracts.resources.at(field.name)?.isSignal === true &&
      makesField(project, type, name, field) &&
      !leaks.some(({ subject }) => subject === field.name),
  );
}

/** Whether the class's base offers to release the emitter, and the code base is in the habit of asking it to. */
function isUsuallyRegistered({ project, type }: Members, field: ts.Node): boolean {
  const { symbols, types, habits } = project.contracts;
  const bases = symbols.heritageOf(type, ts.SyntaxKind.ExtendsKeyword);
  const inherited = bases.flatMap((base) => [...symbols.membersOf(base).keys()]);
  const className = types.settled(types.at(field))[0]?.getSymbol()?.name;
  return !!className && inherited.some((name) => follows('collectsForTeardown', name)) && habits.registers(className);
}

/** Either all of a class's emitters are reported or none is, so that repairing one reveals no other. */
export function withoutHarmlessSignals(members: Members, leaks: readonly FieldLeak[]): FieldLeak[] {
  const signals = leaks.filter(({ kind, resource }) => kind === 'forgotten-field' && resource.isSignal);
  const isDue = ({ subject }: FieldLeak): boolean =>
    members.project.contracts.annotations.ofPlace(subject) === 'Owned' || isUsuallyRegistered(members, subject);
  const areDue = !signals.length || signals.some(isDue) || releasesAnother(members, leaks);
  return leaks.filter((leak) => areDue || !signals.includes(leak));
}
