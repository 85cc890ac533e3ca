// The checker erases identity aliases, so contracts are read from types as they are written.
import { memoize, memoizeWeakly } from '../utils/memo.js';
import { packageOf } from '../utils/packages.js';
import { ANY, HERE, keysMeet, type Path } from '../utils/paths.js';
import { keyOfName } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import { declarationsOf, type Symbols } from './symbols.js';

export type Mode = 'Owned' | 'Borrowed' | 'BorrowedMut' | 'Shared' | 'Temporary';

const MODES = new Set<string>(['Owned', 'Borrowed', 'BorrowedMut', 'Shared', 'Temporary'] satisfies Mode[]);

/** Built-in generics that stand for their first argument. */
const TRANSPARENT = /^(Promise|PromiseLike|Awaited|Readonly|Partial|Required|NonNullable|NoInfer|Pick|Omit)$/;
const LISTS =
  /^((Readonly)?(Array|Set)|ArrayLike|(Async)?(Iterable|Iterator|IterableIterator|IteratorObject|Generator)|(Array|Map|Set)Iterator)$/;
const TABLES = /^((Readonly|Weak)?Map|Record)$/;

/** Aliases can be circular, and can grow without end. */
const MAX_EXPANSIONS = 64;
const MAX_DEPTH = 3;

export type Bindings = ReadonlyMap<ts.Symbol, Written>;

export const UNBOUND: Bindings = new Map();

/** A type node, with what its type parameters stand for. A `new` expression stands for its class. */
export interface Written {
  readonly node: ts.Node;
  readonly bindings: Bindings;
}

/** One alternative of a written type, with the aliases expanded. */
interface Shape extends Written {
  readonly symbol?: ts.Symbol;
  readonly element?: Written | undefined;
}

interface Expansion {
  /** Outermost first, each with the type that it wraps. */
  readonly modes: Omit<Annotation, 'path'>[];
  readonly shapes: Shape[];
}

export interface Annotation {
  readonly path: Path;
  readonly mode: Mode;
  readonly inner: Written | undefined;
  /** Where it is written. */
  readonly node?: ts.Node;
  /** The names in its second type argument. */
  readonly from?: readonly ts.StringLiteralLike[];
}

/** A function type or a method, with what its type parameters stand for. */
export interface WrittenSignature extends Written {
  readonly node: ts.SignatureDeclaration;
}

export const isContractsFile = memoizeWeakly(({ fileName }: ts.SourceFile) => {
  return /\/types\.(d\.)?[cm]?ts$/.test(fileName) && packageOf(fileName) === 'eslint-plugin-ownership';
});

const mayOwn = memoizeWeakly(
  ({ isDeclarationFile, text }: ts.SourceFile) => !isDeclarationFile || /\bOwned</.test(text),
);

function isScript(node: ts.Node): boolean {
  return (node.flags & ts.NodeFlags.JavaScriptFile) !== 0;
}

/** The type that a declaration is given, or that a function is said to return, in TypeScript or JSDoc. */
export function typeNodeOf(declaration: ts.Node): ts.TypeNode | undefined {
  const { type } = declaration as { type?: ts.TypeNode };
  if (type || !isScript(declaration)) return type;
  if (ts.isJSDocTypedefTag(declaration))
    return (declaration.typeExpression as { type?: ts.TypeNode } | undefined)?.type;
  return ts.isFunctionLike(declaration) ? ts.getJSDocReturnType(declaration) : ts.getJSDocType(declaration);
}

export function writtenAt(declaration: ts.Node | undefined, bindings = UNBOUND): Written | undefined {
  const node = declaration && typeNodeOf(declaration);
  return node && { node, bindings };
}

function referenceName(node: ts.Node): ts.Node | undefined {
  if (ts.isTypeReferenceNode(node)) return node.typeName;
  if (ts.isImportTypeNode(node)) return node.qualifier;
  return ts.isExpressionWithTypeArguments(node) || ts.isNewExpression(node) ? node.expression : undefined;
}

function partsOf(node: ts.Node): readonly ts.Node[] | undefined {
  if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) return node.types;
  const isWrapper =
    ts.isParenthesizedTypeNode(node) ||
    ts.isNamedTupleMember(node) ||
    ts.isOptionalTypeNode(node) ||
    ts.isJSDocNullableType(node) ||
    ts.isJSDocNonNullableType(node) ||
    ts.isJSDocOptionalType(node) ||
    (ts.isTypeOperatorNode(node) && node.operator === ts.SyntaxKind.ReadonlyKeyword);
  return isWrapper ? [node.type] : undefined;
}

export class WrittenTypes {
  readonly #program: ts.Program;
  readonly #symbols: Symbols;

  readonly #isResource: (type: ts.Node) => boolean;

  constructor(program: ts.Program, symbols: Symbols, isResource: (type: ts.Node) => boolean) {
    this.#isResource = isResource;
    this.#program = program;
    this.#symbols = symbols;
  }

