// Finds code that releases a field from outside its class, as `holder.conn.close()` does.
import { memoizeWeakly } from '../utils/memo.js';
import { descendants, isAccess, isThis, keyOfAccess, unwrap, type Access } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import { isReleaseName } from './conventions.js';
import { declarationsOf, type Symbols } from './symbols.js';

const releasedIn = memoizeWeakly((file: ts.SourceFile): readonly Access[] =>
  descendants(file, ts.isPropertyAccessExpression)
    .filter(({ name }) => isReleaseName(name.text))
    .map(({ expression }) => unwrap(expression))
    .filter(isAccess)
    .filter(({ expression }) => !isThis(unwrap(expression))),
);

export class OutsideReleases {
  readonly #program: ts.Program;
  readonly #symbols: Symbols;

  constructor(program: ts.Program, symbols: Symbols) {
    this.#program = program;
    this.#symbols = symbols;
  }

  /** In the class's own file the name is enough, since the holder there often has an interface for its type. */
  has(type: ts.ClassLikeDeclaration, field: string): boolean {
    const own = type.getSourceFile();
    const isOfType = (access: Access): boolean => {
      const symbol = this.#symbols.at(ts.isElementAccessExpression(access) ? access.argumentExpression : access);
      return declarationsOf(symbol).some((each) => ts.findAncestor(each, ts.isClassLike) === type);
    };
    const releases = (file: ts.SourceFile): boolean =>
      !file.isDeclarationFile &&
      file.text.includes(field) &&
      releasedIn(file).some((access) => keyOfAccess(access) === field && (file === own || isOfType(access)));
    return !field.startsWith('#') && this.#program.getSourceFiles().some(releases);
  }
}
