// The format of a model: what the plugin ships for libraries, and what users write in
// `settings.ownership.models`.

/** One name or several. */
export type Names = string | readonly string[];

/** Names a type or a function by where it is declared, as typescript-eslint's type specifiers do. The name `*` is all. */
export type Specifier =
  /** TypeScript's own libraries, and the globals that `@types` packages declare. */
  | { readonly from: 'lib'; readonly name: Names }
  /** A package, its `@types` package, or an ambient module such as `fs/promises` (with or without `node:`). */
  | { readonly from: 'package'; readonly package: Names; readonly name: Names }
  /** The project's own files. `path` is relative to the working directory. */
  | { readonly from: 'file'; readonly name: Names; readonly path?: string }
  /** Generated bindings, which have no package: a type with all these members, in a file that starts with `header`. */
  | { readonly from: 'shape'; readonly members: readonly string[]; readonly header?: string };

/** What a call does with its receiver or with an argument. */
export type Effect =
  /** Looks at its identity or plain data at most, which is fine after a release. */
  | 'ignore'
  /** Uses it during the call and keeps nothing. */
  | 'use'
  /** Changes it. */
  | 'write'
  /** Changes the positions of its elements, which derails a running iteration. */
  | 'reorder'
  /** Keeps it in the receiver (in the result, if there is no receiver) and never releases it. */
  | 'keep'
  /** The receiver (the result, if there is none) becomes its owner. It stays usable. */
  | 'adopt'
  /** Whoever gets the call's result can release it through that. Until then it stays the caller's. */
  | 'carry'
  /** Puts it among the receiver's elements. */
  | 'insert'
  /** Drops one of its elements without releasing it. */
  | 'remove'
  /** Drops all its elements without releasing them. */
  | 'clear'
  /** Is given the call's result to own, so that the caller does not own it. */
  | 'collect'
  /** Uses up its contents. Only a later `consume` or `use` that a model states is a fault. */
  | 'consume'
  /** Like `consume`, but only until the call's result is released. */
  | 'lock'
  /** Takes it for good. Any later use is a fault. */
  | 'move'
  /** Releases it. */
  | 'release';

/** The receiver, or an argument by position. */
export type Source = 'this' | number;

/** What a call, or the read of a property, gives. A promise stands for what it resolves to. */
export type Result =
  /** The caller owns it. */
  | 'owned'
  /** A view of the receiver and of the arguments. */
  | 'borrowed'
  /** Owned elsewhere: the caller must not release it. */
  | 'shared'
  /** What a weak reference gives: shared, in a program that has annotations. */
  | 'weak'
  /** Valid until the receiver is next called, or the next `await` or `yield`. */
  | 'temporary'
  /** The caller may release it and need not. */
  | 'unowned'
  /** For a property: reading from what it gives, by a loop or a modelled method, consumes the receiver. */
  | 'contents'
  /** One element of the receiver, which stays there. */
  | 'element'
  /** One element, taken out of the receiver. */
  | 'taken'
  /** The source itself, or another window on the same memory. */
  | { readonly same: Source }
  /** A new collection of the elements of these sources. */
  | { readonly elementsOf: readonly Source[] }
  /** A new collection of elements that are taken out of the source. */
  | { readonly takenFrom: Source }
  /** Another window on the source if that is a buffer, and a copy of anything else. */
  | { readonly viewOf: Source }
  /** A promise that settles with some of the source's promises. */
  | { readonly settlementOf: Source }
  /** A new collection of `[key, element]` pairs. */
  | { readonly entriesOf: Source };

/** When leaving a resource unreleased is a fault. */
export type Duty =
  /** Always. The default. */
  | 'always'
  /** Like a listener: it may be discarded, except by an object that has a teardown. */
  | 'in-owner'
  /** In a function that is asynchronous or releases another of its kind. Elsewhere a caller's scope may collect it. */
  | 'when-managed'
  /** When some path releases it, or a class with a teardown keeps it in a field. */
  | 'when-released'
  /** It ends with the receiver that made it, and is of no use after that. So only when some path releases it, and that receiver lives on. */
  | 'in-parent'
  /** It usually ends by itself. So only when the function that acquires it releases it on some path. */
  | 'in-call';

