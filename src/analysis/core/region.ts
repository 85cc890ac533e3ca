// Where inside a value something is. Borrows of regions that do not overlap leave each other alone.
import { ANY, HERE, keysMeet, startsWith, type Path } from '../../utils/paths.js';

export type Region = Path;

/** The element that a loop is at, and those that it has been at. The two never overlap. */
const [CURRENT, EARLIER] = ['<current>', '<earlier>'];

/** Ends a region of which nothing more exact is known. */
const SOMEWHERE = '<somewhere>';

const MAX_DEPTH = 3;

export function regionAt(outer: Region = HERE, path: Path): Region {
  const whole = outer.includes(SOMEWHERE) ? outer : [...outer, ...path];
  return whole.length > MAX_DEPTH ? [...whole.slice(0, MAX_DEPTH), SOMEWHERE] : whole;
}

export function somewhereIn(region: Region | undefined): Region {
  return regionAt(region, [SOMEWHERE]);
}

export function isVague(region: Region = HERE): boolean {
  return region.includes(SOMEWHERE);
}

/** Whether one of two regions is certainly the other, or inside it. */
export function areSurelyNested(a: Region, b: Region): boolean {
  const [outer, inner] = a.length < b.length ? [a, b] : [b, a];
  return startsWith(inner, outer) && ![CURRENT, EARLIER, SOMEWHERE].some((key) => outer.includes(key));
}

/** The element of a collection that a loop is at, given the region of all its elements. */
export function currentOf(elements: Region = HERE): Region {
  return elements.at(-1) === ANY ? elements.with(-1, CURRENT) : elements;
}

/** What has become of a region when a loop moves on from `element`. */
export function afterAdvance(region: Region, element: Region): Region {
  const isInElement = element.at(-1) === CURRENT && startsWith(region, element);
  return isInElement ? region.with(element.length - 1, EARLIER) : region;
}

export function overlap(a: Region = HERE, b: Region = HERE): boolean {
  const isOfLoop = (key: string): boolean => key === CURRENT || key === EARLIER;
  for (const [index, first] of a.entries()) {
    const second = b[index];
    if (second === undefined || first === SOMEWHERE || second === SOMEWHERE) return true;
    const [isFirstOfLoop, isSecondOfLoop] = [isOfLoop(first), isOfLoop(second)];
    const meet =
      isFirstOfLoop && isSecondOfLoop
        ? first === second
        : keysMeet(isFirstOfLoop ? ANY : first, isSecondOfLoop ? ANY : second);
    if (!meet) return false;
  }
  return true;
}
