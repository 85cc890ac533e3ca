// Checks of untrusted configuration, each of which words its own complaint.

/** Returns what is wrong with the value at `path`, or nothing. */
export type Check = (value: unknown, path: string) => string | undefined;

function expect(what: string, test: (value: unknown) => boolean): Check {
  return (value, path) => (test(value) ? undefined : `${path} must be ${what}, but is ${show(value)}`);
}

function show(value: unknown): string {
  if (typeof value === 'string') return `'${value}'`;
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'function') return 'a function';
  return isObject(value) ? 'an object' : String(value);
}

function quoted(words: readonly string[]): string {
  return words.map((word) => `'${word}'`).join(', ');
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

function firstProblem(problems: readonly (string | undefined)[]): string | undefined {
  return problems.find((problem) => problem !== undefined);
}

const object = expect('an object', isObject);

export const boolean = expect('true or false', (value) => typeof value === 'boolean');
export const no = expect('false', (value) => value === false);
export const nothing = expect('null', (value) => value === null);
export const integer = expect('a position', (value) => Number.isInteger(value) && (value as number) >= 0);
export const text = expect('a string that is not empty', (value) => typeof value === 'string' && value !== '');

export function oneOf(...words: string[]): Check {
  return expect(`one of ${quoted(words)}`, (value) => words.includes(value as string));
}

export function matching(what: string, pattern: RegExp): Check {
  return expect(what, (value) => typeof value === 'string' && pattern.test(value));
}

export function anyOf(what: string, ...checks: Check[]): Check {
  return expect(what, (value) => checks.some((check) => check(value, '') === undefined));
}

export function list(item: Check): Check {
  return (value, path) => {
    if (!Array.isArray(value)) return `${path} must be a list, but is ${show(value)}`;
    return firstProblem(Array.from(value, (each, index) => item(each, `${path}[${String(index)}]`)));
  };
}

export function record(item: Check, keys = /./): Check {
  return (value, path) => {
    if (!isObject(value)) return object(value, path);
    const check = ([key, each]: [string, unknown]): string | undefined =>
      keys.test(key)
        ? item(each, `${path}['${key}']`)
        : `${path} has the key '${key}', which must match ${String(keys)}`;
    return firstProblem(Object.entries(value).map(check));
  };
}

export function shape(fields: Readonly<Record<string, Check>>, required: readonly string[] = []): Check {
  return (value, path) => {
    if (!isObject(value)) return object(value, path);
    const missing = required.find((key) => value[key] === undefined);
    if (missing) return `${path} needs '${missing}'`;
    const check = ([key, each]: [string, unknown]): string | undefined => {
      if (!Object.hasOwn(fields, key)) return `${path} has '${key}', which is none of ${quoted(Object.keys(fields))}`;
      return each === undefined ? undefined : fields[key]?.(each, `${path}.${key}`);
    };
    return firstProblem(Object.entries(value).map(check));
  };
}

/** An object whose shape depends on the value of one key. */
export function byKey(key: string, shapes: Readonly<Record<string, Check>>): Check {
  return (value, path) => {
    if (!isObject(value)) return object(value, path);
    return oneOf(...Object.keys(shapes))(value[key], `${path}.${key}`) ?? shapes[value[key] as string]?.(value, path);
  };
}