export interface Callback {
  /**
   * `now`: at most once, before the call ends or its promise settles. `each`: likewise, many times.
   * `later`: after that. `repeatedly`: later, many times. `lazily`: as the call's result is iterated.
   */
  readonly runs: 'now' | 'each' | 'later' | 'repeatedly' | 'lazily';
  /** With `each`: its result can end the iteration. */
  readonly stopsEarly?: boolean;
  /** It runs only if the receiver, a promise, settles this way. */
  readonly when?: 'fulfilled' | 'rejected';
  /** What it is given, by position. `element` is an element of the receiver, `receiver` the receiver itself.
   * A `managed` value is borrowed, but the callback may also release it. */
  readonly parameters?: readonly ('owned' | 'borrowed' | 'managed' | 'element' | 'receiver' | 'unowned')[];
  /** The collection that its `element` comes from, if that is not the receiver. */
  readonly elementsOf?: Source;
  /** A callback that returns no promise is not just lent its `managed` parameters: it has them until it releases them. */
  readonly endsByPromise?: boolean;
  /** Where its result goes: it is the call's result, or one element of that. By default it is dropped. */
  readonly result?: 'returned' | 'element';
  /** The call releases whatever the callback acquires and does not return. */
  readonly collects?: boolean;
}

/** What a resource keeps from being undone by the garbage collector. */
export interface Holds {
  /** A noun for messages, such as `watcher`. `false` says that it holds only memory. */
  readonly holds?: string | false;
  /** While it is held, the process cannot end. */
  readonly keepsAlive?: boolean;
  /** What it holds is small or goes in time, so that only `strict` reports its loss. */
  readonly minor?: boolean;
}

/**
 * The part that a call plays in a stream of values. An `endless` stream never completes. `pipe` applies operators
 * to its receiver, of which one `passes` values for as long as its source lasts, and one `ends` the stream.
 */
export type StreamRole = 'endless' | 'pipe' | 'passes' | 'ends';

/** What a call says about who owns the things that its callbacks, or its caller, start. */
export type OwnerRole =
  /** Its callbacks belong to a test runner. */
  | 'test'
  /** Its callback runs once, and the process ends with it. */
  | 'program'
  /** Its callback owns what it starts, until its cleanup. Its caller is a component. */
  | 'effect'
  /** Its callback runs when the effect or the component that calls it ends. */
  | 'cleanup'
  /** Its caller is a component, and its result is that component's own. */
  | 'state'
  /** It makes a component of the class that it decorates, or of the object of options that it is given. */
  | 'component';

/** A call that adds a listener to its receiver or takes one off. The numbers are positions of arguments. */
export interface Listener {
  /** A removal that is given no handler, or no event, takes off all. */
  readonly action: 'add' | 'once' | 'remove';
  readonly event?: number;
  readonly handler?: number;
  /** The DOM's options: `capture`, `once` and `signal`. */
  readonly options?: number;
  /** For an addition, the method that undoes it. */
  readonly removedBy?: string;
}

/** A call that reads a stream to its end, but leaves it open if it stops before that. */
export interface Reader {
  /** `this`, or an argument as in `arguments`. */
  readonly of: string;
  /** It stops if a loop over its result is left, or when its first argument, which has this type, goes away. */
  readonly stopsWith: 'loop' | Specifier;
}

/** A value as it is written in code. `null` stands for `undefined` too, and for what is left out. */
export type Constant = string | boolean | null;

/** What a call does instead when it is given a certain argument. Its keys replace those of the usual behaviour. */
export interface Case extends Omit<Behaviour, 'cases'> {
  /** A position, and perhaps a property of that argument, as in `0.autoClose`. */
  readonly given: string;
  /** What must be written there. Without this, anything will do that may be neither `false` nor `null`. */
  readonly is?: Constant;
}

