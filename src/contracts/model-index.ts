import type { Behaviour, FunctionModel, Model, Names, TypeModel } from '../libraries/model.js';
import { addTo } from '../utils/memo.js';
import { ANY } from '../utils/paths.js';
import { variantsOf } from './cases.js';

/** The key of a constructor among a model's members. */
export const NEW = 'new';

export function listOf(names: Names): readonly string[] {
  return typeof names === 'string' ? [names] : names;
}

function behavioursIn(model: Model): Behaviour[] {
  return 'function' in model ? [model] : Object.values(model.members ?? {});
}

/** Models by the names that they mention, so that most declarations need no further look. */
export class ModelIndex {
  readonly functions = new Map<string, FunctionModel[]>();
  readonly types = new Map<string, TypeModel[]>();
  /** The properties whose reading gives something with a contract. */
  readonly properties = new Set<string>();
  readonly temporaries = new Set<string>();
  readonly members = new Set<string>();
  /** Whether a model of the project's own code has a `*` member. */
  hasOwnWildcard = false;
  /** The functions and methods that end or disturb what they are given. */
  readonly enders = new Set<string>();
  readonly reorderers = new Set<string>();
  /** Those that give something to own. */
  readonly producers = new Set<string>();
  /** The methods that frameworks call at the start or the end of an object's life. */
  readonly hooks = new Set<string>();
  /** The functions and methods that add or remove a listener, start a one-shot timer or read a stream. */
  readonly tying = new Set<string>();
  /** Those that can throw in a correct program. */
  readonly failing = new Set<string>();
  /** Those that say who owns what. */
  readonly owners = new Set<string>();
  /** Those that open a scope which collects what is acquired. */
  readonly scopeOpeners = new Set<string>();
  readonly #ranks = new Map<Model, number>();
  readonly #users: ReadonlySet<Model | Behaviour>;

  constructor(users: readonly Model[], shipped: readonly Model[]) {
    this.#users = new Set(
      users.flatMap((model) => [model, ...behavioursIn(model).flatMap((each) => [each, ...variantsOf(each)])]),
    );
    for (const model of [...users, ...shipped]) {
      this.#ranks.set(model, this.#ranks.size);
      const specifier = 'function' in model ? model.function : model.type;
      const names = specifier.from === 'shape' ? [ANY] : listOf(specifier.name);
      for (const name of names) {
        if ('function' in model) addTo(this.functions, name, model);
        else addTo(this.types, name, model);
        if ('function' in model) this.#note(name, model);
      }
      if ('function' in model) continue;
      for (const name of [...(model.setUp ?? []), ...(model.teardown ?? [])]) this.hooks.add(name);
      for (const name of model.release ?? []) this.enders.add(name);
      for (const [key, behaviour] of Object.entries(model.members ?? {})) {
        this.members.add(key);
        this.hasOwnWildcard ||= key === ANY && specifier.from === 'file';
        for (const name of key === NEW ? names : [key]) this.#note(name, behaviour);
      }
    }
  }

  rankOf(model: Model): number {
    return this.#ranks.get(model) ?? 0;
  }

  /** Whether the user wrote it, which makes it as good as an annotation. */
  isUsers(model: Model | Behaviour): boolean {
    return this.#users.has(model);
  }

  #note(name: string, behaviour: Behaviour): void {
    const { returns, receiver, arguments: effects = {} } = behaviour;
    if (behaviour.listener ?? behaviour.cancelledBy ?? behaviour.reader) this.tying.add(name);
    for (const variant of behaviour.cases ? variantsOf(behaviour) : []) this.#note(name, variant);
    if (behaviour.opensScope) this.scopeOpeners.add(name);
    if (behaviour.fails) this.failing.add(name);
    if (behaviour.owner) this.owners.add(name);
    if (returns === 'temporary' || (typeof returns === 'object' && 'same' in returns)) this.properties.add(name);
    if (returns === 'temporary') this.temporaries.add(name);
    if (returns === 'owned') this.producers.add(name);
    if (receiver === 'reorder') this.reorderers.add(name);
    const all = [receiver, ...Object.values(effects)];
    if (all.some((effect) => effect === 'move' || effect === 'consume' || effect === 'lock' || effect === 'release'))
      this.enders.add(name);
  }
}
