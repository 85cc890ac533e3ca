// A model may say that an argument or an option changes what a call does.
import type { Behaviour, Case, Constant } from '../libraries/model.js';
import { memoizeWeakly } from '../utils/memo.js';
import { keyOfName, unwrap, type Call } from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Types } from './types.js';

/** A value that is not written out where it is given. */
const UNKNOWN = Symbol('unknown');

type Given = Constant | typeof UNKNOWN;

/** The whole behaviour in each case. They are made once, since behaviours are compared by identity. */
export const variantsOf = memoizeWeakly(({ cases = [], ...usual }: Behaviour): readonly (Behaviour & Case)[] =>
  cases.map((each) => ({ ...usual, ...each })),
);

function valueOf(expression: ts.Expression): Given {
  const node = unwrap(expression);
  if (node.kind === ts.SyntaxKind.TrueKeyword) return true;
  if (node.kind === ts.SyntaxKind.FalseKeyword) return false;
  if (node.kind === ts.SyntaxKind.NullKeyword || (ts.isIdentifier(node) && node.text === 'undefined')) return null;
  return ts.isStringLiteralLike(node) ? node.text : UNKNOWN;
}

function optionOf(types: Types, expression: ts.Expression, name: string): Given {
  const node = unwrap(expression);
  if (!ts.isObjectLiteralExpression(node)) return types.mayHave(expression, name) ? UNKNOWN : null;
  const last = node.properties.findLast((each) =>
    ts.isSpreadAssignment(each) ? types.mayHave(each.expression, name) : keyOfName(each.name) === name,
  );
  if (!last) return null;
  return ts.isPropertyAssignment(last) ? valueOf(last.initializer) : UNKNOWN;
}

function givenTo(types: Types, call: Call, key: string): Given {
  const [first, option] = key.split('.');
  const [position, all] = [Number(first), call.arguments ?? ([] as ts.Expression[])];
  if (all.slice(0, position + 1).some(ts.isSpreadElement)) return UNKNOWN;
  const argument = all[position];
  if (!argument) return null;
  return option === undefined ? valueOf(argument) : optionOf(types, argument, option);
}

/** The behaviour in the first case that a call meets, or else the usual one. */
export function behaviourAt(types: Types, behaviour: Behaviour, call: Call): Behaviour {
  const isMet = ({ given, is }: Case): boolean => {
    const value = givenTo(types, call, given);
    return is === undefined ? value !== null && value !== false : value === is;
  };
  return variantsOf(behaviour).find(isMet) ?? behaviour;
}
