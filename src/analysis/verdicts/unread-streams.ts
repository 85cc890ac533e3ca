// A stream closes its file when it has been read to the end, and a reader that stops early leaves it open.
import type { Reader } from '../../libraries/model.js';
import { routineAround } from '../../utils/functions.js';
import { HERE } from '../../utils/paths.js';
import { contains, descendants, isCall, keyOfName, receiverOf, type Call } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { LooseTie } from '../core/findings.js';
import { resolveTerm } from '../origins/keys.js';
import { isInTest } from '../origins/test-code.js';
import { releaseOfResult } from '../origins/testimony.js';
import { runsOnce } from '../owners/program.js';

function inputOf(call: Call, { of }: Reader): ts.Expression | undefined {
  const [position, property] = of.split('.');
  const whole = position === 'this' ? receiverOf(call) : call.arguments?.[Number(position)];
  if (!whole || property === undefined) return whole;
  const member = ts.isObjectLiteralExpression(whole)
    ? whole.properties.find(({ name }) => name && keyOfName(name) === property)
    : undefined;
  return member && (ts.isPropertyAssignment(member) ? member.initializer : (member.name as ts.Identifier));
}

/** What cuts a reader short: the destination that may go away, or a jump out of the loop over its result. */
function stopOf(project: Project, call: Call, { stopsWith }: Reader): ts.Node | undefined {
  const { types, models } = project.contracts;
  const destination = call.arguments?.[0];
  if (stopsWith !== 'loop')
    return destination && types.settled(types.at(destination)).some((type) => models.isOfType(type, stopsWith))
      ? call
      : undefined;
  const loop = project.lowering
    .outlineOf(routineAround(call))
    .loops.find(({ expression }) => resolveTerm(project, { node: expression }).root === call);
  const leavesLoop = (node: ts.Node): node is ts.Node =>
    (ts.isReturnStatement(node) && routineAround(node) === routineAround(call)) ||
    (ts.isBreakStatement(node) &&
      ts.findAncestor(node, (each) => ts.isIterationStatement(each, false) || ts.isSwitchStatement(each)) === loop);
  return loop && descendants(loop, leavesLoop)[0];
}

export function unreadStreamAt(project: Project, call: Call): LooseTie | undefined {
  const { callees } = project.contracts;
  const reader = callees.of(call).behaviour?.reader;
  const input = reader && inputOf(call, reader);
  const { root: made, path } = input ? resolveTerm(project, { node: input }) : { root: '', path: HERE };
  if (!reader || typeof made === 'string' || path.length || !isCall(made) || !callees.of(made).behaviour?.holds)
    return undefined;
  const isHere = contains(routineAround(made), call) && !ts.isSourceFile(routineAround(made));
  const other = isHere && !releaseOfResult(project, made) ? stopOf(project, call, reader) : undefined;
  if (!other || (!project.isStrict && (isInTest(project, call) || runsOnce(project, call)))) return undefined;
  return {
    kind: 'loose-tie',
    at: made,
    subject: made,
    other,
    how: 'unread',
    hold: { evidence: 'modelled', isLasting: false },
  };
}
