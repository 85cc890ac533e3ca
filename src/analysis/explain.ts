// Shows how each value of a function was followed.
import type { Options } from '../contracts/settings.js';
import { printGraph, printPlace } from '../flow/print.js';
import { routineAround } from '../utils/functions.js';
import { addTo } from '../utils/memo.js';
import type { ts } from '../utils/typescript.js';
import { checkFile } from './check-file.js';
import type { Origin } from './core/origin.js';
import { projectOf } from './project.js';
import type { State } from './core/state.js';

function printState({ status, references, departure, doubt, loans }: State): string {
  const places = references.map(
    (each) => `${printPlace(each)}: ${each.role}${each.isUncertain ? '?' : ''}${each.ended ? ' (ended)' : ''}`,
  );
  const notes = [departure && `after ${departure.by}`, doubt && 'in doubt', loans.length > 0 && 'lent'].filter(Boolean);
  return [`| ${status} {${places.join(', ')}}`, ...notes].join(', ');
}

function innermostAt(node: ts.Node, position: number): ts.Node {
  return (
    node.forEachChild((child) =>
      child.pos <= position && position < child.end ? innermostAt(child, position) : undefined,
    ) ?? node
  );
}

/** The graph of the function at a position, once for each value, with the states in which each operation ran. */
export function explain(program: ts.Program, file: ts.SourceFile, options: Options, position: number): string {
  const node = innermostAt(file, position);
  const graph = projectOf(program, options).lowering.graphOf(node === file ? file : routineAround(node));
  const values = new Map<Origin, Map<number, string[]>>();
  checkFile(program, file, options, (body, origin) => {
    const states = new Map<number, string[]>();
    if (body.graph === graph) values.set(origin, states);
    return (index, state) => {
      addTo(states, index, printState(state));
    };
  });
  const sections = [...values].map(([{ place, index, tenure, duty }, states]) => {
    const title = `${printPlace(place)} after ${String(index)}: ${tenure}${duty ? `, to be released ${duty}` : ''}`;
    return `${title}\n${printGraph(graph, (at) => [...new Set(states.get(at))])}`;
  });
  return sections.join('\n\n') || `Nothing to follow.\n${printGraph(graph)}`;
}
