// What is known of one kind of resource.
import type { Behaviour, Duty } from '../libraries/model.js';

/** After a `final` release the value is dead. A `soft` one only ends the duty. */
export type Finality = 'final' | 'soft';

export interface Resource {
  /** Its releasing methods. The first is the one to recommend. */
  readonly releases: ReadonlyMap<string, Finality>;
  /** The function that releases it, if it is a plain handle. */
  readonly releasedBy?: string;
  readonly duty: Duty;
  readonly releaseOnce: boolean;
  /** It releases itself when its work is done or its parent ends, or has nothing to release. */
  readonly endsByItself: boolean;
  readonly closesOnError: boolean;
  /** It has a method such as `connect()`, and so may hold nothing when it is new. */
  readonly opensLater: boolean;
  /** Whether a release returns a promise. */
  readonly isAsync: (method: string) => boolean;
  /** Whether its release is in sight, and does no more than clear memory and take listeners off. */
  readonly onlyUnsubscribes: () => boolean;
  readonly usableAfter: readonly string[];
  /** It has nothing to offer but its release, like a subscription or a lock. */
  readonly isToken: boolean;
  readonly isGuard: boolean;
  /** It is a source of events, whose release only drops its listeners. */
  readonly isSignal: boolean;
  /** It takes other resources into its care. */
  readonly isStore: boolean;
  /** Whether only its methods' names and bodies say that it is a resource. */
  readonly isInferred: boolean;
  /** Whether a tag or a model says so. */
  readonly isStated: boolean;
}

export function handleReleasedBy(releasedBy: string, { duty = 'always', releaseOnce = false }: Behaviour): Resource {
  const flags = {
    releaseOnce,
    endsByItself: false,
    closesOnError: false,
    opensLater: false,
    isToken: false,
    isGuard: false,
    isSignal: false,
    isStore: false,
    isInferred: false,
    isStated: true,
  };
  return {
    releases: new Map(),
    isAsync: () => false,
    onlyUnsubscribes: () => false,
    usableAfter: [],
    releasedBy,
    duty,
    ...flags,
  };
}
