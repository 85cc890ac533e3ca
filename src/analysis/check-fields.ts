// A field that owns a resource must be released by teardown, and not overwritten while it is live.
import { follows, isReleaseName } from '../contracts/conventions.js';
import type { Resource } from '../contracts/resources.js';
import { writtenAt } from '../contracts/written-types.js';
import type { Routine } from '../utils/functions.js';
import { memoize, remember } from '../utils/memo.js';
import { ANY, isElementKey, type Path } from '../utils/paths.js';
import { descendants, hasModifier, isAccess, isThis, lastName, unwrap } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import { resourceUnder } from './acquisitions.js';
import type { Deposit } from './check-routine.js';
import type { Project } from './context.js';
import type { FieldLeak } from './findings.js';
import { Members, type Method } from './members.js';
import type { Summary } from './summary.js';
import { hasTeardown, isTeardown, teardownNamesOf } from './teardown.js';

/** What a class keeps at one path from `this`. */
interface Holding {
  readonly path: Path;
  /** The other paths that the same values are kept at. */
  readonly twins: Path[];
  readonly resource: Resource;
  readonly stores: ts.Node[];
  /** Whether it must be released even if the class has no teardown. */
  isRequired: boolean;
  isDeclared: boolean;
}

/** The fields that a file releases from outside their class, as in `holder.conn.close()`. */
const releasedFromOutside = memoize((file: ts.SourceFile): ReadonlySet<string | undefined> => {
  const receivers = descendants(file, ts.isPropertyAccessExpression).flatMap(({ name, expression }) =>
    isReleaseName(name.text) ? [unwrap(expression)] : [],
  );
  return new Set(receivers.filter((each) => isAccess(each) && !isThis(unwrap(each.expression))).map(lastName));
});

class FieldCheck {
  readonly #project: Project;
  readonly #type: ts.ClassLikeDeclaration;
  readonly #members: Members;
  readonly #teardowns: readonly Method[];

