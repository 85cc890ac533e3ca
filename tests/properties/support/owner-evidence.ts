// Which leaks of a random owner must be reported. The others lack the evidence that `recommended` asks for.
import type { Ending, Program } from './owner-programs.js';

/** A listener that a local function takes off may go at any time, so no exit of the call is blamed for it. */
function isEvidentInCall({ ties, early, last }: Program, index: number): boolean {
  return ties[index]?.kind !== 'listener' || ![last, ...early].some((way) => way?.isIndirect && way.ends[index]);
}

function isEvidentInOperation({ ties, early, last }: Program, index: number): boolean {
  const [tie, own] = [ties[index], early[index]];
  const ways = [last, ...early.slice(0, ties.length)].filter((way) => way !== undefined);
  const loose = ways.filter(({ ends }) => !ends[index]);
  const isEnded = loose.length < ways.length;
  // Code that names an interval or a subscription is taken to run its callback, and so to do all that this does.
  const namesValue = ({ ends }: Ending) => ties.some(({ kind }, each) => kind !== 'listener' && ends[each]);
  // An emitter may end along with the operation, unless the code takes the trouble to leave it.
  if (tie?.kind === 'listener') return !loose.some(namesValue) && (tie.source !== 'bus' || isEnded);
  // A value may be meant to go on after a success, unless it ends itself on its own.
  const isOnlyForResult = !!own?.ends[index] && !own.fails;
  return isEnded && loose.some((way) => way !== own && !namesValue(way) && (way.fails || isOnlyForResult));
}

/** Whether the code shows that a tie must end with its owner. */
export function isEvident(program: Program, index: number): boolean {
  switch (program.owner) {
    case 'call':
      return isEvidentInCall(program, index);
    case 'effect':
    case 'object':
      return true;
    case 'handle':
      // A returned function that undoes nothing may be no teardown.
      return program.ties.some((_, each) => program.last.ends[each]);
    case 'operation':
      return isEvidentInOperation(program, index);
  }
}

/** The listeners that one owner leaves on one source may share a report. */
export function haveOneCause({ ties }: Program, first: number, second: number): boolean {
  const [a, b] = [ties[first], ties[second]];
  return first === second || (a?.kind === 'listener' && b?.kind === 'listener' && a.source === b.source);
}
