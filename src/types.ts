// Every contract is an identity alias, so an annotation never changes what compiles. The rules
// read them from declarations as written.

/* eslint-disable @typescript-eslint/no-unused-vars -- Only the rules read `From`. */

/**
 * The holder is the one owner. It may use, lend, move or release the value, and must not touch it
 * after a move or release. A resource must be moved or released on every path.
 *
 * On a result, `From` names what it must not outlive: `'this'` or parameters, as a union.
 */
export type Owned<T, From extends string = never> = T;

/**
 * The holder may read the value until the call or scope ends. It must not keep, move, release or write to it.
 *
 * On a result, `From` names what it borrows from: `'this'` or parameters, as a union. By default that is all of them.
 */
export type Borrowed<T, From extends string = never> = T;

/** Like {@link Borrowed}, but the holder may also write to the value, as its only user meanwhile. */
export type BorrowedMut<T, From extends string = never> = T;

/** The holder may keep the value, whose owner is elsewhere and outlives it. It must not move or release it. */
export type Shared<T> = T;

/** Valid until its source is next called, or until the next `await` or `yield`. Neither it nor a view of it may be kept. */
export type Temporary<T> = T;
