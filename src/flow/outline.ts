// A quick look at a routine's own code, which is enough to tell that most routines need no graph.
import { constructorOf, hasBody, type Routine } from '../utils/functions.js';
import { ANY } from '../utils/paths.js';
import { isNamedBinding, type Call } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';

export interface Outline {
  readonly calls: Call[];
  /** The routines that are written directly inside it. The members of a class count as beside the class. */
  readonly nested: Routine[];
  readonly loops: ts.ForOfStatement[];
  readonly literals: ts.ObjectLiteralExpression[];
  /** The names of the properties that it reads or writes, other than by calling them. */
  readonly properties: Set<string>;
  /** The members that it names on `this` or `super`. `ANY` is any other use of `this`. */
  readonly members: Set<string>;
  /** The assignments to the `length` of something. */
  readonly truncations: ts.PropertyAccessExpression[];
  hasUsing: boolean;
}

const {
  ArrowFunction,
  BindingElement,
  CallExpression,
  ClassDeclaration,
  ClassExpression,
  FirstNode,
  FirstTypeNode,
  ForOfStatement,
  FunctionDeclaration,
  FunctionExpression,
  GetAccessor,
  InterfaceDeclaration,
  LastTypeNode,
  MethodDeclaration,
  NewExpression,
  ObjectLiteralExpression,
  PropertyAccessExpression,
  SetAccessor,
  SuperKeyword,
  ThisKeyword,
  VariableDeclarationList,
} = ts.SyntaxKind;

export function routinesOfClass(type: ts.ClassLikeDeclaration): Routine[] {
  const isRoutine = (member: ts.Node): member is ts.ClassElement & Routine =>
    ts.isClassStaticBlockDeclaration(member) || (hasBody(member) && !ts.isConstructorDeclaration(member));
  return [type, ...type.members.filter(isRoutine)];
}

function noteProperty({ properties, truncations }: Outline, access: ts.PropertyAccessExpression): void {
  const { parent, name } = access;
  if (parent.kind === CallExpression && (parent as ts.CallExpression).expression === access) return;
  properties.add(name.text);
  if (name.text === 'length' && ts.isBinaryExpression(parent) && parent.left === access) truncations.push(access);
}

/** Notes one node, and says whether its children are part of the same routine. */
function note(outline: Outline, node: ts.Node): boolean {
  switch (node.kind) {
    case PropertyAccessExpression:
      noteProperty(outline, node as ts.PropertyAccessExpression);
      return true;
    case CallExpression:
    case NewExpression:
      outline.calls.push(node as Call);
      return true;
    case ArrowFunction:
    case FunctionExpression:
    case FunctionDeclaration:
    case MethodDeclaration:
    case GetAccessor:
    case SetAccessor:
      if (hasBody(node)) outline.nested.push(node);
      return false;
    case ClassDeclaration:
    case ClassExpression:
      outline.nested.push(...routinesOfClass(node as ts.ClassLikeDeclaration));
      return false;
    case ThisKeyword:
    case SuperKeyword:
      if (ts.isPropertyAccessExpression(node.parent)) outline.members.add(node.parent.name.text);
      else if (node.kind === ThisKeyword || !ts.isCallExpression(node.parent)) outline.members.add(ANY);
      return false;
    case ObjectLiteralExpression:
      outline.literals.push(node as ts.ObjectLiteralExpression);
      return true;
    case ForOfStatement:
      outline.loops.push(node as ts.ForOfStatement);
      return true;
    case VariableDeclarationList:
      outline.hasUsing ||= (node.flags & ts.NodeFlags.Using) !== 0;
      return true;
    case BindingElement: {
      const key = isNamedBinding(node) ? (node.propertyName ?? node.name) : undefined;
      if (key && ts.isIdentifier(key)) outline.properties.add(key.text);
      return true;
    }
    default:
      return (
        node.kind >= FirstNode &&
        node.kind !== InterfaceDeclaration &&
        (node.kind < FirstTypeNode || node.kind > LastTypeNode)
      );
  }
}

export function outline(routine: Routine): Outline {
  const result: Outline = {
    calls: [],
    nested: [],
    loops: [],
    literals: [],
    properties: new Set(),
    members: new Set(),
    truncations: [],
    hasUsing: false,
  };
  const visit = (node: ts.Node): void => {
    if (note(result, node)) node.forEachChild(visit);
  };
  if (!ts.isClassLike(routine)) {
    routine.forEachChild(visit);
    return result;
  }
  constructorOf(routine)?.forEachChild(visit);
  for (const member of routine.members)
    if (ts.isPropertyDeclaration(member) && member.initializer) visit(member.initializer);
  return result;
}