export interface Behaviour extends Holds {
  /** The first that a call meets applies. For a property, that call is the one that initialises its object. */
  readonly cases?: readonly Case[];
  readonly returns?: Result;
  /** Overrides the duty of the result's type. */
  readonly duty?: Duty;
  /** Of the methods that release the result's type, only these, and its dispose methods, release this result. */
  readonly release?: readonly string[];
  /** The result works only while the receiver does, and is released with it. The duty `in-parent` implies this. */
  readonly endsWithReceiver?: boolean;
  /** A later call will release what the caller acquires from here on with the duty `when-managed`. */
  readonly opensScope?: boolean;
  /** Makes an owned result a resource whatever its type (a descriptor, a timer id), and names the function that releases it. */
  readonly releasedBy?: string;
  /** With `releasedBy`: a second release throws or corrupts. */
  readonly releaseOnce?: boolean;
  /** With `releasedBy`: the result is no promise of a resource. It is the resource, and settles when that has ended. */
  readonly settlesAtEnd?: boolean;
  /** The result has no contents to consume, unless an argument may have this property. */
  readonly contentsFrom?: string;
  /** For a property: where code finds that it has one of these values, consuming its object again is no fault. */
  readonly reusableIf?: readonly Constant[];
  readonly receiver?: Effect;
  /**
   * Effects by argument. A key is a position, `last` or `*` (every argument), and may go on into the
   * argument: `1.transfer.*` is each element of the `transfer` property of the second argument.
   * Arguments that are not listed are used.
   */
  readonly arguments?: Readonly<Record<string, Effect>>;
  /** Callbacks by argument: a position, `last` or `*`, and perhaps a property of it, as in `0.output`. */
  readonly callbacks?: Readonly<Record<string, Callback>>;
  /** The call ends the process, which releases everything. */
  readonly exits?: boolean;
  /** `true`: it can throw in a correct program. `false`: it neither throws nor rejects. */
  readonly fails?: boolean;
  readonly owner?: OwnerRole;
  /** With the owner `effect`: the function that the callback returns is its cleanup. */
  readonly returnsCleanup?: boolean;
  /** With the owner `component`: the methods that the framework calls when it is done with one. */
  readonly teardown?: readonly string[];
  readonly listener?: Listener;
  /** It runs its callback once, later, unless the function of this name is given its result first. It may name a method of the result. */
  readonly cancelledBy?: string;
  readonly reader?: Reader;
  readonly stream?: StreamRole;
}

export interface FunctionModel extends Behaviour {
  readonly function: Specifier;
}

export interface TypeModel extends Holds {
  /** A class, interface or type alias. The model also covers what extends it. */
  readonly type: Specifier;
  /**
   * Makes it a resource that these methods release, as do its dispose methods. `()` is a call of the
   * value itself. An empty list says that it need not be released, whatever its type says.
   * A dispose method releases nothing if `members` gives it another effect on its receiver.
   */
  readonly release?: readonly string[];
  readonly duty?: Duty;
  /** `endless` if it is a stream of values that never completes. */
  readonly stream?: 'endless';
  /** It lives on after whoever is given it, however that one ends. */
  readonly outlivesListeners?: boolean;
  /** It holds nothing until one of these methods is called. An empty list says that it does from the start. */
  readonly startedBy?: readonly string[];
  /** The methods that a framework calls when it is done with an instance. */
  readonly teardown?: readonly string[];
  /** The methods that a framework calls once, or once between two teardowns. */
  readonly setUp?: readonly string[];
  /** A second release throws or corrupts. */
  readonly releaseOnce?: boolean;
  /** Its releases only prepare a command, which this method of their result carries out. */
  readonly releaseNeeds?: string;
  /** Work that its methods have started still completes after a release. */
  readonly finishesWork?: boolean;
  /** It does nothing unless it is called, so a function that calls it and then drops it has leaked it, whatever its duty. */
  readonly passive?: boolean;
  /** It releases itself when one of its own promises rejects, or a wait that names it. */
  readonly closesOnError?: boolean;
  /** It covers the work done while it is held, like a lock or a span. */
  readonly guard?: boolean;
  /** Members that still work after a release or a move. `*` is all of them. */
  readonly usableAfter?: readonly string[];
  /**
   * Methods and properties that the type declares, static ones too. `new` is the constructor, `()` a call
   * of the value itself, `[Symbol.asyncIterator]` a `for await` over it, and `*` every other method.
   */
  readonly members?: Readonly<Record<string, Behaviour>>;
}

export type Model = FunctionModel | TypeModel;

/** What `settings.ownership` holds. */
export interface Settings {
  /** Report every doubt: any dispose method is evidence, any call can throw, and a callee with no contract only borrows. */
  readonly strict?: boolean;
  /** Models of code that cannot be annotated. They come before the shipped ones. */
  readonly models?: readonly Model[];
}
