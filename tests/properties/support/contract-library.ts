// What random annotated programs are written against. `contract-world.ts` implements the declarations.

export const LIBRARY = `
import type { Borrowed, BorrowedMut, Owned, Shared, Temporary } from 'eslint-plugin-ownership/types';

/** @retain ref */
export interface Item extends Disposable {
  hits: number;
  readonly head: Borrowed<Item>;
  read(): number;
  write(this: BorrowedMut<Item>): void;
  finish(this: Owned<Item>): void;
  view(): Borrowed<Item, 'this'>;
  edit(this: BorrowedMut<Item>): BorrowedMut<Item, 'this'>;
  lease(): Owned<Item, 'this'>;
  ref(): this;
}
export interface Job {
  id: number;
  item: Owned<Item>;
}
export type Attempt = { kind: 'open'; item: Owned<Item> } | { kind: 'busy' };

export declare class Box {
  constructor(item: Owned<Item>);
  get item(): Borrowed<Item>;
  unwrap(this: Owned<Box>): Owned<Item>;
  [Symbol.dispose](): void;
}
/** @view */
export declare class Lens {
  constructor(item: Borrowed<Item>);
  read(): number;
}
export declare const port: {
  get fresh(): Owned<Item>;
  set next(item: Owned<Item>);
  set probe(item: Borrowed<Item>);
  take: (item: Owned<Item>) => void;
  row(): Temporary<Item>;
};
export declare const kept: Item[];

export declare function coin(): boolean;
export declare function open(): Owned<Item>;
export declare function connect(): Promise<Owned<Item>>;
export declare function tryOpen(): Attempt;
export declare function createJob(): Owned<Job>;
export declare function createList(): Owned<Owned<Item>[]>;
export declare function inspect(item: Borrowed<Item>): void;
export declare function modify(item: BorrowedMut<Item>): void;
export declare function retire(item: Owned<Item>): void;
export declare function remember(item: Shared<Item>): void;
export declare function retireJob(job: Owned<Job>): void;
export declare function retireAll(items: Owned<Owned<Item>[]>): void;
export declare function copy(to: BorrowedMut<Item>, from: Borrowed<Item>): void;
export declare function send(item: Borrowed<Item>): Promise<void>;
export declare function refill(item: BorrowedMut<Item>): Promise<void>;
export declare function former(a: Borrowed<Item>, b: Borrowed<Item>): Borrowed<Item, 'a'>;
export declare function either(a: Borrowed<Item>, b: Borrowed<Item>): Borrowed<Item>;
export declare function lend(item: Borrowed<Item>, run: Borrowed<(item: Borrowed<Item>) => void>): void;
export declare function lendMut(item: BorrowedMut<Item>, run: Borrowed<(item: BorrowedMut<Item>) => void>): void;
export declare function visit(item: Borrowed<Item>, visitor: Borrowed<{ look(item: Borrowed<Item>): void }>): void;
export declare function give(run: Borrowed<(item: Owned<Item>) => void>): void;
`;

const VALUES = [...LIBRARY.matchAll(/^export declare \w+ (\w+)/gm)].map(([, name = '']) => name);

/** What stands above the programs of a file: wrappers with bodies, and helpers with no contracts. */
export const PRELUDE = `
import type { Borrowed, BorrowedMut, Owned, Shared } from 'eslint-plugin-ownership/types';
import { ${VALUES.join(', ')}, type Item, type Job } from './library.js';

class Crate {
  constructor(readonly item: Owned<Item>) {}
  [Symbol.dispose]() { this.item[Symbol.dispose](); }
}
/** @view */
class Adapter {
  constructor(private readonly item: Borrowed<Item>) {}
  read() { return this.item.read(); }
}
const make = () => open();
const same = <T>(value: T) => value;
function viewOf(item: Item) { return item.view(); }
function leaseOf(item: Item) { return item.lease(); }
function call(run: () => void) { run(); }
`;
