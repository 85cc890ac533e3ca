// An interpreter that runs a random function down every path. It shares no code with the plugin.
import type { Condition, Name, Statement } from './programs.js';

interface Held {
  readonly name: Name;
  readonly acquisition: Statement;
  /** After a fault, the rest of the path says nothing new about the resource. */
  readonly status: 'live' | 'moved' | 'released' | 'spoilt';
  readonly cause?: Statement;
}

interface World {
  /** The resources in scope, innermost last. */
  readonly held: readonly Held[];
  /** Those that went out of scope while live. They have leaked, unless the path never ends. */
  readonly lost: readonly Statement[];
  readonly flags: readonly boolean[];
  readonly parameters: readonly boolean[];
}

type Ending = 'normal' | 'return' | 'throw' | `${'break' | 'continue'} ${number}`;

interface Outcome {
  readonly world: World;
  readonly ending: Ending;
}

interface Context {
  readonly loops: number;
  /** Whether a call can throw here. */
  readonly callsThrow: boolean;
  /** Something else is known to fail, and explains the nearest `catch`. No call is then blamed for a leak. */
  readonly isExplained: boolean;
  /** In a `finally`, with no `catch` of its own, not even an `await` is blamed. */
  readonly isCleanUp?: boolean;
}

export interface Mode {
  readonly isStrict: boolean;
  readonly isAnnotated: boolean;
}

/** Whether a `throw` or an `await` is written in these statements, with no `catch` of theirs around it. */
function isKnownToFail(body: Statement[]): boolean {
  return body.some((statement) => {
    switch (statement.kind) {
      case 'if':
        return isKnownToFail([...statement.then, ...statement.otherwise]);
      case 'switch':
        return isKnownToFail(statement.cases.flat());
      case 'try':
        return isKnownToFail([...(statement.handler ?? statement.body), ...(statement.finalizer ?? [])]);
      default:
        return 'body' in statement ? isKnownToFail(statement.body) : ['throw', 'await'].includes(statement.kind);
    }
  });
}

/** The throw of a call. If it is not credible, the rest of the path says nothing about what is still to be released. */
function throwFrom(world: World, { isExplained, isCleanUp }: Context): Outcome {
  if (!isExplained && !isCleanUp) return { world, ending: 'throw' };
  const isOwed = ({ status, acquisition }: Held) =>
    status === 'live' && !(acquisition.kind === 'acquire' && acquisition.isScoped);
  const held = world.held.map((each): Held => (isOwed(each) ? { ...each, status: 'spoilt' } : each));
  return { world: { ...world, held, lost: [] }, ending: 'throw' };
}

export interface Fault {
  readonly rule: string;
  readonly at: Statement;
  /** The move, release or acquisition that makes it one. */
  readonly cause: Statement;
}

class Interpreter {
  readonly faults: Fault[] = [];
  readonly #ids = new Map<unknown, number>();
  readonly #isStrict;
  readonly #blamesEveryCall;

  constructor({ isStrict, isAnnotated }: Mode) {
    this.#isStrict = isStrict;
    this.#blamesEveryCall = isStrict || isAnnotated;
  }

  runFunction(program: Statement) {
    const worlds = [0, 1, 2, 3].map((bits) => ({
      held: [],
      lost: [],
      flags: [false, false],
      parameters: [bits > 1, bits % 2 > 0],
    }));
    const context = { loops: 0, callsThrow: this.#isStrict, isExplained: false };
    for (const { world } of this.#block([program], worlds, context)) {
      for (const at of world.lost) this.faults.push({ rule: 'require-dispose', at, cause: at });
    }
  }

  #key(value: Outcome | World) {
    const idOf = (statement: unknown) => this.#ids.get(statement) ?? this.#ids.set(statement, this.#ids.size).size - 1;
    return JSON.stringify(value, (_, each: unknown) =>
      each && typeof each === 'object' && 'kind' in each ? idOf(each) : each,
    );
  }

  #block(body: Statement[], worlds: World[], context: Context): Outcome[] {
    let outcomes: Outcome[] = worlds.map((world) => ({ world, ending: 'normal' }));
    for (const statement of body) {
      const next = outcomes.flatMap((each) =>
        each.ending === 'normal' ? this.#run(statement, each.world, context) : [each],
      );
      outcomes = [...new Map(next.map((each) => [this.#key(each), each])).values()];
    }
    return outcomes;
  }

  /** A call that throws has still done its work on its argument. */
  #call(world: World, context: Context): Outcome[] {
    return [{ world, ending: 'normal' }, ...(context.callsThrow ? [throwFrom(world, context)] : [])];
  }

  #test(condition: Condition, world: World, context: Context): (boolean | 'throw')[] {
    if (condition.kind === 'coin') return context.callsThrow ? [true, false, 'throw'] : [true, false];
    if ('index' in condition)
      return [(condition.kind === 'flag' ? world.flags : world.parameters)[condition.index] !== condition.isNegated];
    const goesOn = condition.kind === 'both';
    return this.#test(condition.left, world, context).flatMap((left) =>
      left === goesOn ? this.#test(condition.right, world, context) : [left],
    );
  }

