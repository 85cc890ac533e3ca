// The shipped models that can match in a program. The names in a model make the analysis look closer at every call
// that is spelt alike, so those of a package that the program lacks are left out.
import { libraries } from '../libraries/index.js';
import type { Model } from '../libraries/model.js';
import { RUNES } from '../libraries/names.js';
import { memoizeWeakly } from '../utils/memo.js';
import { describedPackage, packageOf, withoutScheme } from '../utils/packages.js';
import { ts } from '../utils/typescript.js';
import { listOf } from './model-index.js';

/** The package that a file describes, and the modules that it declares. */
const modulesIn = memoizeWeakly(({ fileName, statements }: ts.SourceFile): string[] => {
  const own = RUNES.files.test(fileName) ? RUNES.package : packageOf(fileName);
  const declared = statements
    .filter(ts.isModuleDeclaration)
    .flatMap(({ name }) => (ts.isStringLiteral(name) ? withoutScheme(name.text) : []));
  return own === undefined ? declared : [describedPackage(own), ...declared];
});

export function shippedModelsFor(program: ts.Program): Model[] {
  const present = new Set(program.getSourceFiles().flatMap(modulesIn));
  return libraries.filter((model) => {
    const specifier = 'function' in model ? model.function : model.type;
    return specifier.from !== 'package' || listOf(specifier.package).some((name) => present.has(name));
  });
}
