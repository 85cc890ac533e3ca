// Keeps things for a cleanup that is written in the same block as the statement that starts them.
import { ts } from '../../../utils/typescript.js';
import type { LintedFile } from '../../support/run.js';
import { indentOf, isJavaScript, spanOf } from '../layout.js';
import { unusedName } from '../names.js';
import type { Patch } from '../patch.js';
import { isOperandOf, type Keeper } from './keeper.js';
import { writeTypeOfId } from './write-type.js';
import { writeValue } from './write-value.js';

function isPrologue(statement: ts.Statement): boolean {
  return (
    ts.isImportDeclaration(statement) ||
    (ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression))
  );
}

export function keepInVariables(file: LintedFile, patch: Patch, statement: ts.Statement, place: ts.Node): Keeper {
  const block = statement.parent as ts.Block | ts.SourceFile;
  const scope = ts.isBlock(block) ? block.parent : block;
  return {
    place,
    keep(value, stem) {
      const name = unusedName(stem, scope);
      if (value.parent === statement) {
        patch.insert(value.getStart(), `const ${name} = `);
        return name;
      }
      const code = isOperandOf(statement, value) ? writeValue(file, value, indentOf(statement)) : undefined;
      if (code === undefined) return undefined;
      patch.addAbove(statement, [`const ${name} = ${code};`]).moveOut(spanOf(value), name);
      return name;
    },
    declare(call, stem) {
      const [name, type] = [unusedName(stem, scope), writeTypeOfId(file, call, block)];
      if (type === undefined) return undefined;
      // A function that is hoisted may run before the statement that declares it.
      const first = block.statements.find((each) => !isPrologue(each)) ?? statement;
      patch.addAbove(first, [`let ${name}${isJavaScript(block) ? '' : `: ${type} | undefined`};`]);
      return name;
    },
  };
}