  #act(statement: Extract<Statement, { route: unknown }>, held: Held): Held {
    const { kind } = statement;
    const { status, acquisition, cause = acquisition } = held;
    const fault = (rule: string, why: Statement): Held => {
      this.faults.push({ rule, at: statement, cause: why });
      return { ...held, status: 'spoilt' };
    };
    if (status === 'moved') return fault('no-use-after-move', cause);
    if (status === 'released')
      return kind === 'release' && !this.#isStrict ? held : fault('no-use-after-dispose', cause);
    if (status === 'spoilt' || kind === 'use') return held;
    if (kind === 'move' && acquisition.kind === 'acquire' && acquisition.isScoped)
      return fault('no-consume-borrow', statement);
    return { ...held, status: kind === 'move' ? 'moved' : 'released', cause: statement };
  }

  #acquire(statement: Extract<Statement, { kind: 'acquire' }>, world: World, context: Context): Outcome[] {
    const held = [...world.held, { name: statement.name, acquisition: statement, status: 'live' as const }];
    const outcomes = this.#block(statement.body, [{ ...world, held }], context).map(({ world: after, ending }) => {
      const isLost = after.held.at(-1)?.status === 'live' && !statement.isScoped && !after.lost.includes(statement);
      return {
        world: { ...after, held: after.held.slice(0, -1), lost: isLost ? [...after.lost, statement] : after.lost },
        ending,
      };
    });
    return context.callsThrow ? [...outcomes, throwFrom(world, context)] : outcomes;
  }

  #loop(kind: 'while' | 'do' | 'for', body: Statement[], start: World, context: Context): Outcome[] {
    const outcomes: Outcome[] = [];
    const entries = new Map([[this.#key(start), start]]);
    const { loops } = context;
    if (kind !== 'do') outcomes.push(...this.#call(start, context));
    for (const entry of entries.values()) {
      for (const { world, ending } of this.#block(body, [entry], { ...context, loops: loops + 1 })) {
        if (ending === 'normal' || ending === `continue ${String(loops)}`) {
          entries.set(this.#key(world), world);
          outcomes.push(...this.#call(world, { ...context, callsThrow: context.callsThrow && kind !== 'for' }));
        } else {
          outcomes.push({ world, ending: ending === `break ${String(loops)}` ? 'normal' : ending });
        }
      }
    }
    return outcomes;
  }

  #try(
    { body, handler, finalizer = [] }: Extract<Statement, { kind: 'try' }>,
    start: World,
    context: Context,
  ): Outcome[] {
    const isExplained = !this.#blamesEveryCall && isKnownToFail(body);
    const tried = this.#block(
      body,
      [start],
      handler ? { ...context, callsThrow: true, isExplained, isCleanUp: false } : context,
    );
    const caught = tried.flatMap((each) =>
      handler && each.ending === 'throw' ? this.#block(handler, [each.world], context) : [each],
    );
    return caught.flatMap((each) =>
      this.#block(finalizer, [each.world], { ...context, isCleanUp: !this.#blamesEveryCall }).map(
        ({ world, ending }) => ({
          world,
          ending: ending === 'normal' ? each.ending : ending,
        }),
      ),
    );
  }

  #run(statement: Statement, world: World, context: Context): Outcome[] {
    const only = (ending: Ending, after = world) => [{ world: after, ending }];
    switch (statement.kind) {
      case 'use':
      case 'move':
      case 'release': {
        const target = world.held.findLast(({ name }) => name === statement.name);
        if (!target) return only('normal');
        return this.#call(
          { ...world, held: world.held.map((each) => (each === target ? this.#act(statement, each) : each)) },
          context,
        );
      }
      case 'set':
        return only('normal', { ...world, flags: world.flags.with(statement.index, statement.value) });
      case 'return':
      case 'throw':
        return only(statement.kind);
      case 'fail':
        return only('throw');
      case 'await':
        return [...only('normal'), throwFrom(world, { ...context, isExplained: false })];
      case 'call':
        return this.#call(world, context);
      case 'break':
      case 'continue': {
        const loop = context.loops - 1 - statement.outward;
        return only(loop < 0 ? 'normal' : (`${statement.kind} ${String(loop)}` as Ending));
      }
      case 'acquire':
        return this.#acquire(statement, world, context);
      case 'if':
        return this.#test(statement.condition, world, context).flatMap((result) =>
          result === 'throw'
            ? [throwFrom(world, context)]
            : this.#block(result ? statement.then : statement.otherwise, [world], context),
        );
      case 'while':
      case 'do':
      case 'for':
        return this.#loop(statement.kind, statement.body, world, context);
      case 'switch':
        return [
          ...this.#call(world, context),
          ...statement.cases.flatMap((_, first) => this.#block(statement.cases.slice(first).flat(), [world], context)),
        ];
      case 'try':
        return this.#try(statement, world, context);
    }
  }
}

export function runEveryPath(program: Statement, mode: Mode) {
  const interpreter = new Interpreter(mode);
  interpreter.runFunction(program);
  return interpreter.faults;
}
