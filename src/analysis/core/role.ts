/** How what is in a place relates to the value. */
export type Role =
  /** It is the value. */
  | 'self'
  /** It was read out of the value. */
  | 'part'
  /** It was lent by the value, and is valid as long as the value is. */
  | 'view'
  /** It has an owner of its own, but must not outlive the value: a guard, a cursor or an adapter. */
  | 'lease'
  /** The value made it and ends it, as a browser does a page. It may also be released alone. */
  | 'child'
  /** It keeps the value and will not release it. */
  | 'holder'
  /** It keeps the value and releases it along with itself. */
  | 'owner'
  /** A function that uses the value. */
  | 'closure'
  /** A function that may release the value or give it away. */
  | 'releaser'
  /** A promise of work on the value. */
  | 'pending'
  /** It has the value to itself until it is released, as a reader has a stream. */
  | 'lock'
  /** A running iteration over the value. */
  | 'cursor';