  constructor(project: Project, type: ts.ClassLikeDeclaration) {
    this.#project = project;
    this.#type = type;
    this.#members = new Members(project, type);
    this.#teardowns = [...this.#members.methods.values()].filter(({ name }) =>
      isTeardown(project.contracts, type, name),
    );
  }

  run(deposits: readonly Deposit[]): FieldLeak[] {
    const reported = new Set<string | undefined>();
    return this.#holdings(deposits).flatMap((holding) => {
      if (reported.has(holding.path[0])) return [];
      const findings = this.#check(holding);
      if (findings.length) reported.add(holding.path[0]);
      return findings;
    });
  }

  #holdings(deposits: readonly Deposit[]): Holding[] {
    const { annotations, written } = this.#project.contracts;
    const holdings = new Map<string, Holding>();
    const at = (path: Path, resource: Resource): Holding => {
      const general = path.map((key, index) => (index && isElementKey(key) ? ANY : key));
      return remember(holdings, general.join(), () => ({
        path: general,
        twins: [],
        resource,
        stores: [],
        isRequired: false,
        isDeclared: false,
      }));
    };
    for (const [name, field] of annotations.areTyped ? this.#members.fields : []) {
      const declared =
        writtenAt(field) ??
        (field.initializer && ts.isNewExpression(field.initializer)
          ? { node: field.initializer, bindings: new Map() }
          : undefined);
      for (const annotation of written.annotationsIn(declared)) {
        const resource = annotation.mode === 'Owned' ? resourceUnder(this.#project, annotation, field.name) : undefined;
        if (resource) Object.assign(at([name, ...annotation.path], resource), { isRequired: true, isDeclared: true });
      }
    }
    for (const {
      paths: [path, ...twins],
      node,
      origin,
    } of deposits) {
      if (!path) continue;
      const holding = at(path, origin.resource);
      holding.twins.push(...twins);
      holding.stores.push(node);
      holding.isRequired ||= origin.duty === 'always';
    }
    return [...holdings.values()];
  }

  #summary(routine: Routine, path: Path, { resource }: Holding): Summary {
    return this.#project.summaryOf(routine, { slot: 'this', path, role: 'self', resource, isAnnotated: false });
  }

  #check(holding: Holding): FieldLeak[] {
    const { contracts } = this.#project;
    const { path, resource, stores } = holding;
    const [name = ''] = path;
    const field = this.#members.fields.get(name);
    const isOwnField = field !== undefined || (this.#type.flags & ts.NodeFlags.JavaScriptFile) !== 0;
    const at = field?.name ?? stores[0];
    // An inherited field is its base's to release, and a resource in a field looks after its own contents.
    if (!at || !isOwnField || contracts.symbols.inherited(this.#type, name, ts.SyntaxKind.ExtendsKeyword).length)
      return [];
    if (path.length > 1 && contracts.resources.at(at)) return [];
    const holds =
      path.length === 1
        ? 'one'
        : path.length > 2 || path[1] !== ANY
          ? 'nested'
          : contracts.types.isMap(at)
            ? 'values'
            : 'elements';
    const common = { subject: at, resource, holds } as const;
    const paths = [path, ...holding.twins];
    if (paths.some((each) => this.#isHandedOn(each, holding))) return [];
    if (paths.some((each) => this.#isReleased(each, holding))) {
      return holding.twins.length
        ? []
        : this.#losses(holding).map((loss) => ({
            ...common,
            kind: holds === 'one' ? 'overwritten-field' : 'dropped-element',
            at: loss,
            other: at,
          }));
    }
    if (hasTeardown(contracts, this.#type)) {
      const teardown = this.#teardowns.find((each) => !follows('stops', each.name));
      return [{ ...common, kind: 'forgotten-field', at, other: teardown?.node.name ?? this.#type.name ?? at }];
    }
    const isExempt =
      !holding.isRequired || hasModifier(this.#type, ts.SyntaxKind.AbstractKeyword) || this.#hasUnknownBase();
    return isExempt ? [] : [{ ...common, kind: 'no-teardown', at, other: stores[0] ?? at }];
  }

  #hasUnknownBase(): boolean {
    const { symbols, types } = this.#project.contracts;
    return symbols.heritageOf(this.#type).some((base) => !types.isObject(base));
  }

  /** Whether some code gives the field's value to another owner, or releases it at a time of its own choosing. */
  #isHandedOn(path: Path, holding: Holding): boolean {
    const [name = ''] = path;
    if (!name.startsWith('#') && releasedFromOutside(this.#type.getSourceFile()).has(name)) return true;
    return this.#members.usersOf(name).some((routine) => {
      const { handOver, release, fate, outputs } = this.#summary(routine, path, holding);
      const isStored = outputs.some(({ slot, role }) => slot !== undefined && (role === 'self' || role === 'owner'));
      const isCallback =
        !this.#members.methods.has(routine) && routine !== this.#type && !this.#isInsideTeardown(routine);
      return release
        ? isCallback && path.length === 1
        : !!handOver || isStored || (fate === 'doubt' && !holding.isDeclared) || fate === 'moved';
    });
  }

  #isInsideTeardown({ pos, end }: ts.Node): boolean {
    return this.#teardowns.some(({ code }) => code.pos <= pos && end <= code.end);
  }

  #isReleased(path: Path, holding: Holding): boolean {
    const { contracts } = this.#project;
    const releases = ({ code }: Method): boolean => this.#summary(code, path, holding).fate !== 'kept';
    if (this.#teardowns.some(releases)) return true;
    const users = this.#members.usersOf(path[0] ?? '').flatMap((routine) => this.#members.methods.get(routine) ?? []);
    const releasers = this.#withCallers(users.filter(releases));
    // The teardown of a base may call a method that this class overrides.
    if (
      releasers.some(({ name }) => contracts.symbols.inherited(this.#type, name, ts.SyntaxKind.ExtendsKeyword).length)
    )
      return true;
    const isDisposable = teardownNamesOf(contracts, this.#type).some(
      (name) => follows('disposes', name) || follows('teardownHook', name),
    );
    return releasers.length > 0 && !isDisposable;
  }

  /** The methods, and those that call one of them that is private. */
  #withCallers(methods: readonly Method[], stopsAt: (method: Method) => boolean = () => false): Method[] {
    const all = new Set(methods);
    for (const method of all) {
      const callers = method.isPrivate && !stopsAt(method) ? this.#members.usersOf(method.name) : [];
      for (const routine of callers) {
        const caller = this.#members.methods.get(routine);
        if (caller) all.add(caller);
      }
    }
    return [...all];
  }

  /** Where a method that anyone may call, at any time, loses what the field holds. */
  #losses(holding: Holding): ts.Node[] {
    const { path, stores, isDeclared } = holding;
    if (path.length > 1 && !isDeclared) return [];
    const runsOnce = (method: Method): boolean => follows('setsUp', method.name) || this.#isGuarded(method, path[0]);
    const users = this.#members.usersOf(path[0] ?? '').flatMap((routine) => this.#members.methods.get(routine) ?? []);
    const writers = users.filter(({ code }) => this.#summary(code, path, holding).loss);
    const entries = this.#withCallers(writers, runsOnce).filter(
      (each) => !each.isPrivate && !runsOnce(each) && !this.#teardowns.includes(each),
    );
    const losses = new Set(entries.flatMap(({ code }) => this.#summary(code, path, holding).loss ?? []));
    const isHere = (loss: ts.Node): boolean =>
      writers.some((each) => !runsOnce(each) && ts.findAncestor(loss, (node) => node === each.code));
    return [...losses].filter((loss) => isHere(loss) && (isDeclared || stores.includes(loss)));
  }

  /** Whether a method tests a flag that it also sets, which may keep it from running twice. */
  #isGuarded({ code }: Method, field: string | undefined): boolean {
    const { operations } = this.#project.lowering.graphOf(code);
    const assigned = new Set(
      operations.flatMap((each) =>
        each.kind === 'assign' && each.target.root.kind === 'this' ? each.target.path : [],
      ),
    );
    return operations.some((each) => {
      const tested = each.kind === 'branch' && 'fact' in each.test ? (each.test.fact?.reads ?? []) : [];
      return tested.some(
        ({ root, path: [name = ''] }) =>
          root.kind === 'this' &&
          name !== field &&
          (assigned.has(name) || follows('showsState', name)) &&
          !/dispos|destroy/i.test(name),
      );
    });
  }
}

export function checkFields(
  project: Project,
  type: ts.ClassLikeDeclaration,
  deposits: readonly Deposit[],
): FieldLeak[] {
  return deposits.length || project.contracts.annotations.areTyped ? new FieldCheck(project, type).run(deposits) : [];
}
