// Annotations that contradict each other or their base, and tags that name nothing.
import { lenderNamed, type Promised } from '../../contracts/annotations.js';
import { hasTags, tagsOf, type Tag } from '../../contracts/tags.js';
import { typeNodeOf, UNBOUND, writtenAt, type Mode } from '../../contracts/written-types.js';
import type { Source } from '../../libraries/model.js';
import { implementationOf, parameterAt, parametersOf } from '../../utils/functions.js';
import { HERE } from '../../utils/paths.js';
import { contains, descendants, isStatic } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Finding } from '../core/findings.js';

/** For each contract that a giver offers, the contracts that a taker may not assume. */
const TOO_MUCH: Readonly<Record<Mode, readonly Mode[]>> = {
  Owned: [],
  Shared: ['Owned'],
  BorrowedMut: ['Owned', 'Shared'],
  Borrowed: ['Owned', 'Shared', 'BorrowedMut'],
  Temporary: ['Owned', 'Shared', 'BorrowedMut'],
};

export function assumesTooMuch(given: Mode, taken: Mode): boolean {
  return TOO_MUCH[given].includes(taken);
}

const TAGGED_MODES: Readonly<Partial<Record<Tag['name'], Mode>>> = {
  takes: 'Owned',
  borrows: 'Borrowed',
  returnsOwned: 'Owned',
};

function contradiction(at: ts.Node, modes: readonly (Mode | undefined)[]): Finding[] {
  const [first, second] = new Set(modes.filter((mode) => mode !== undefined));
  return first && second ? [{ kind: 'contradiction', at, subject: at, other: at, modes: [first, second] }] : [];
}

/** A contradiction is reported where it is written, and not around it or where an alias of it is used. */
function checkTypes({ contracts: { written } }: Project, file: ts.SourceFile): Finding[] {
  const combinesTypes = (node: ts.Node): node is ts.TypeNode =>
    ts.isUnionTypeNode(node) ||
    ts.isIntersectionTypeNode(node) ||
    ((ts.isTypeReferenceNode(node) || ts.isImportTypeNode(node)) && !!node.typeArguments);
  const all = descendants(file, combinesTypes).flatMap((node) =>
    contradiction(node, written.modesOf({ node, bindings: UNBOUND })),
  );
  return all.filter(({ at }) => !all.some((each) => each.at !== at && at.pos <= each.at.pos && each.at.end <= at.end));
}

function unknown(kind: 'unknown-parameter' | 'unknown-method', owner: ts.Node, tag: Tag): Finding {
  return { kind, at: owner, subject: owner, other: owner, range: tag, name: `@${tag.name} ${tag.subject}`.trim() };
}

function checkSignatureTags({ contracts }: Project, signature: ts.SignatureDeclaration): Finding[] {
  const tags = tagsOf(signature).filter(({ name }) => TAGGED_MODES[name]);
  const typed = (node: ts.Node): Mode | undefined => contracts.written.modeAt(writtenAt(node));
  const tagged = (isAbout: (tag: Tag) => boolean): (Mode | undefined)[] =>
    tags.filter(isAbout).map(({ name }) => TAGGED_MODES[name]);
  const names = tags.length
    ? parametersOf(signature)
        .map(({ name }) => name)
        .filter(ts.isIdentifier)
    : [];
  const isStray = ({ name, subject }: Tag): boolean =>
    name !== 'returnsOwned' && !names.some(({ text }) => text === subject);
  const result = tags.length ? typeNodeOf(signature) : undefined;
  return [
    ...tags.filter(isStray).map((tag) => unknown('unknown-parameter', signature, tag)),
    ...names.flatMap((name) =>
      contradiction(name, [
        ...tagged((tag) => tag.name !== 'returnsOwned' && tag.subject === name.text),
        typed(name.parent),
      ]),
    ),
    ...(result
      ? contradiction(signature.type ?? signature.name ?? signature, [
          ...tagged(({ name }) => name === 'returnsOwned'),
          typed(signature),
        ])
      : []),
  ];
}

function checkLenderNames({ contracts }: Project, signature: ts.SignatureDeclaration): Finding[] {
  const names = contracts.annotations.ofResult(signature).flatMap(({ from }) => from ?? []);
  const stray = names.filter((name) => lenderNamed(signature, name) === undefined);
  return stray.map((name) => {
    const at = contains(signature, name) ? name : (signature.type ?? signature);
    return { kind: 'unknown-lender', at, subject: name, other: signature };
  });
}

