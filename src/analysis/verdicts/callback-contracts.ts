// A function that is given to a place must keep the contract that the place states for it.
import type { Resource } from '../../contracts/resource.js';
import { UNBOUND, type Mode, type WrittenSignature } from '../../contracts/written-types.js';
import { hasBody, parameterAt, parametersOf, type Routine } from '../../utils/functions.js';
import { HERE } from '../../utils/paths.js';
import { descendants, isClosure } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Finding } from '../core/findings.js';
import { assumesTooMuch } from './annotations.js';

type Fault = 'takes-lent' | 'keeps-lent' | 'writes-lent' | 'drops-given' | 'gives-lent' | 'gives-unwanted';

/** What a function with no contract on a parameter assumes of it, by its body. */
function assumedBy(project: Project, code: Routine, slot: number, resource: Resource | undefined): Mode {
  const summary = project.summaryOf(code, { slot, path: HERE, role: 'self', resource, isAnnotated: true });
  if (summary.release ?? summary.move) return 'Owned';
  if (summary.outputs.some((each) => each.slot !== undefined) || summary.lingers) return 'Shared';
  return summary.write ? 'BorrowedMut' : 'Borrowed';
}

function faultOfParameter(promised: Mode, assumed: Mode, isResource: boolean): Fault | undefined {
  if (promised === 'Owned') return assumed !== promised && isResource ? 'drops-given' : undefined;
  if (!assumesTooMuch(promised, assumed)) return undefined;
  return assumed === 'Owned' ? 'takes-lent' : assumed === 'Shared' ? 'keeps-lent' : 'writes-lent';
}

function faultsOf(
  project: Project,
  expected: WrittenSignature,
  own: WrittenSignature,
  isInline: boolean,
): (Fault | undefined)[] {
  const { annotations, resources } = project.contracts;
  const ofParameters = parametersOf(expected.node).map((parameter, slot) => {
    const promised = annotations.statedBy(parameter, HERE, expected.bindings);
    if (!promised) return undefined;
    const taker = parameterAt(own.node, slot);
    const resource = resources.at((taker ?? parameter).name);
    const stated = taker ? annotations.statedBy(taker, HERE, own.bindings) : 'Borrowed';
    // The body of a function that is written in its place is checked against that place's contract.
    const learned = stated || isInline || !hasBody(own.node) ? undefined : assumedBy(project, own.node, slot, resource);
    const assumed = stated ?? (learned === 'Shared' && promised === 'Owned' ? promised : learned);
    return assumed && faultOfParameter(promised, assumed, !!resource);
  });
  const [promised, given] = [expected, own].map(({ node, bindings }) =>
    annotations.ofResult(node, bindings).find(({ path }) => !path.length),
  );
  if (!promised || !given || promised.mode === given.mode) return ofParameters;
  const isUnwanted =
    given.mode === 'Owned' && !!given.inner && !!resources.of(project.contracts.types.written(given.inner.node));
  return [
    ...ofParameters,
    assumesTooMuch(given.mode, promised.mode) ? 'gives-lent' : isUnwanted ? 'gives-unwanted' : undefined,
  ];
}

/** Whether a node may be a function that is being given to something. */
function isGiven(node: ts.Node): node is ts.Node {
  if (ts.isMethodDeclaration(node)) return ts.isObjectLiteralExpression(node.parent);
  if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node) && !isClosure(node)) return false;
  const { name } = node.parent as ts.NamedDeclaration;
  return name !== node || ts.isShorthandPropertyAssignment(node.parent);
}

export function checkFunctionValues(project: Project, file: ts.SourceFile): Finding[] {
  const { annotations, written, places } = project.contracts;
  return (annotations.areTyped ? descendants(file, isGiven) : []).flatMap((at) => {
    const expected = written.signatureOf(places.contextOf(at));
    const isInline = hasBody(at);
    const own = expected && (isInline ? { node: at, bindings: UNBOUND } : written.signatureOf(places.typeOf(at)));
    const kind = own && faultsOf(project, expected, own, isInline).find((each) => each);
    return kind ? [{ kind, at, subject: at, other: expected.node }] : [];
  });
}
