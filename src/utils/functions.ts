import { isAsync, isCall, isClosure, isStatic, keyOfName, outermost, unwrap, type Call } from './syntax.js';
import { ts } from './typescript.js';

/** Code that runs as one: a function, the construction of a class, a static block or a file's top level. */
export type Routine =
  ts.FunctionLikeDeclaration | ts.ClassLikeDeclaration | ts.ClassStaticBlockDeclaration | ts.SourceFile;

export function hasBody(node: ts.Node): node is ts.FunctionLikeDeclaration & { body: ts.ConciseBody } {
  return ts.isFunctionLike(node) && (node as ts.FunctionLikeDeclaration).body !== undefined;
}

export function constructorOf(type: ts.ClassLikeDeclaration): ts.ConstructorDeclaration | undefined {
  return type.members.find((member): member is ts.ConstructorDeclaration => {
    return ts.isConstructorDeclaration(member) && member.body !== undefined;
  });
}

/** The function that declares a routine's parameters. */
export function signatureOf(routine: Routine): ts.FunctionLikeDeclaration | undefined {
  if (ts.isClassLike(routine)) return constructorOf(routine);
  return ts.isSourceFile(routine) || ts.isClassStaticBlockDeclaration(routine) ? undefined : routine;
}

export function isThisParameter({ name }: ts.ParameterDeclaration): boolean {
  return ts.isIdentifier(name) && name.text === 'this';
}

/** The parameters that take arguments, which a `this` parameter does not. */
export function parametersOf(signature: ts.SignatureDeclaration | undefined): readonly ts.ParameterDeclaration[] {
  const all: readonly ts.ParameterDeclaration[] = signature?.parameters ?? [];
  return all[0] && isThisParameter(all[0]) ? all.slice(1) : all;
}

export function parameterAt(
  signature: ts.SignatureDeclaration | undefined,
  position: number,
): ts.ParameterDeclaration | undefined {
  const parameters = parametersOf(signature);
  const last = parameters.at(-1);
  return parameters[position] ?? (last?.dotDotDotToken ? last : undefined);
}

interface Overload {
  readonly declaration?: ts.SignatureDeclaration | ts.JSDocSignature | undefined;
}

function isRequired({ questionToken, initializer, dotDotDotToken }: ts.ParameterDeclaration): boolean {
  return !questionToken && !initializer && !dotDotDotToken;
}

/** Whether a function needs more arguments than `given`. */
export function needsArguments(declaration: ts.Node | undefined, given = 0): boolean {
  return !!declaration && ts.isFunctionLike(declaration) && parametersOf(declaration).slice(given).some(isRequired);
}

function accepts({ declaration }: Overload, given: readonly ts.Expression[]): boolean {
  if (given.some(ts.isSpreadElement) || (declaration && ts.isJSDocSignature(declaration))) return true;
  const parameters = parametersOf(declaration);
  const hasRoom = given.length <= parameters.length || !!parameters.at(-1)?.dotDotDotToken;
  return hasRoom && !needsArguments(declaration, given.length);
}

/** The overloads that take as many arguments as a call gives. */
export function thoseThatFit<Each extends Overload>(overloads: readonly Each[], call: Call): readonly Each[] {
  return overloads.length > 1 ? overloads.filter((each) => accepts(each, call.arguments ?? [])) : overloads;
}

/** The code of a method, or of a variable or property that is initialised with a function. */
export function implementationOf(declaration: ts.Node): ts.FunctionLikeDeclaration | undefined {
  if (hasBody(declaration)) return declaration;
  const isNamed =
    ts.isVariableDeclaration(declaration) ||
    ts.isPropertyDeclaration(declaration) ||
    ts.isPropertyAssignment(declaration);
  const value = isNamed && declaration.initializer ? unwrap(declaration.initializer) : undefined;
  return value && isClosure(value) ? value : undefined;
}

/** The class whose instance `this` is at `node`. */
export function classOfThis(node: ts.Node): ts.ClassLikeDeclaration | undefined {
  const holder = ts.findAncestor(node, (each) => {
    return ts.isClassElement(each) || (ts.isFunctionLike(each) && !ts.isArrowFunction(each));
  });
  if (!holder || isStatic(holder) || ts.isClassStaticBlockDeclaration(holder)) return undefined;
  return ts.isClassLike(holder.parent) ? holder.parent : undefined;
}

/** The call that a closure is written in: as an argument, or as a property of one. */
export function argumentAround(
  node: ts.Node,
): { call: Call; position: number; property: string | undefined } | undefined {
  const member = ts.isMethodDeclaration(node) ? node : isClosure(node) ? outermost(node).parent : undefined;
  if (!member) return undefined;
  const isProperty =
    (ts.isPropertyAssignment(member) || ts.isMethodDeclaration(member)) && ts.isObjectLiteralExpression(member.parent);
  const argument = outermost(isProperty ? member.parent : node);
  const call = argument.parent;
  const position = isCall(call) ? (call.arguments?.indexOf(argument as ts.Expression) ?? -1) : -1;
  return isCall(call) && position >= 0
    ? { call, position, property: isProperty ? keyOfName(member.name) : undefined }
    : undefined;
}

export function routineAround(node: ts.Node): Routine {
  const found = ts.findAncestor(
    node.parent,
    (each) => hasBody(each) || ts.isClassLike(each) || ts.isClassStaticBlockDeclaration(each),
  );
  return found && ts.isConstructorDeclaration(found) ? found.parent : (found ?? node.getSourceFile());
}

export function canAwait(node: ts.Node): boolean {
  const routine = routineAround(node);
  return hasBody(routine) && isAsync(routine) && node.pos >= routine.body.pos;
}

/** The expressions that a function returns. */
export function resultsOf({ body }: ts.FunctionLikeDeclaration): ts.Expression[] {
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  const results: ts.Expression[] = [];
  const visit = (node: ts.Node): void => {
    if (ts.isReturnStatement(node) && node.expression) results.push(node.expression);
    else if (!ts.isExpression(node) && !ts.isFunctionLike(node) && !ts.isClassLike(node)) node.forEachChild(visit);
  };
  visit(body);
  return results;
}

/** The class or the outermost function around a node. Code that adds a listener usually takes it off there. */
export function neighbourhoodOf(node: ts.Node): ts.Node {
  let found: ts.Node = node.getSourceFile();
  for (let each = node; !ts.isSourceFile(each); each = each.parent) {
    if (ts.isClassLike(each)) return each;
    if (hasBody(each) || ts.isObjectLiteralExpression(each)) found = each;
  }
  return found;
}
