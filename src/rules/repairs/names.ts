// The names that code declares and mentions. They are compared as text, which errs on the safe side.
import { addTo, memoizeWeakly } from '../../utils/memo.js';
import { descendants, isNamedBinding } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';

function isPropertyName(name: ts.Identifier): boolean {
  const { parent } = name;
  const isMember =
    ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent) || ts.isClassElement(parent);
  return isMember && parent.name === name;
}

const indexOf = memoizeWeakly((root: ts.Node) => {
  const index = new Map<string, ts.Identifier[]>();
  for (const name of descendants(root, ts.isIdentifier)) if (!isPropertyName(name)) addTo(index, name.text, name);
  return index;
});

/** Each place where `root` has this name, in source order. */
export function mentionsOf(name: string, root: ts.Node): readonly ts.Identifier[] {
  return indexOf(root).get(name) ?? [];
}

function namesIn(binding: ts.BindingName): string[] {
  if (ts.isIdentifier(binding)) return [binding.text];
  return binding.elements.flatMap((element) => (isNamedBinding(element) ? namesIn(element.name) : []));
}

/** The names that a statement declares in its block. */
export function declaredBy(statement: ts.Statement): string[] {
  if (ts.isVariableStatement(statement)) {
    return statement.declarationList.declarations.flatMap(({ name }) => namesIn(name));
  }
  const { name } = statement as Partial<ts.DeclarationStatement>;
  return name ? [name.text] : [];
}

/** The last word in the name of a type, if a variable can be called that. */
export function wordForType(type: ts.Type | undefined): string {
  const word = /[A-Z][a-z]+(?=[^a-z]*$)/.exec(type?.getSymbol()?.name ?? '')?.[0].toLowerCase();
  const isKeyword = ts.createScanner(ts.ScriptTarget.Latest, true, undefined, word).scan() !== ts.SyntaxKind.Identifier;
  return word === undefined || isKeyword ? 'resource' : word;
}

/** A name for a new variable of this type, which hides nothing that the code around `block` uses. */
export function freshName(type: ts.Type | undefined, block: ts.Block, prefix: string): string {
  return unusedName(prefix + wordForType(type), block.parent);
}

/** The stem, with a number after it if that is taken. */
export function numbered(stem: string, isTaken: (name: string) => boolean): string {
  let name = stem;
  for (let count = 2; isTaken(name); count++) name = stem + String(count);
  return name;
}

/** A name that no code in `scope` uses. */
export function unusedName(stem: string, scope: ts.Node): string {
  return numbered(stem, (name) => mentionsOf(name, scope).length > 0);
}

/** The specifiers of a file's `import { … }` declarations. */
export const importsOf = memoizeWeakly((file: ts.SourceFile): readonly ts.ImportSpecifier[] =>
  file.statements.filter(ts.isImportDeclaration).flatMap(({ importClause }) => {
    const bindings = importClause?.namedBindings;
    return bindings && ts.isNamedImports(bindings) ? [...bindings.elements] : [];
  }),
);

export function importedName({ propertyName, name }: ts.ImportSpecifier): string {
  return (propertyName ?? name).text;
}