  /** The contracts that wrap a type, outermost first. More than one kind is a contradiction. */
  modesOf(written: Written): Mode[] {
    return this.#expand(written).modes.map(({ mode }) => mode);
  }

  /** The contract of what is at `path` inside a value of this type. */
  modeAt(written: Written | undefined, path: Path = HERE): Mode | undefined {
    const inner = path.reduce((outer, key) => this.memberOf(outer, key), written);
    return inner && this.#expand(inner).modes[0]?.mode;
  }

  /** The contracts on a value of this type and on what is inside it. A class or a resource looks after its own members. */
  annotationsIn(written: Written | undefined): readonly Annotation[] {
    if (!written) return [];
    return written.bindings.size ? this.#annotationsAt(written, HERE, []) : this.#unboundAnnotations(written.node);
  }

  readonly #unboundAnnotations = memoize((node: ts.Node) => this.#annotationsAt({ node, bindings: UNBOUND }, HERE, []));

  /** @param around the interfaces that the path has led through */
  #annotationsAt(written: Written, path: Path, around: readonly ts.Symbol[]): Annotation[] {
    if (path.length > MAX_DEPTH) return [];
    const { modes, shapes } = this.#expand(written);
    const own = modes.slice(0, 1).map((each) => ({ ...each, path, inner: each.inner && this.#substitute(each.inner) }));
    const inside = shapes.flatMap((shape) => {
      const { symbol, element } = shape;
      if (!element && !this.#isRecord(shape, around)) return [];
      const record = element ? undefined : symbol;
      const entries = this.#withBases([shape]).flatMap((each) => this.#entriesOf(each));
      const all = entries.flatMap(([key, member]) =>
        this.#annotationsAt(member, [...path, key], record ? [...around, record] : around),
      );
      // What the other contracts of an interface say is read where a member is named.
      return record ? all.filter(({ mode }) => mode === 'Owned') : all;
    });
    // Whoever does not own a value owns nothing inside it.
    const isOthers = own.some(({ mode }) => mode !== 'Owned');
    return [...own, ...inside.filter(({ mode }) => !isOthers || mode !== 'Owned')];
  }

  /** Whether a type is plain data, whose members are its holder's affair. */
  #isRecord({ node, symbol }: Shape, around: readonly ts.Symbol[]): boolean {
    if (!symbol) return !ts.isTypeLiteralNode(node) || !this.#isResource(node);
    const declarations = declarationsOf(symbol);
    const isInterface = declarations.some(ts.isInterfaceDeclaration) && !declarations.some(ts.isClassLike);
    return (
      isInterface &&
      !around.includes(symbol) &&
      declarations.some((each) => mayOwn(each.getSourceFile())) &&
      !this.#isResource(node)
    );
  }

  memberOf(written: Written | undefined, key: string): Written | undefined {
    const entries = this.#lineage(written).flatMap((shape) => this.#entriesOf(shape));
    const isElement = (name: string): boolean => (name === ANY || /^\d+$/.test(name)) && keysMeet(name, key);
    return (entries.find(([name]) => name === key) ?? entries.find(([name]) => isElement(name)))?.[1];
  }

  /** What it takes to call a value of this type. */
  signatureOf(written: Written | undefined): WrittenSignature | undefined {
    for (const shape of this.#lineage(written)) {
      const node = ts.isFunctionLike(shape.node) ? shape.node : membersOf(shape).find(ts.isCallSignatureDeclaration);
      if (node) return { node, bindings: shape.bindings };
    }
    return undefined;
  }

  /** What the type parameters of a type, and of its bases, stand for. */
  bindingsOf(written: Written | undefined): Bindings {
    if (!written) return UNBOUND;
    return written.bindings.size ? this.#bindingsIn(written) : this.#unboundBindings(written.node);
  }

  readonly #unboundBindings = memoize((node: ts.Node) => this.#bindingsIn({ node, bindings: UNBOUND }));

  #bindingsIn(written: Written): Bindings {
    return new Map(this.#lineage(written).flatMap(({ bindings }) => [...bindings]));
  }

  /** Binds the type parameters of a declaration to type arguments as written. */
  bind(declaration: ts.Node, { node, bindings }: Written): Bindings {
    const { typeParameters = [] } = declaration as { typeParameters?: readonly ts.TypeParameterDeclaration[] };
    const { typeArguments } = node as { typeArguments?: readonly ts.TypeNode[] };
    const bound = new Map<ts.Symbol, Written>();
    typeParameters.forEach((parameter, position) => {
      const [symbol, argument] = [this.#symbolAt(parameter.name), typeArguments?.[position] ?? parameter.default];
      if (symbol && argument) bound.set(symbol, { node: argument, bindings });
    });
    return bound;
  }

  readonly #symbolAt = memoize((name: ts.Node) => this.#symbols.at(name));

  #substitute(written: Written): Written {
    const symbol = ts.isTypeReferenceNode(written.node) ? this.#symbolAt(written.node.typeName) : undefined;
    const bound = symbol && written.bindings.get(symbol);
    return bound ? this.#substitute(bound) : written;
  }

  #expand(written: Written): Expansion {
    return written.bindings.size ? this.#expandAnew(written) : this.#expandUnbound(written.node);
  }

  readonly #expandUnbound = memoize((node: ts.Node) => this.#expandAnew({ node, bindings: UNBOUND }));

  #expandAnew(written: Written): Expansion {
    const expansion: Expansion = { modes: [], shapes: [] };
    const queue = [written];
    for (const each of queue) if (queue.length <= MAX_EXPANSIONS) queue.push(...this.#step(each, expansion));
    return expansion;
  }

  /** Takes one layer off a type: notes what it finds, and returns what is left to look at. */
  #step(written: Written, { modes, shapes }: Expansion): Written[] {
    const { node, bindings } = written;
    const parts = partsOf(node);
    if (parts) return parts.map((part) => ({ node: part, bindings }));
    const name = referenceName(node);
    const symbol = name && this.#symbolAt(name);
    const declaration = declarationsOf(symbol).find((each) => !ts.isVariableDeclaration(each));
    if (!symbol || !declaration) {
      shapes.push({
        node,
        bindings,
        element: ts.isArrayTypeNode(node) ? { node: node.elementType, bindings } : undefined,
      });
      return [];
    }
    const bound = bindings.get(symbol);
    if (bound) return [bound];
    const own = this.bind(declaration, written);
    const [first, second] = own.values();
    if (first && MODES.has(symbol.name) && isContractsFile(declaration.getSourceFile())) {
      const names = second ? this.#expand(second).shapes.map((each) => each.node) : [];
      const from = names
        .filter(ts.isLiteralTypeNode)
        .map(({ literal }) => literal)
        .filter(ts.isStringLiteralLike);
      modes.push({ mode: symbol.name as Mode, inner: first, node, from });
      return [first];
    }
    const builtIn = first && this.#program.isSourceFileDefaultLibrary(declaration.getSourceFile()) ? symbol.name : '';
    if (first && TRANSPARENT.test(builtIn)) return [first];
    const element = TABLES.test(builtIn) ? second : LISTS.test(builtIn) ? first : undefined;
    const isAlias = ts.isTypeAliasDeclaration(declaration) || ts.isJSDocTypedefTag(declaration);
    const aliased = isAlias && !element ? writtenAt(declaration, own) : undefined;
    if (aliased) return [aliased];
    shapes.push({ node, bindings: own, symbol, element });
    return [];
  }

