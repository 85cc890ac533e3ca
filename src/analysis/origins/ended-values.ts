// What a routine may release or move, going by the names of its calls and of its helpers' calls.
import { follows, isReleaseName } from '../../contracts/conventions.js';
import { parametersOf, signatureOf, type Routine } from '../../utils/functions.js';
import { fieldOf, inputsOfCall, isSelf, lastName, receiverOf, unwrap, type Call } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Ended, Project } from '../core/context.js';

/** How many calls deep a release or move is looked for. A value that has an origin anyway has no such limit. */
export const HELPER_DEPTH = 2;

export function isEnder({ contracts: { callees, models } }: Project, call: Call): boolean {
  const name = callees.nameOf(call);
  return isReleaseName(name) || models.index.enders.has(name);
}

export function endedBy(project: Project, routine: Routine, depth: number): Ended {
  const parameters = parametersOf(signatureOf(routine)).map(({ name }) =>
    ts.isIdentifier(name) ? name.text : undefined,
  );
  const ended = { fields: new Set<string>(), hasParameter: false, hasOther: false };
  const add = (input: ts.Expression): void => {
    const field = fieldOf(input);
    if (field !== undefined) ended.fields.add(field);
    else if (!isSelf(input) && !ts.isLiteralExpression(input)) {
      ended.hasOther = true;
      // A transfer list is a literal around what it moves.
      ended.hasParameter ||= ts.isIdentifier(input)
        ? parameters.includes(input.text)
        : ts.isArrayLiteralExpression(input) || ts.isObjectLiteralExpression(input);
    }
  };
  for (const call of project.lowering.outlineOf(routine).calls) {
    const inputs = inputsOfCall(call);
    if (isEnder(project, call)) inputs.forEach(add);
    const isOnSelf = !!inputs[0] && inputs[0] === receiverOf(call) && isSelf(inputs[0]);
    const variables = call.arguments?.map(unwrap).filter(ts.isIdentifier) ?? [];
    const mayPassOn =
      depth === HELPER_DEPTH
        ? variables.length > 0
        : ts.isIdentifier(call.expression) && variables.some(({ text }) => parameters.includes(text));
    if (depth === 0 || !(isOnSelf || mayPassOn) || follows('givesPlainData', lastName(call.expression))) continue;
    const { body } = project.contracts.callees.of(call);
    const inner = body && project.endedBy(body, depth - 1);
    if (inner?.hasParameter) variables.forEach(add);
    if (isOnSelf) for (const field of inner?.fields ?? []) ended.fields.add(field);
  }
  return ended;
}
