import { isInstalled } from '../utils/packages.js';
import type { ts } from '../utils/typescript.js';
import { Annotations } from './annotations.js';
import { Callees } from './callees.js';
import { Calls } from './calls.js';
import { Declarations } from './declarations.js';
import { DeclaredTypes } from './declared-types.js';
import { Failures } from './failures.js';
import { ModelIndex } from './model-index.js';
import { Models } from './models.js';
import { OutsideReleases } from './outside-releases.js';
import { Resources } from './resources.js';
import type { Options } from './settings.js';
import { shippedModelsFor } from './shipped-models.js';
import { Symbols } from './symbols.js';
import { Types } from './types.js';
import { WrittenPlaces } from './written-places.js';
import { WrittenTypes } from './written-types.js';

/** Everything that the declarations of one program promise. The analysis reaches the checker only through this. */
export interface Contracts {
  readonly symbols: Symbols;
  readonly types: Types;
  readonly declared: DeclaredTypes;
  readonly written: WrittenTypes;
  readonly places: WrittenPlaces;
  readonly models: Models;
  readonly callees: Callees;
  readonly annotations: Annotations;
  readonly calls: Calls;
  readonly resources: Resources;
  readonly outsideReleases: OutsideReleases;
  readonly failures: Failures;
  readonly declarations: Declarations;
  /** The program's own code. */
  readonly sources: readonly ts.SourceFile[];
}

export function createContracts(program: ts.Program, { models: users, root }: Options): Contracts {
  const checker = program.getTypeChecker();
  const symbols = new Symbols(checker);
  const types = new Types(checker);
  const declared = new DeclaredTypes({
    checker,
    symbols,
    types,
    prepareResultOf: (call): unknown => calls.resultTypeOf(call),
  });
  const written = new WrittenTypes(program, symbols, (type): boolean => resources.mayBe(types.written(type)));
  const index = new ModelIndex(users, shippedModelsFor(program));
  const models = new Models(index, { program, symbols, types, declared, root });
  const callees = new Callees({
    checker,
    symbols,
    types,
    declared,
    models,
    isAnnotated: (signature): boolean => annotations.isAnnotated(signature),
    mayBeResource: (type): boolean => resources.mayBe(type),
  });
  const places = new WrittenPlaces({ symbols, written, callees });
  const annotations = new Annotations({ program, symbols, written, callees, places });
  const resources = new Resources({ program, checker, symbols, types, declared, models, callees });
  const calls: Calls = new Calls({ checker, callees, annotations, types, declared });
  const outsideReleases = new OutsideReleases(program, symbols);
  return {
    symbols,
    types,
    declared,
    written,
    places,
    models,
    callees,
    annotations,
    calls,
    resources,
    outsideReleases,
    declarations: new Declarations({ checker, symbols, types, callees, resources }),
    failures: new Failures({ program, callees, calls, types, symbols, models }),
    sources: program.getSourceFiles().filter((file) => !file.isDeclarationFile && !isInstalled(file.fileName)),
  };
}
