// Prints a graph, for tests and for finding out why a report appeared.
import { inputsOf, type Graph, type Operation, type Place, type Test } from './graph.js';

export function printPlace({ root, path }: Place): string {
  return [root.name || `$${String(root.id)}`, ...path].join('.');
}

function printTest(test: Test): string {
  if (test.kind === 'present') return printPlace(test.subject);
  return test.kind === 'compare' ? `compare(${test.sides.map(printPlace).join(', ')})` : test.kind;
}

function printOperation(operation: Operation): string {
  const { kind } = operation;
  switch (kind) {
    case 'assign': {
      const { target, source, constant, form } = operation;
      return `${printPlace(target)} = ${form === 'spread' ? '...' : ''}${source ? printPlace(source) : (constant?.text ?? '?')}`;
    }
    case 'call': {
      const name = operation.node.expression.getText().split(/[.\s]/).at(-1) ?? '';
      const inputs = inputsOf(operation).filter((each) => each !== operation.callee);
      return `${printPlace(operation.target)} = ${name}(${inputs.map(printPlace).join(', ')}) throws ${String(operation.handler.index)}`;
    }
    case 'await':
    case 'yield':
      return `${printPlace(operation.target)} = ${kind} ${operation.source ? printPlace(operation.source) : '?'} throws ${String(operation.handler.index)}`;
    case 'create':
      return `${printPlace(operation.target)} = create`;
    case 'closure':
      return `${printPlace(operation.target)} = closure(${operation.captures.map(({ name }) => name).join(', ')})`;
    case 'iterate':
      return `${printPlace(operation.target)} = iterate ${printPlace(operation.source)}`;
    case 'advance':
      return `${printPlace(operation.target)} = advance ${printPlace(operation.source)} else ${String(operation.done.index)}`;
    case 'branch':
      return `if ${printTest(operation.test)} then ${String(operation.whenTrue.index)} else ${String(operation.whenFalse.index)}`;
    case 'goto':
      return `goto ${String(operation.to.index)}`;
    case 'read':
    case 'inspect':
    case 'give':
    case 'discard':
    case 'scope':
    case 'dispose':
      return `${kind} ${printPlace(operation.source)}`;
    case 'leave':
      return `leave by ${operation.by}`;
    case 'exit':
      return operation.isThrow ? 'exit by throw' : 'exit';
    case 'enter':
    case 'halt':
      return kind;
  }
}

/** One line for each operation. `notesAt` gives further lines to put above one. */
export function printGraph({ operations }: Graph, notesAt: (index: number) => readonly string[] = () => []): string {
  const lines = operations.flatMap((operation, index) => [
    ...notesAt(index).map((note) => `       ${note}`),
    `${String(index).padStart(4)}  ${printOperation(operation)}`,
  ]);
  return lines.join('\n');
}
