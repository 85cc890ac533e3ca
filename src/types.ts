// Every contract is an identity alias, so an annotation never changes what compiles. The rules
// read them from declarations as written.

/**
 * The holder is the one owner. It may use, lend, move or release the value, and must not touch it
 * after a move or release. A resource must be moved or released on every path.
 */
export type Owned<T> = T;

/** The holder may read the value until the call or scope ends. It must not keep, move, release or write to it. */
export type Borrowed<T> = T;

/** Like {@link Borrowed}, but the holder may also write to the value, as its only user meanwhile. */
export type BorrowedMut<T> = T;

/** The holder may keep the value, whose owner is elsewhere and outlives it. It must not move or release it. */
export type Shared<T> = T;

/** Valid until its source is next called, or until the next `await` or `yield`. Neither it nor a view of it may be kept. */
export type Temporary<T> = T;
