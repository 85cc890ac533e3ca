// The ways to spell each step of an annotated program. `$x` and `$y` are items, `$v` is a new variable, and `$b` a block.

export type Right = 'own' | 'write' | 'read' | 'share';
export type Verb = 'read' | 'write' | 'end' | 'keep';

/** Functions that can also be passed as values. */
export const FUNCTIONS: Record<Verb, string> = { read: 'inspect', write: 'modify', end: 'retire', keep: 'remember' };

export const ACTIONS: Record<Verb, string[]> = {
  read: [
    '$x.read();',
    'inspect($x);',
    'port.probe = $x;',
    '$x.head.read();',
    'await send($x);',
    'new Lens($x).read();',
    'retire($x.ref());',
    'lend($x, inspect);',
  ],
  write: [
    '$x.write();',
    '$x.hits = 1;',
    'modify($x);',
    '$x.edit().write();',
    'await refill($x);',
    'copy($x, other);',
    'lendMut($x, modify);',
  ],
  end: [
    '$x[Symbol.dispose]();',
    '$x[Symbol.dispose]();',
    '$x.finish();',
    'retire($x);',
    'port.next = $x;',
    'port.take($x);',
    'retireJob({ id: 1, item: $x });',
    'retireAll([$x]);',
    '{ using last = $x; }',
    '{ using last = new Box($x); }',
    'new Crate($x)[Symbol.dispose]();',
  ],
  keep: ['remember($x);', 'kept.push($x);', 'setTimeout(() => $x.read());'],
};

/** Ways for an item to reach an action. `$a(item)` is the action, and `$f` a function that does the same. */
export const ROUTES = [
  '{ const run = () => { $a($x) }; run(); }',
  'call(() => { $a($x) });',
  '{ function helper(item: Item) { $a(item) } helper($x); }',
  '{ const helper = ({ item }: { item: Item }) => { $a(item) }; helper({ item: $x }); }',
  '{ const holder = { item: $x }; $a(holder.item) }',
  '{ const [item] = [$x]; $a(item) }',
  '{ const item = same($x); $a(item) }',
  '[$x].forEach((item) => { $a(item) });',
  'for (const item of [$x]) { $a(item) }',
  '[$x].forEach($f);',
  '{ const run = $f; run($x); }',
  '{ const table = { run: $f }; table.run($x); }',
];

export const FRESH = ['open()', 'open()', 'await connect()', 'port.fresh', 'make()', 'new Box(open()).unwrap()'];

export interface Container {
  readonly declare: string;
  /** How to reach the item inside. */
  readonly items: string[];
  readonly right: Right;
  /** How to end it as a whole. */
  readonly endings: string[];
  /** How to end its item, and how to put `$x` there instead. */
  readonly swap?: readonly [string, string];
}

const JOB = {
  items: ['$v.item'],
  right: 'own' as const,
  endings: ['retireJob($v);', '{ const { item } = $v; retire(item); }', 'retireJob({ ...$v, id: 2 });'],
  swap: ['retire($v.item);', '$v.item = $x;'] as const,
};
const LIST = {
  items: ['$v[0]', '$v.at(0)!', '$v.find(() => true)!', '[...$v][0]'],
  right: 'write' as const,
  endings: [
    'retireAll($v);',
    '$v.forEach(retire);',
    'for (const item of $v) retire(item);',
    '$v.forEach((item) => item[Symbol.dispose]());',
  ],
  swap: ['$v.forEach(retire);', '$v.length = 0; $v.push($x);'] as const,
};
const MAP = {
  items: ["$v.get('key')!", '[...$v.values()][0]'],
  right: 'write' as const,
  endings: [
    '$v.forEach(retire);',
    'for (const [, item] of $v) retire(item);',
    'for (const item of $v.values()) item[Symbol.dispose]();',
  ],
  swap: ['$v.forEach(retire);', "$v.clear(); $v.set('key', $x);"] as const,
};

