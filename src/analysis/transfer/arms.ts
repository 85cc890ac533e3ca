// A value that only some arms of a union have is not there on the paths that a test has shown to be in another.
import { operandsOf, type Branch, type Operand } from '../../flow/graph.js';
import { contains, isAccess } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Tracker } from '../core/context.js';
import { referencesIn } from '../core/matching.js';
import { carriesDuty, type State } from '../core/state.js';

/** The arms that have the value, of the union that is at a place. */
function armsWithValue({ project }: Tracker, state: State, union: Operand): readonly ts.Type[] | undefined {
  const key = referencesIn(state, union).find(({ reference, rest }) => carriesDuty(reference) && rest.length)?.rest[0];
  return key === undefined ? undefined : project.contracts.types.armsWith(union.node, key);
}

function sole(outcomes: readonly (boolean | undefined)[] = []): boolean | undefined {
  return outcomes.every((each) => each === outcomes[0]) ? outcomes[0] : undefined;
}

/** The way that a test must go wherever the value is there, if it is a test of the union's tag. */
export function outcomeByArms(tracker: Tracker, state: State, branch: Branch): boolean | undefined {
  const { types } = tracker.project.contracts;
  const { test, node } = branch;
  const [tag] = operandsOf(branch);
  if (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InKeyword) {
    const { left } = node;
    const arms = tag && ts.isStringLiteralLike(left) ? armsWithValue(tracker, state, tag) : undefined;
    return sole(arms?.map((arm) => types.valuesOf(arm, (left as ts.StringLiteralLike).text).length > 0));
  }
  const key = tag?.path.at(-1);
  if (!tag || key === undefined || !isAccess(tag.node)) return undefined;
  const arms = armsWithValue(tracker, state, {
    root: tag.root,
    path: tag.path.slice(0, -1),
    node: tag.node.expression,
  });
  const values = arms?.flatMap((arm) => types.valuesOf(arm, key));
  if (test.kind === 'present')
    return sole(values?.map((each) => (test.isNullCheck ? !types.isNullish(each) : types.truthOf(each))));
  const other = ts.isCaseClause(node)
    ? node.expression
    : ts.isBinaryExpression(node)
      ? contains(node.left, tag.node)
        ? node.right
        : node.left
      : undefined;
  const [constant, second] =
    (values && other && test.kind === 'compare' && test.isEquality ? types.constantsAt(other) : undefined) ?? [];
  if (constant === undefined || second !== undefined) return undefined;
  return sole(values?.map((each) => (each.isLiteral() ? each.value === constant : undefined)));
}
