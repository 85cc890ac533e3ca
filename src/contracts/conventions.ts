// What a name suggests. It counts only where no annotation, model or body says otherwise, and it may
// silence a report but never causes one by itself.
import { WELL_KNOWN } from '../libraries/names.js';

export const DISPOSE = '[Symbol.dispose]';
export const ASYNC_DISPOSE = '[Symbol.asyncDispose]';

/** The name of a call of the value itself. */
export const CALL = '()';

const VERBS =
  'create|make|new|build|open|connect|acquire|alloc|allocate|lock|launch|start|spawn|begin|subscribe|watch|listen|' +
  'clone|fork|dial|lease|checkout|reserve|take|move|observe|register|enter|accept|obtain|copy';

const CONVENTIONS = {
  ...WELL_KNOWN,
  /** Makes its type a resource. */
  disposes: /^(dispose|\[Symbol\.(dispose|asyncDispose)\])$/,
  /** Ends a resource for good. */
  closes: /^(close|destroy|release|unsubscribe|free|terminate|shutdown|disposeAsync)(Sync)?$/,
  /** Ends the duty to release a resource, which may still work afterwards. */
  stops: /^(end|stop|cancel|abort|kill|disconnect|detach|unlock|unregister|finish|cleanup|cleanUp|teardown|tearDown)$/,
  /** A method that runs once in an object's life, or once between two teardowns. */
  setsUp:
    /^[_#]*(init|initiali[sz]e|set[uU]p|start|open|connect|activate|attach|mount|listen|install|register|create|build|enable|begin|run|onInit|onBefore|onAfter)([A-Z_]\w*)?$/,
  /** Makes an object hold something, at first or after a release. */
  opens: /^[_#]*(re)?(open|connect|start|init|initiali[sz]e|listen|join|reset)(Sync|Async)?$/,
  /** Likewise, for an object that is taken down and built up in place. */
  setsUpAgain: /^[_#]*(re)?(set[uU]p|mount|attach|build|create|activate)$/,
  /** Makes something new, even with no arguments. */
  produces: new RegExp(
    `^[A-Z]|^[_#]*(re)?(${VERBS})(?![a-z])|(${VERBS.replace(/\b\w/g, (first) => first.toUpperCase())})(?![a-z])`,
  ),
  /** Gives another object, even if it is declared to return `this`. */
  copies: /^(clone|copy|fork|create|make|new|build|take|move)(?![a-z])/,
  /** Returns what already exists. */
  looksUp:
    /^[_#]*(get|find|lookup|lookUp|peek|at|item|first|last|current|active|ensure|require|resolve|inject|use|select|cached|shared|existing|instance|for|as|deref|next|previous|parent)([A-Z_]\w*)?$|[a-z](Getter|Lookup|ById|ByName)$/,
  /** Shows the elements of a container, which stay there. */
  visits:
    /^((forEach|each|iter|iterate|visit|walk)([A-Z]\w*)?|map|filter|some|every|reduce|values|entries|toArray|\[Symbol\.iterator\])$/,
  /** Asks about its argument and does not keep it. */
  asksAbout: /^[_#]*(has|is|includes|contains|indexOf|lastIndexOf|equals|compare)([A-Z_]\w*)?$/,
  /** Takes its argument out of its receiver. */
  removes: /^[_#]*(delete|remove)([A-Z_]\w*)?$/,
  /** Puts its argument in the care of its receiver. */
  stores:
    /^[_#]*(add|push|use|adopt|register|insert|append|prepend|attach|manage|own|keep|defer|put|set|store|enqueue|autoDispose)([A-Z_]\w*)?$/,
  /** Marks a resource as a store of other resources. */
  fillsStore: /^(add|push|use)$/,
  /** Lets a `using` variable go without its release. */
  disarms: /^(move|leak)$/,
  /** Works after a release: it unhooks listeners or reports plain data. */
  harmless:
    /^(off|removeListener|removeAllListeners|removeEventListener|toString|toJSON|valueOf|equals|unref|then|catch|finally|(is|has|was|did|clear|remove)[A-Z]\w*)$/,
  /** Tells whether an object has been released. */
  showsState:
    /^[_#]*((is|has|was)?(closed|closing|disposed|destroyed|released|ended|open|opened|connected|active|alive|locked|deleted|terminated|recording|running|valid|listening|stopped|finished)|(ready|connection|signaling)?state|status|writable|readable)$/i,
  /** A flag that other code may set while a function is suspended. */
  changesByItself: /abort|cancel|dispos|closed|closing|destroy|stopped|mounted/i,
  /** Returns a promise that waits for an event, such as the release itself, and does no work on the object. */
  waits: /^(wait|when|until|once|closed|done|finished|exited)([A-Z]\w*)?$/,
  /** May take entries out of a collection. */
  evicts: /^(delete|remove|evict|clear|splice|pop|shift|length)$/,
  /** Hands its argument to whoever is waiting for it. */
  delivers: /^(resolve|fulfill?)$/,

  /** Ends a transaction without its effects. */
  rollsBack: /^rollback$/,
  /** Goes on only if its first argument holds. */
  asserts: /^(assert|invariant)$/,
  /** An option that says whether a function releases a value or leaves that to others. */
  choosesOwner:
    /^[_#]*((should|auto|skip|no)(End|Close|Dispose|Destroy|Release)|(end|close|dispose|destroy|release)(On|After|When)|keep|leave|retain|owns?|isOwne[dr])([A-Z_]\w*)?$/,
  /** Gives up on work or takes a thing down, which does not show that anything was held. */
  abandons: /^(cancel|abort|detach|finish|unregister)$/,
  /** An exported function that a host calls once, to start the program. */
  startsProgram: /^(main|activate)$/,
  /** The path of a file that only tests use. */
  holdsTests:
    /(^|\/)(_*(tests?|mocks|e2e)_*|spec)\/|[.-](test|spec)\.\w+$|(^|[/.-])test[-_]?([hH]elpers?|[uU]tils?)[./]/,
  /** The path of a file that only shows how something looks. */
  holdsDemos: /(^|\/)(demos?|playground|_*stories_*)\/|\.stories\.\w+$/,
  /** Gives back what was taken, unlike a method that acts on something which was only looked up. */
  givesBack: /^(release|close|end|unlock|dispose|free)/,
  /** Takes off listeners, whichever they are. */
  removesAll: /^(removeAll|clear|offAll)\w*(Listeners|Handlers)$/,
  /** Adds a listener. */
  listens: /^(on|once|add\w*Listener|connect|listen|(subscribe|on)([A-Z]\w*)?)$/,
  /** A callback that an owner calls when it ends. */
  hearsEnd: /^on(Will|Did|Before)?(Cancel|Unmount|Destroy|Dispose|Cleanup|Teardown|Close)/,
  /** A method that is there to take things down. */
  takesDown: /^[_#]*(un(register|bind|listen|subscribe|mount|install)|remove|detach|dispose|destroy|teardown|cleanup)/,
} as const;

export type Convention = keyof typeof CONVENTIONS;

export function follows(convention: Convention, name: string | undefined): boolean {
  return name !== undefined && CONVENTIONS[convention].test(name);
}

/** Whether a method of this name would release a resource. */
export function isReleaseName(name: string | undefined): boolean {
  return follows('disposes', name) || follows('closes', name) || follows('stops', name);
}

/** The methods that undo a release. On a type that has both, the two only switch a state. */
export const TWINS: ReadonlyMap<string, readonly string[]> = new Map([
  ['close', ['open']],
  ['release', ['acquire', 'retain', 'press']],
  ['unsubscribe', ['subscribe']],
]);

/** The method that would undo one of this name, on a type that has both. */
export function removersOf(name: string): readonly string[] {
  if (name === 'on' || name === 'once') return ['off', 'removeListener'];
  if (name === 'subscribe') return ['unsubscribe'];
  return /^add\w*(Listener|Handler|Observer)$/.test(name) ? [name.replace('add', 'remove')] : [];
}

export function isRemoverName(name: string): boolean {
  return /^(off|unsubscribe|removeAllListeners|remove\w*(Listener|Handler|Observer))$/.test(name);
}
