import { constructorOf, parametersOf, signatureOf, type Routine } from '../utils/functions.js';
import { memoize, memoizeWeakly } from '../utils/memo.js';
import { HERE } from '../utils/paths.js';
import { isStatic, keyOfName } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import { Builder, type Lowering } from './builder.js';
import { NULLISH } from './facts.js';
import { within, type Graph } from './graph.js';
import { bind, lowerDefault, lowerInto } from './lower-bindings.js';
import { lowerExpression } from './lower-expressions.js';
import { lowerReturn, lowerStatements } from './lower-statements.js';
import { outline } from './outline.js';
import { createResolver } from './scopes.js';

function lowerParameters(builder: Builder, parameters: readonly ts.ParameterDeclaration[]): void {
  for (const parameter of parameters) {
    const { name, initializer } = parameter;
    const isNamed = ts.isIdentifier(name);
    const root = isNamed ? builder.newVariable('parameter', name.text, name) : builder.newVariable('parameter', '');
    const value = { root, path: HERE, node: name };
    builder.parameters.push(root);
    if (initializer) lowerDefault(builder, value, initializer);
    if (!isNamed) bind(builder, name, value, 'declare');
    else if (ts.isParameterPropertyDeclaration(parameter, parameter.parent)) {
      builder.assign(within(builder.self(name), [name.text]), value);
    }
  }
}

function lowerFields(builder: Builder, type: ts.ClassLikeDeclaration): void {
  for (const member of type.members) {
    if (!ts.isPropertyDeclaration(member) || !member.initializer) continue;
    // A static field lasts as long as the program.
    if (isStatic(member)) builder.touch('discard', lowerExpression(builder, member.initializer));
    else lowerInto(builder, within(builder.self(member.name), [keyOfName(member.name)]), member.initializer, 'declare');
  }
}

function bodyOf(routine: Routine): ts.ConciseBody | ts.SourceFile | undefined {
  if (ts.isSourceFile(routine)) return routine;
  return ts.isClassLike(routine) ? constructorOf(routine)?.body : routine.body;
}

function lowerRoutine(routine: Routine, lowering: Lowering): Graph {
  const builder = new Builder(routine, lowering);
  const { control } = builder;
  const body = bodyOf(routine);
  builder.emit({ kind: 'enter', node: routine });
  lowerParameters(builder, parametersOf(signatureOf(routine)));
  if (ts.isClassLike(routine)) lowerFields(builder, routine);
  if (body && !ts.isBlock(body) && !ts.isSourceFile(body)) {
    lowerReturn(builder, body, body);
  } else {
    if (body) lowerStatements(builder, body, body.statements);
    // A `finally` block may have cancelled an earlier `return`.
    builder.assign({ root: builder.result, path: HERE, node: routine }, undefined, 'declare', NULLISH);
  }
  builder.place(control.returned);
  builder.emit({ kind: 'exit', node: routine, isThrow: false });
  builder.place(control.thrown);
  builder.emit({ kind: 'exit', node: routine, isThrow: true });
  return builder.finish();
}

/** An edit can reuse a node in a changed scope, but it always makes a new file. So all of this lasts as long as its file. */
const loweringOf = memoizeWeakly<ts.SourceFile, Lowering>(() => {
  const lowering: Lowering = {
    resolve: createResolver(),
    outlineOf: memoize(outline),
    graphOf: memoize((routine: Routine) => lowerRoutine(routine, lowering)),
  };
  return lowering;
});

/** Lowers each routine once, and not again after an edit of another file. */
export function createLowering(): Lowering {
  return {
    resolve: (name) => loweringOf(name.getSourceFile()).resolve(name),
    outlineOf: memoize((routine: Routine) => loweringOf(routine.getSourceFile()).outlineOf(routine)),
    graphOf: memoize((routine: Routine) => loweringOf(routine.getSourceFile()).graphOf(routine)),
  };
}
