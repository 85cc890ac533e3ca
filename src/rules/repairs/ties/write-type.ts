// Writes a type that the compiler has inferred, where the file has a name for it.
import { declarationsOf } from '../../../contracts/symbols.js';
import type { Call } from '../../../utils/syntax.js';
import { ts } from '../../../utils/typescript.js';
import type { LintedFile } from '../../support/run.js';
import { importsOf, mentionsOf } from '../names.js';
import { isConstantAt } from './constants.js';

const Flags = ts.TypeFlags;

const KEYWORDS = [
  [Flags.Any, 'any'],
  [Flags.Unknown, 'unknown'],
  [Flags.String, 'string'],
  [Flags.Number, 'number'],
  [Flags.Boolean, 'boolean'],
] as const;

/** The name of a type that is imported, declared at the top of the file, or global and not hidden. */
function nameOf({ node: file, project: { contracts } }: LintedFile, symbol: ts.Symbol): string | undefined {
  const isIt = (name: ts.Identifier): boolean => contracts.symbols.at(name) === symbol;
  const imported = importsOf(file).find(({ name }) => isIt(name));
  const isVisible = declarationsOf(symbol).some(
    ({ parent }) => parent === file || (ts.isSourceFile(parent) && !ts.isExternalModule(parent)),
  );
  const name = imported?.name.text ?? symbol.name;
  return (imported || isVisible) && mentionsOf(name, file).every(isIt) ? name : undefined;
}

/** A primitive, a class or an interface. */
export function writeType(file: LintedFile, type: ts.Type): string | undefined {
  const keyword = KEYWORDS.find(([flag]) => type.flags & flag);
  if (keyword) return keyword[1];
  const generic = file.project.contracts.types.generic(type);
  if (!generic.isClassOrInterface()) return undefined;
  const name = nameOf(file, generic.symbol);
  const count = generic.typeParameters?.length;
  if (!name || !count) return name;
  const given = (type as ts.TypeReference).typeArguments?.slice(0, count).map((each) => writeType(file, each));
  return given?.every(Boolean) ? `${name}<${given.join(', ')}>` : undefined;
}

/** The type of a timer's id. Where the DOM's and Node's declarations meet, it depends on how the call is spelt. */
export function writeTypeOfId(file: LintedFile, call: Call, place: ts.Node): string | undefined {
  if (file.project.contracts.types.at(call).flags & Flags.Number) return 'number';
  const isNamed = ts.isCallExpression(call) && isConstantAt(file, call.expression, place);
  return isNamed ? `ReturnType<typeof ${call.expression.getText()}>` : undefined;
}
