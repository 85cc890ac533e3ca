// What is known of one kind of resource.
import type { Behaviour, Duty, Holds } from '../libraries/model.js';
import { memoizeWeakly, remember } from '../utils/memo.js';
import { CALL, follows } from './conventions.js';

/** After a `final` release the value is dead. A `soft` one only ends the duty. */
export type Finality = 'final' | 'soft';

/** Who says that a value must be released: the user, by a tag or a model, or a shipped model. */
export type Authority = 'stated' | 'modelled';

/** What a release changes: nothing, the object's own memory, or something outside it. One out of sight is taken to do the last. */
export type Undoing = 'nothing' | 'memory' | 'outside';

export interface Resource {
  /** A noun for what it holds. */
  readonly holds?: Holds['holds'];
  readonly keepsAlive?: boolean | undefined;
  /** Its loss is seldom worth a fix. */
  readonly isMinor?: boolean | undefined;
  /** Its releasing methods. The first is the one to recommend. */
  readonly releases: ReadonlyMap<string, Finality>;
  /** The methods that each add one duty to release it. */
  readonly retains?: readonly string[];
  /** The function that releases it, if it is a plain handle. */
  readonly releasedBy?: string | undefined;
  readonly authority?: Authority | undefined;
  readonly duty: Duty;
  readonly undoes: () => Undoing;
  /** It holds nothing until one of these methods is called. */
  readonly startedBy?: readonly string[] | undefined;
  readonly releaseOnce?: boolean | undefined;
  /** The method that must be called on the result of a release. */
  readonly releaseNeeds?: string | undefined;
  /** Work that its methods have started still completes after a release. */
  readonly finishesWork?: boolean | undefined;
  /** It has a dispose method that does not release it, so `using` is no help. */
  readonly ignoresUsing?: boolean;
  /** It listens for its parent's end, and then releases itself. */
  readonly endsByItself?: boolean;
  /** It does nothing unless it is called. */
  readonly isPassive?: boolean | undefined;
  /** It is a promise too, which settles when it has ended. */
  readonly settlesAtEnd?: boolean | undefined;
  readonly closesOnError?: boolean | undefined;
  /** Whether a release returns a promise. */
  readonly isAsync: (method: string) => boolean;
  readonly usableAfter: readonly string[];
  /** It has nothing to offer but its release, like a subscription or a lock. */
  readonly isToken?: boolean;
  readonly isGuard?: boolean | undefined;
  /** It takes other resources into its care. */
  readonly isStore?: boolean;
  /** Whether it has no dispose method, tag or model, so that only what code does says that it is a resource. */
  readonly isInferred?: boolean;
}

/** A descriptor, an id or a path, which a function releases. */
export function handleReleasedBy(releasedBy: string, terms: Behaviour, authority?: Authority): Resource {
  const { duty = 'always', releaseOnce, holds, keepsAlive, minor, settlesAtEnd } = terms;
  return {
    releases: new Map(),
    isAsync: () => false,
    undoes: () => 'outside',
    usableAfter: [],
    releasedBy,
    authority,
    duty,
    releaseOnce,
    holds,
    keepsAlive,
    isMinor: minor,
    settlesAtEnd,
  };
}

const narrowingsOf = memoizeWeakly<Resource, Map<string, Resource>>(() => new Map());

/** A resource that only some of its type's releases end. */
export function releasedOnlyBy(resource: Resource, methods: readonly string[]): Resource {
  return remember(narrowingsOf(resource), methods.join(), () => {
    const releases = [...resource.releases].filter(([name]) => methods.includes(name) || follows('disposes', name));
    return { ...resource, releases: new Map(releases) };
  });
}

/** A function that undoes something when it is called. */
export const UNDO: Resource = {
  releases: new Map([[CALL, 'soft']]),
  isAsync: () => false,
  undoes: () => 'outside',
  usableAfter: [],
  duty: 'in-owner',
  isToken: true,
  isInferred: true,
};