/** Owners of an item. Those that name `$x` take it over. */
export const CONTAINERS: Container[] = [
  { declare: 'const $v = createJob();', ...JOB },
  { declare: 'const $v: Owned<Job> = { id: 1, item: $x };', ...JOB },
  { declare: 'const $v = createList();', ...LIST },
  { declare: 'const $v: Owned<Item>[] = []; $v.push($x);', ...LIST },
  { declare: "const $v = new Map<string, Owned<Item>>(); $v.set('key', $x);", ...MAP },
  {
    declare: 'const $v = new Box($x);',
    items: ['$v.item'],
    right: 'read',
    endings: ['$v[Symbol.dispose]();', 'retire($v.unwrap());'],
  },
  { declare: 'const $v = new Crate($x);', items: ['$v.item'], right: 'write', endings: ['$v[Symbol.dispose]();'] },
];

/** What a parameter can be. */
export const SHAPES: Record<'item' | 'job' | 'list' | 'map', Omit<Container, 'declare'> & { type: string }> = {
  item: { type: 'Item', items: ['$v'], right: 'own', endings: [] },
  job: { type: 'Job', ...JOB },
  list: { type: 'Owned<Item>[]', ...LIST },
  map: { type: 'Map<string, Owned<Item>>', ...MAP },
};

export interface Borrow {
  readonly declare: string;
  /** Its item, or else the statement that uses it. */
  readonly item?: string;
  readonly use?: string;
  readonly isMutable?: boolean;
}

export const BORROWS: Borrow[] = [
  { declare: 'const $v = $x.view();', item: '$v' },
  { declare: 'const $v = $x.head;', item: '$v' },
  { declare: 'const { head: $v } = $x;', item: '$v' },
  { declare: 'const $v = $x.edit();', item: '$v', isMutable: true },
  { declare: 'const $v = former($x, other);', item: '$v' },
  { declare: 'const $v = either($y, $x);', item: '$v' },
  { declare: 'const $v = viewOf($x);', item: '$v' },
  { declare: 'const $v = coin() ? $x.view() : $y.head;', item: '$v' },
  { declare: 'let $v = other.view(); call(() => { $v = $x.view(); });', item: '$v' },
  { declare: 'const $v = { seen: $x.view() };', item: '$v.seen' },
  { declare: 'const $v = [$x].map((item) => item.view());', item: '$v[0]' },
  { declare: 'const $v = [$x.view()];', use: '$v.forEach(inspect);' },
  { declare: 'const $v = new Lens($x);', use: '$v.read();' },
  { declare: 'const $v = new Adapter($x);', use: '$v.read();' },
  { declare: 'const $v = () => $x.read();', use: '$v();' },
  { declare: 'const $v = { run() { inspect($x); } };', use: '$v.run();' },
  { declare: 'const $v: Item[] = []; $v.push($x.view());', use: 'for (const item of $v) item.read();' },
];

export const LEASES = ['$x.lease()', 'leaseOf($x)'];

export const WORK = ['const $v = send($x);', 'const $v = Promise.all([send($x), send($y)]);', 'const $v = refill($x);'];

/** Blocks that are given an item. */
export const CALLBACKS: { readonly text: string; readonly right: Right }[] = [
  { text: 'lend($x, ($v) => {$b});', right: 'read' },
  { text: 'visit($x, { look($v) {$b} });', right: 'read' },
  { text: 'lendMut($x, ($v) => {$b});', right: 'write' },
  { text: 'give(($v) => {$b});', right: 'own' },
  { text: 'await connect().then(($v) => {$b});', right: 'own' },
  { text: "{ const attempt = tryOpen(); if (attempt.kind === 'open') { const $v = attempt.item;$b} }", right: 'own' },
];

export const BLOCKS = ['if (coin()) {$b}', 'for (let turn = 0; turn < 2; turn++) {$b}', '{$b}'];