  /** The shapes of a type and of its bases. A class declaration stands for its instances. */
  #lineage(written: Written | undefined): Shape[] {
    return written ? this.#withBases(this.#expand(written).shapes) : [];
  }

  #withBases(own: readonly Shape[]): Shape[] {
    const shapes = [...own];
    for (const shape of shapes) {
      if (shapes.length > MAX_EXPANSIONS || shape.element) continue;
      const clauses = holdersOf(shape).flatMap((holder) =>
        ts.isTypeLiteralNode(holder) ? [] : (holder.heritageClauses ?? []),
      );
      for (const node of clauses.flatMap(({ types }) => types)) {
        shapes.push(...this.#expand({ node, bindings: shape.bindings }).shapes);
      }
    }
    return shapes;
  }

  #entriesOf(shape: Shape): [string, Written][] {
    const { node, bindings, element } = shape;
    if (element) return [[ANY, element]];
    if (ts.isTupleTypeNode(node)) return node.elements.map((each, index) => [String(index), { node: each, bindings }]);
    return membersOf(shape).flatMap((member): [string, Written][] => {
      if (ts.isMethodSignature(member)) return [[keyOfName(member.name), { node: member, bindings }]];
      const written = writtenAt(member, bindings);
      if (!written) return [];
      if (ts.isIndexSignatureDeclaration(member)) return [[ANY, written]];
      const isProperty = ts.isPropertySignature(member) || ts.isPropertyDeclaration(member);
      return isProperty ? [[keyOfName(member.name), written]] : [];
    });
  }
}

type Holder = ts.ClassLikeDeclaration | ts.InterfaceDeclaration | ts.TypeLiteralNode;

function holdersOf({ node, symbol }: Shape): Holder[] {
  const nodes: readonly ts.Node[] = symbol ? declarationsOf(symbol) : [node];
  return nodes.filter((each) => ts.isClassLike(each) || ts.isInterfaceDeclaration(each) || ts.isTypeLiteralNode(each));
}

function membersOf(shape: Shape): ts.Node[] {
  return holdersOf(shape).flatMap(({ members }): readonly ts.Node[] => members);
}
