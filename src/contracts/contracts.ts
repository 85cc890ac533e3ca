import type { ts } from '../utils/typescript.js';
import { Annotations } from './annotations.js';
import { Callees } from './callees.js';
import { Calls } from './calls.js';
import { Models } from './models.js';
import { Resources } from './resources.js';
import type { Options } from './settings.js';
import { Symbols } from './symbols.js';
import { Types } from './types.js';
import { WrittenTypes } from './written-types.js';

/** Everything that the declarations of one program promise. The analysis reaches the checker only through this. */
export interface Contracts {
  readonly symbols: Symbols;
  readonly types: Types;
  readonly written: WrittenTypes;
  readonly models: Models;
  readonly callees: Callees;
  readonly annotations: Annotations;
  readonly calls: Calls;
  readonly resources: Resources;
}

export function createContracts(program: ts.Program, { index, root }: Options): Contracts {
  const checker = program.getTypeChecker();
  const symbols = new Symbols(checker);
  const types = new Types(checker);
  const written = new WrittenTypes(program, symbols);
  const models = new Models(index, program, symbols, root);
  const callees = new Callees({
    checker,
    symbols,
    types,
    models,
    isAnnotated: (signature): boolean => annotations.isAnnotated(signature),
    mayBeResource: (type): boolean => resources.mayBe(type),
  });
  const annotations = new Annotations({ program, symbols, written, callees });
  const resources = new Resources({ program, checker, symbols, types, models, callees });
  const calls = new Calls({ checker, callees, annotations, types });
  return { symbols, types, written, models, callees, annotations, calls, resources };
}
