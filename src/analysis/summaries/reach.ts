// Whether a method can get at a field of its object, judged by names, so that most need no summary.
import type { Lowering } from '../../flow/builder.js';
import { classOfThis, implementationOf, type Routine } from '../../utils/functions.js';
import { addTo, memoize, remember } from '../../utils/memo.js';
import { ANY } from '../../utils/paths.js';
import { keyOfName } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';

/** The routines of one class, by what leads to them. */
interface Index {
  /** Those that name a member, or contain an arrow function. `ANY` stands for `this` as a whole. */
  readonly users: Map<string | Routine, Routine[]>;
  readonly names: Map<Routine, string>;
  readonly reaching: Map<string, ReadonlySet<Routine>>;
  readonly declared: ReadonlySet<string>;
}

export function createReach({ outlineOf }: Lowering): (routine: Routine, field: string) => boolean {
  const indexOf = memoize((type: ts.ClassLikeDeclaration): Index => {
    const names = new Map<Routine, string>();
    const declared = new Set<string>();
    for (const member of type.members) {
      const code = implementationOf(member);
      if (member.name) declared.add(keyOfName(member.name));
      if (member.name && code) names.set(code, keyOfName(member.name));
    }
    const users: Index['users'] = new Map();
    const routines = new Set<Routine>([type, ...names.keys()]);
    for (const routine of routines) {
      const { members, nested } = outlineOf(routine);
      for (const name of members) addTo(users, name, routine);
      for (const arrow of nested.filter(ts.isArrowFunction)) {
        routines.add(arrow);
        addTo(users, arrow, routine);
      }
    }
    return { users, names, declared, reaching: new Map() };
  });

  return (routine, field) => {
    const type = ts.isClassLike(routine) ? routine : classOfThis(routine);
    if (!type || field === ANY) return true;
    const { users, names, declared, reaching } = indexOf(type);
    // The code of a base may use a field that this class does not declare.
    if (!declared.has(field) && type.heritageClauses) return true;
    return remember(reaching, field, () => {
      const found = new Set([field, ANY].flatMap((name) => users.get(name) ?? []));
      for (const each of found)
        for (const user of [each, names.get(each)].flatMap((key) => (key === undefined ? [] : (users.get(key) ?? []))))
          found.add(user);
      return found;
    }).has(routine);
  };
}
