// Short ways to write what models say most often.
import type { Names, Specifier } from './model.js';

export const lib = (name: Names): Specifier => ({ from: 'lib', name });

export const packaged = (packages: Names, name: Names): Specifier => ({ from: 'package', package: packages, name });

/** Any class that has this member. Frameworks find their hooks by name, and so does this. */
export const having = (member: string): Specifier => ({ from: 'shape', members: [member] });
