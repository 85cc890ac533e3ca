// Really runs a printed owner down every path, on Node's own targets and emitters, and sees what is left when it ends.
import { EventEmitter, getEventListeners } from 'node:events';
import { compileFunction } from 'node:vm';
import { EVENTS, type Owner } from './owner-programs.js';

type Callback = () => void;

/** The ties that listen to these sources, each with a way to send its event. */
function listenersOn(sources: (EventTarget | EventEmitter)[]) {
  const listeners = new Map<number, Callback>();
  for (const source of sources) {
    for (const [tie, event] of EVENTS.entries()) {
      const send = () => (source instanceof EventTarget ? source.dispatchEvent(new Event(event)) : source.emit(event));
      if (getEventListeners(source, event).length) listeners.set(tie, send);
    }
  }
  return listeners;
}

/** The surroundings of one run. A tie is known by its event, or by the number that it is started with. */
class World {
  readonly #sources = { window: new EventTarget(), document: new EventTarget(), bus: new EventEmitter() };
  readonly #own = new EventTarget();
  readonly #repeating = new Map<number, Callback>();
  readonly #deadlines: Callback[] = [];
  readonly #choose: (count: number) => number;
  #cleanup: Callback | undefined;

  constructor(choose: (count: number) => number) {
    this.#choose = choose;
  }

  get globals() {
    const start = (callback: Callback, tie: number) => {
      this.#repeating.set(tie, callback);
      return tie;
    };
    const end = (tie: number) => this.#repeating.delete(tie);
    const own = this.#own;
    return {
      ...this.#sources,
      // What the owner makes goes with it, but its events come like any others.
      EventTarget: function () {
        return own;
      },
      Promise: function (executor: (resolve: Callback, reject: Callback) => void) {
        executor(Boolean, Boolean);
      },
      note: Boolean,
      coin: () => this.#choose(2) === 1,
      setInterval: start,
      clearInterval: end,
      setTimeout: (callback: Callback) => this.#deadlines.push(callback),
      store: { subscribe: (callback: Callback, tie: number) => end.bind(undefined, start(callback, tie)) },
      useEffect: (effect: () => Callback | undefined) => (this.#cleanup = effect()),
    };
  }

  /** The ties that still run, on what outlives the owner. */
  get live(): number[] {
    return [...listenersOn(Object.values(this.#sources)).keys(), ...this.#repeating.keys()];
  }

  end(owner: Owner, result: unknown) {
    if (owner === 'effect') this.#cleanup?.();
    if (owner === 'handle') (result as Callback)();
    if (owner === 'object') new (result as new () => { dispose: Callback })().dispose();
    if (owner === 'operation') {
      const events = listenersOn([...Object.values(this.#sources), this.#own]).values();
      const ways = [...this.#deadlines, ...this.#repeating.values(), ...events];
      ways[this.#choose(ways.length)]?.();
    }
  }
}

/** The ties that outlast their owner on some path. */
export function runOwner(owner: Owner, body: string): Set<number> {
  const leaked = new Set<number>();
  // A run repeats the choices of its path. At each further choice it takes the first way, and notes the others.
  const paths: number[][] = [[]];
  for (const path of paths) {
    const made: number[] = [];
    const world = new World((count) => {
      if (made.length >= path.length) for (let other = 1; other < count; other++) paths.push([...made, other]);
      const choice = path[made.length] ?? 0;
      made.push(choice);
      return choice;
    });
    const { globals } = world;
    const run = compileFunction(body, Object.keys(globals)) as (...values: unknown[]) => unknown;
    try {
      world.end(owner, run(...Object.values(globals)));
    } catch (error) {
      // What a program throws on purpose has no message.
      if (!(error instanceof Error) || error.message) throw error;
    }
    for (const tie of world.live) leaked.add(tie);
  }
  return leaked;
}
