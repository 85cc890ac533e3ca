// Reads `settings.ownership`. A wrong entry is an error that names it.

import type {
  Behaviour,
  Callback,
  Duty,
  Effect,
  Holds,
  Model,
  OwnerRole,
  Settings,
  TypeModel,
} from '../libraries/model.js';
import { remember } from '../utils/memo.js';
import {
  anyOf,
  boolean,
  byKey,
  integer,
  list,
  matching,
  no,
  nothing,
  oneOf,
  record,
  shape,
  text,
  type Check,
} from '../utils/validation.js';

export interface Options {
  readonly isStrict: boolean;
  /** The user's own. */
  readonly models: readonly Model[];
  /** What the paths in models are relative to. */
  readonly root: string;
}

const names = anyOf('a name or a list of names', text, list(text));
const source = anyOf("'this' or an argument's position", oneOf('this'), integer);
const argumentKey = /^(\d+|last|\*)(\.[^.]+)*$/;

const specifier = byKey('from', {
  lib: shape({ from: text, name: names }, ['name']),
  package: shape({ from: text, package: names, name: names }, ['package', 'name']),
  file: shape({ from: text, name: names, path: text }, ['name']),
  shape: shape({ from: text, members: list(text), header: text }, ['members']),
});

const duty = oneOf(
  ...(['always', 'in-owner', 'when-managed', 'when-released', 'in-parent', 'in-call'] satisfies Duty[]),
);

const effects: Effect[] = [
  'ignore',
  'use',
  'write',
  'reorder',
  'keep',
  'adopt',
  'carry',
  'insert',
  'remove',
  'clear',
  'collect',
  'consume',
  'lock',
  'move',
  'release',
];
const effect = oneOf(...effects);

const result = anyOf(
  "'owned', 'borrowed', 'shared', 'weak', 'temporary', 'unowned', 'contents', 'element', 'taken' or an object such as { same: 0 }",
  oneOf('owned', 'borrowed', 'shared', 'weak', 'temporary', 'unowned', 'contents', 'element', 'taken'),
  shape({ elementsOf: list(source) }, ['elementsOf']),
  ...['same', 'entriesOf', 'takenFrom', 'viewOf', 'settlementOf'].map((key) => shape({ [key]: source }, [key])),
);

const callback: Record<keyof Callback, Check> = {
  runs: oneOf('now', 'each', 'later', 'repeatedly', 'lazily'),
  stopsEarly: boolean,
  elementsOf: source,
  endsByPromise: boolean,
  when: oneOf('fulfilled', 'rejected'),
  parameters: list(oneOf('owned', 'borrowed', 'managed', 'element', 'receiver', 'unowned')),
  result: oneOf('returned', 'element'),
  collects: boolean,
};

const holds: Record<keyof Holds, Check> = {
  holds: anyOf('a noun or false', text, no),
  keepsAlive: boolean,
  minor: boolean,
};

const constant = anyOf('a string, true, false or null', text, boolean, nothing);

const usual: Record<Exclude<keyof Behaviour, 'cases'>, Check> = {
  ...holds,
  returns: result,
  duty,
  release: list(text),
  endsWithReceiver: boolean,
  opensScope: boolean,
  reusableIf: list(constant),
  releasedBy: text,
  releaseOnce: boolean,
  settlesAtEnd: boolean,
  contentsFrom: text,
  receiver: effect,
  arguments: record(effect, argumentKey),
  callbacks: record(shape(callback, ['runs']), /^(\d+|last|\*)(\.[^.]+)?$/),
  exits: boolean,
  fails: boolean,
  owner: oneOf(...(['test', 'program', 'effect', 'cleanup', 'state', 'component'] satisfies OwnerRole[])),
  returnsCleanup: boolean,
  teardown: list(text),
  listener: shape(
    { action: oneOf('add', 'once', 'remove'), event: integer, handler: integer, options: integer, removedBy: text },
    ['action'],
  ),
  cancelledBy: text,
  reader: shape({ of: text, stopsWith: anyOf("'loop' or a specifier", oneOf('loop'), specifier) }, ['of', 'stopsWith']),
  stream: oneOf('endless', 'pipe', 'passes', 'ends'),
};

const given = matching("a position such as '0', or an option such as '0.name'", /^\d+(\.[^.]+)?$/);

const behaviour = { ...usual, cases: list(shape({ given, is: constant, ...usual }, ['given'])) };

const type: Record<keyof TypeModel, Check> = {
  ...holds,
  type: specifier,
  release: list(text),
  startedBy: list(text),
  stream: oneOf('endless'),
  outlivesListeners: boolean,
  teardown: list(text),
  setUp: list(text),
  duty,
  releaseOnce: boolean,
  releaseNeeds: text,
  finishesWork: boolean,
  passive: boolean,
  closesOnError: boolean,
  guard: boolean,
  usableAfter: list(text),
  members: record(shape(behaviour)),
};

const model: Check = (value, path) => {
  const isFunction = typeof value === 'object' && value !== null && 'function' in value;
  return (isFunction ? shape({ function: specifier, ...behaviour }) : shape(type, ['type']))(value, path);
};

const settings = shape({ strict: boolean, models: list(model) } satisfies Record<keyof Settings, Check>);

const known = new Map<string, Options>();

/** Equal settings give the same object, so that it can be the key of a cache. */
export function readSettings(value: unknown, root: string): Options {
  const given = value ?? {};
  const problem = settings(given, 'settings.ownership');
  if (problem) throw new Error(`eslint-plugin-ownership: ${problem}.`);
  return remember(known, JSON.stringify([root, given]), () => {
    const { strict = false, models = [] } = given as Settings;
    return { isStrict: strict, models, root };
  });
}
