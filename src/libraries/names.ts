// What the platform and the frameworks call things. Unlike a model, these match by name alone: they apply where there
// is no declaration to match, as for an event, or where to ask for one would cost too much.

const PLAIN_CALLS = [
  'push|unshift|splice|slice|concat|join|forEach|includes|indexOf|findIndex|some|every|has|set|delete|clear',
  'keys|values|entries|isArray|assign|freeze|stringify|parse|bind|resolve|reject|all|race',
  'toString|trim|startsWith|endsWith|split|replace|substring|charCodeAt|toLowerCase|toUpperCase|match|test',
  'floor|ceil|round|min|max|abs|now|log|trace|debug|info|warn|error|emit|fire',
  'preventDefault|stopPropagation|appendChild|setAttribute|createElement|addEventListener|removeEventListener',
];

export const WELL_KNOWN = {
  /** Is so common, and so surely returns nothing to release, that its type is not worth asking for. */
  givesPlainData: new RegExp(`^(${PLAIN_CALLS.join('|')}|(is|has|can|should)[A-Z]\\w*)$`),
  /** Likewise for a constructor. */
  isPlainClass: /^(Map|Set|WeakMap|Array|Date|RegExp|\w*Error)$/,
  /** Likewise, where its result is dropped. */
  isCommand:
    /^(off|next|complete|setTimeout|requestAnimationFrame|dispatchEvent|(remove|clear|reset|update)([A-Z]\w*)?)$/,
  /** Logs an error, or throws it. */
  mayRaise: /^error$/,
  /** Given a callback, returns what that returns, or what it already had. */
  relays: /^(map|flatMap|filter|find|sort|reduce|then|catch|finally|Promise)$/,
  /** Makes a function that calls another. */
  binds: /^bind$/,

  /** An event after which its source raises no more. */
  endsSource: /^(error|close|closed|end|exit|finish|abort|disconnect|destroyed|SIG[A-Z]+)$/i,
  /** An event that a source raises only at its start. */
  comesOnce:
    /^(open|connect|ready|load|loaded\w*|listening|spawn|response|online|init\w*|start\w*|DOMContentLoaded|secure\w*|upgrade|(dom-)?ready[\w-]*|[\w-]*launch\w*)$/i,

  /** Read to find out whether a kept view of memory has gone stale. */
  revalidates: /^(buffer|byteLength|detached)$/,
  /** The element that a component is attached to. */
  isHost: /^(nativeElement|\$el|\$refs|host)$/,
  /** Gives what a ref holds. That of an element is empty once its component has gone. */
  readsRef: /^(current|value)$/,
  /** Does nothing once the component that it belongs to has gone. */
  endsWithOwner: /^\$?emit$/,
  /** The component at the root of a page, which lasts as long as that does. */
  isRoot: /^(App|AppRoot|Root)Component$/,
  /** Marks a class of which an application has one instance, unless a component provides its own. */
  marksService: /^Injectable$/,
  /** The hook of such a service, which runs only when the page goes. */
  endsWithPage: /^ngOnDestroy$/,
  /** Is given the component at the root of a page. */
  mountsRoot: /^(bootstrapApplication|createRootRoute\w*)$/,
  /** An element, or an attribute of one, by which its children are mounted more than once. */
  remounts: /StrictMode$|^(key|path|when|if|in|show|active|visible|(is)?open(ed)?)$/i,
  /** A frame inside the page, or its window or document, which go when its element does. */
  isFrame: /iframe|content(Window|Document)/i,
  /** A module that only a host provides, whose process goes on whatever the program does. */
  isOfHost: /^(vscode|electron|obsidian)$/,
  /** Keeps the process going for good, or ends it with no regard for timers. */
  decidesExit: /^(listen|serve|exit)$/,
  /** May be another name for a framework's effect. */
  mayBeEffect: /^use\w*Effect/,
  /** Declares tests, if it is given a title and a callback. */
  declaresTests: /^(describe|suite|it|test)$/,
} as const;

/** Svelte's parser declares the runes in each file that uses them. */
export const RUNES = { files: /\.svelte(\.[jt]s)?$/, package: 'svelte' } as const;

/** As in VS Code, a type with one of these pairs of members raises events, and holds only its listeners. */
export const SIGNALS = [
  ['cancel', 'token'],
  ['fire', 'event'],
] as const;
