/** The keys that lead from a value to something inside it. */
export type Path = readonly string[];

/** The key of an element whose position or name is not known. */
export const ANY = '*';

export const HERE: Path = [];

function mayBeElement(key: string): boolean {
  return !key.startsWith('#') && key !== 'length' && key !== 'size';
}

/** Whether two keys can name the same member. */
export function keysMeet(a: string, b: string): boolean {
  if (a === ANY) return mayBeElement(b);
  return b === ANY ? mayBeElement(a) : a === b;
}

/** Whether `path` can be `prefix` or something inside it. */
export function mayStartWith(path: Path, prefix: Path): boolean {
  return prefix.length <= path.length && prefix.every((key, index) => keysMeet(key, path[index] ?? ''));
}

/** Whether `path` is certainly `prefix` or something inside it. */
export function startsWith(path: Path, prefix: Path): boolean {
  return prefix.length <= path.length && prefix.every((key, index) => key !== ANY && key === path[index]);
}

export function isElementKey(key: string | undefined): boolean {
  return key === ANY || (key !== undefined && /^\d+$/.test(key));
}