function checkResourceTags({ contracts: { symbols, types } }: Project, type: ts.Declaration): Finding[] {
  return tagsOf(type).flatMap((tag) => {
    if (tag.name !== 'resource' && tag.name !== 'retain') return [];
    const instance = ts.isClassLike(type) ? symbols.instanceTypeOf(type) : types.at(type);
    return types.isObject(instance) && !symbols.membersOf(instance).has(tag.subject)
      ? [unknown('unknown-method', type, tag)]
      : [];
  });
}

/** All that a method's result depends on. */
function lendersOf(method: ts.SignatureDeclaration, { mode, lenders }: Promised): readonly Source[] {
  const isView = mode === 'Borrowed' || mode === 'BorrowedMut';
  const mayLend = ({ type }: ts.ParameterDeclaration): boolean => !type || !ts.isToken(type);
  const positions = parametersOf(method).flatMap((each, position) => (mayLend(each) ? position : []));
  return lenders ?? (isView ? ['this', ...positions] : []);
}

function checkOverride({ contracts }: Project, type: ts.ClassLikeDeclaration, member: ts.ClassElement): Finding[] {
  const { annotations, symbols, resources } = contracts;
  const own = isStatic(member)
    ? undefined
    : (implementationOf(member) ?? (ts.isMethodDeclaration(member) ? member : undefined));
  const name = own && symbols.memberName(member);
  const bases =
    name === undefined
      ? []
      : symbols.inherited(type, name).flatMap((each) => {
          const signature = ts.isFunctionLike(each) ? each : typeNodeOf(each);
          return signature && ts.isFunctionLike(signature) ? [signature] : [];
        });
  if (!own || !bases.length) return [];
  const bindings = annotations.bindingsIn(type);
  /** A taker that does not expect to own a resource would leak it. */
  const isBroken = (given: Mode, taken: Mode, node: ts.Node): boolean =>
    assumesTooMuch(given, taken) ||
    (given === 'Temporary' && taken !== given && node === own) ||
    (given === 'Owned' && taken !== given && isResource(node));
  const isResource = (node: ts.Node): boolean => {
    const written = typeNodeOf(node);
    return !!written && !!resources.of(contracts.types.written(written));
  };
  const broken = (at: ts.Node, base: ts.Node, modes: [Mode, Mode]): Finding => ({
    kind: 'broken-override',
    at,
    subject: member.name ?? at,
    other: base,
    modes,
  });
  const resultOf = (signature: ts.SignatureDeclaration, bound = UNBOUND): Promised | undefined =>
    annotations.ofResult(signature, bound).find(({ path }) => !path.length);
  return bases.flatMap((base) => {
    const findings = parametersOf(own).flatMap((parameter, position) => {
      const inherited = parameterAt(base, position);
      const [promised, assumed] = [
        inherited && annotations.statedBy(inherited, HERE, bindings),
        annotations.statedBy(parameter),
      ];
      return promised && assumed && isBroken(promised, assumed, parameter)
        ? [broken(parameter.type ?? parameter.name, base, [assumed, promised])]
        : [];
    });
    const [promised, given] = [resultOf(base, bindings), resultOf(own)];
    if (!promised || !given) return findings;
    const at = own.type ?? member.name ?? own;
    if (isBroken(given.mode, promised.mode, own)) return [...findings, broken(at, base, [given.mode, promised.mode])];
    const isWider = lendersOf(own, given).some((each) => !lendersOf(own, promised).includes(each));
    return isWider && given.mode === promised.mode
      ? [...findings, { kind: 'wider-lenders', at, subject: member.name ?? at, other: base } as const]
      : findings;
  });
}

export function checkAnnotations(project: Project, file: ts.SourceFile): Finding[] {
  const { exist, areTyped } = project.contracts.annotations;
  if (!exist) return [];
  const isType = (node: ts.Node): node is ts.Declaration =>
    ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node);
  const subclasses = descendants(file, ts.isClassLike).filter(({ heritageClauses }) => heritageClauses);
  return [
    ...(areTyped ? checkTypes(project, file) : []),
    ...(areTyped ? descendants(file, ts.isFunctionLike).flatMap((each) => checkLenderNames(project, each)) : []),
    ...(hasTags(file) ? descendants(file, ts.isFunctionLike).flatMap((each) => checkSignatureTags(project, each)) : []),
    ...(hasTags(file) ? descendants(file, isType).flatMap((each) => checkResourceTags(project, each)) : []),
    ...subclasses.flatMap((type) => type.members.flatMap((member) => checkOverride(project, type, member))),
  ];
}
