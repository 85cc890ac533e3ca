import type { FieldLeak } from '../../analysis/core/findings.js';
import { declarationsOf } from '../../contracts/symbols.js';
import { ts } from '../../utils/typescript.js';
import type { Repair } from '../support/create-rule.js';
import type { LintedFile } from '../support/run.js';
import { effectOf, fieldFor, usersOf } from './field.js';
import { indentOf, isJavaScript } from './layout.js';
import { importedName, importsOf, mentionsOf } from './names.js';
import { Patch } from './patch.js';

const TYPES = 'eslint-plugin-ownership/types';

function isFromTypes({ parent }: ts.ImportSpecifier): boolean {
  const { moduleSpecifier } = parent.parent.parent;
  return ts.isStringLiteral(moduleSpecifier) && moduleSpecifier.text === TYPES;
}

/** How the file can name `Shared`. It is imported if need be. */
function spellShared({ node: file }: LintedFile, patch: Patch): string {
  const { quote, semicolon, newline } = patch.layout;
  const module = quote + TYPES + quote;
  const specifiers = importsOf(file).filter(isFromTypes);
  const imported = specifiers.find((each) => importedName(each) === 'Shared');
  if (imported) return imported.name.text;
  // An import declaration would turn a script into a module.
  if (!ts.isExternalModule(file) || mentionsOf('Shared', file).length) return `import(${module}).Shared`;
  const sibling = specifiers.at(-1);
  const previous = file.statements.findLast(ts.isImportDeclaration);
  const declaration = `import type { Shared } from ${module}`;
  if (sibling) patch.insert(sibling.end, sibling.isTypeOnly ? ', type Shared' : ', Shared');
  else if (previous) patch.addBelow(previous.end, [`${declaration};`], indentOf(previous));
  else patch.insert(headOf(file), declaration + semicolon + newline + newline);
  return 'Shared';
}

/** Below the directives and the comments that head a file, but above the comment on its first statement. */
function headOf({ statements, text }: ts.SourceFile): number {
  const first = statements.find((each) => !ts.isExpressionStatement(each) || !ts.isStringLiteral(each.expression));
  const own = first && ts.getLeadingCommentRanges(text, first.pos)?.at(-1);
  const isAttached = own && text.startsWith('/**', own.pos) && !/\n\s*\n/.test(text.slice(own.end, first.getStart()));
  return isAttached ? own.pos : (first?.getStart() ?? 0);
}

/** The type that a field's initialiser gives it, if the file has a name for that type. */
function spellType(
  { node: file, project }: LintedFile,
  { name, initializer }: ts.PropertyDeclaration,
): string | undefined {
  const { symbols, types } = project.contracts;
  const type = types.at(name);
  if (type.flags & ts.TypeFlags.Number) return 'number';
  const symbol = type.isClassOrInterface() && !type.typeParameters?.length ? type.symbol : undefined;
  if (!symbol || !initializer) return undefined;
  const imported = importsOf(file).find((each) => symbols.at(each.name) === symbol);
  const isVisible = declarationsOf(symbol).some(
    ({ parent }) => parent === file || (ts.isSourceFile(parent) && !ts.isExternalModule(parent)),
  );
  if (imported || isVisible) return imported?.name.text ?? symbol.name;
  return ts.isNewExpression(initializer) && symbols.at(initializer.expression) === symbol
    ? initializer.expression.getText()
    : undefined;
}

export function markShared(file: LintedFile, finding: FieldLeak): Repair<'markShared'> | undefined {
  const { at } = finding;
  const { parent: declaration } = at;
  const field = fieldFor(file, finding);
  if (field?.holds !== 'one' || !ts.isPropertyDeclaration(declaration)) return undefined;
  // A field that says it is `Owned`, or that some method releases, is not shared.
  if (isJavaScript(at) || file.project.contracts.annotations.ofPlace(at)) return undefined;
  // What is stated to be owned would be left with no owner.
  if (finding.hold.evidence === 'stated') return undefined;
  if (usersOf(field).some((member) => effectOf(file, member, field)?.release)) return undefined;

  const patch = new Patch(file, at);
  const { type, questionToken } = declaration;
  if (type)
    return patch
      .insert(type.getStart(), `${spellShared(file, patch)}<`)
      .insert(type.end, '>')
      .offer('markShared');
  const inferred = spellType(file, declaration);
  if (!inferred) return undefined;
  return patch.insert((questionToken ?? at).end, `: ${spellShared(file, patch)}<${inferred}>`).offer('markShared');
}
