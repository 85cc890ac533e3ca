// What a code base usually does, as evidence of what one place that differs was meant to do.
import { memoizeWeakly, remember } from '../utils/memo.js';
import { descendants, isCall, lastName, outermost } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';

const constructionsIn = memoizeWeakly((file: ts.SourceFile) => descendants(file, ts.isNewExpression));

export class Habits {
  readonly #program: ts.Program;
  readonly #registered = new Map<string, boolean>();

  constructor(program: ts.Program) {
    this.#program = program;
  }

  /** Whether at least a third of the instances of a class go straight into a call, as in `this.register(new Emitter())`. */
  registers(className: string): boolean {
    return remember(this.#registered, className, () => {
      const all = this.#program
        .getSourceFiles()
        .filter((file) => !file.isDeclarationFile && file.text.includes(className))
        .flatMap(constructionsIn)
        .filter(({ expression }) => lastName(expression) === className);
      return all.filter((made) => isCall(outermost(made).parent)).length * 3 >= all.length && all.length > 0;
    });
  }
}
