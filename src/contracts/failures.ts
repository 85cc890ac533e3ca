// Whether a call can throw or a promise reject, by a body, a model or the caller's own handling.
import type { Behaviour, Effect } from '../libraries/model.js';
import { isExhaustion } from '../utils/budget.js';
import { Cell, Fixpoint } from '../utils/fixpoint.js';
import { hasBody, parametersOf, resultsOf, signatureOf, type Routine } from '../utils/functions.js';
import { memoize } from '../utils/memo.js';
import {
  assignmentsIn,
  callsIn,
  choicesOf,
  descendants,
  fieldOf,
  isAsync,
  isCall,
  isClosure,
  lastName,
  receiverOf,
  unwrap,
  unwrapAwaited,
  type Call,
} from '../utils/syntax.js';
import { ts } from '../utils/typescript.js';
import type { Callees } from './callees.js';
import type { Calls } from './calls.js';
import { follows } from './conventions.js';
import { codeOf } from './method-bodies.js';
import type { Models } from './models.js';
import type { Symbols } from './symbols.js';
import type { Types } from './types.js';

interface Services {
  readonly program: ts.Program;
  readonly callees: Callees;
  readonly calls: Calls;
  readonly types: Types;
  readonly symbols: Symbols;
  readonly models: Models;
}

/** Whether `test` holds for a node that runs as part of `root`, outside every `try` that has a `catch`. */
function hasUncaught(root: ts.Node, test: (node: ts.Node) => boolean): boolean {
  const visit = (node: ts.Node | undefined): boolean => {
    if (!node || ts.isFunctionLike(node) || ts.isClassLike(node)) return false;
    if (ts.isTryStatement(node) && node.catchClause) return visit(node.catchClause) || visit(node.finallyBlock);
    return test(node) || !!node.forEachChild(visit);
  };
  return visit(root);
}

/** The `try` block whose `catch` would get a failure at this node. */
function guardedBlockAround(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node, (each) => {
    if (ts.isFunctionLike(each) || ts.isSourceFile(each)) return 'quit';
    return ts.isTryStatement(each.parent) && each.parent.tryBlock === each && !!each.parent.catchClause;
  });
}

export class Failures {
  readonly #services: Services;
  readonly #fixpoint = new Fixpoint(isExhaustion);

  constructor(services: Services) {
    this.#services = services;
  }

  /** Whether a call can throw even in code that expects no failure. A `throw` in its callee is mostly an assertion. */
  throwsPlainly(call: Call): boolean {
    return (
      this.#services.models.index.failing.has(lastName(call.expression) ?? '') &&
      !!this.#services.callees.of(call).behaviour?.fails
    );
  }

  readonly #hasThrow = memoize((routine: Routine): boolean => {
    const code = signatureOf(routine);
    return !!code?.body && !isAsync(code) && !code.asteriskToken && hasUncaught(code.body, ts.isThrowStatement);
  });

  /** A `catch` shows that something in its `try` can fail. If nothing there is known to, any call may. */
  canThrow(call: Call): boolean {
    if (this.#throws(call) || this.#services.calls.neverReturns(call)) return true;
    const block = guardedBlockAround(call);
    return !!block && !this.#isExplained(block) && !this.#isBookkeeping(call) && !this.#isChained(call);
  }

  /** A method of a promise fails only through the promise that it returns. */
  #isChained(call: Call): boolean {
    const [{ types }, receiver] = [this.#services, receiverOf(call)];
    return !!receiver && types.isPromise(types.at(receiver));
  }

  readonly #isExplained = memoize((block: ts.Node) => hasUncaught(block, (node) => this.#failsAt(node)));

  /** Whether a call only reads or fills a built-in collection, logs or adds a listener, or is of a function that does nothing else. */
  #isBookkeeping(call: Call): boolean {
    const isPlain = (each: Call): boolean => {
      const { behaviour, declaration } = this.#services.callees.of(each);
      // A model names the few functions of the language and the DOM that throw in a correct program.
      if (!behaviour)
        return !!declaration && this.#services.program.isSourceFileDefaultLibrary(declaration.getSourceFile());
      const { arguments: effects, callbacks, receiver, fails } = behaviour;
      const isIdle = (effect: Effect): boolean => effect === 'ignore' || effect === 'insert';
      const onlyListens =
        !!callbacks && Object.values(callbacks).every(({ runs }) => runs === 'later' || runs === 'repeatedly');
      return (
        fails === false ||
        onlyListens ||
        (!!effects && !callbacks && receiver !== 'use' && Object.values(effects).every(isIdle))
      );
    };
    const { body } = this.#services.callees.of(call);
    return body && !ts.isClassLike(body) ? callsIn(body).every(isPlain) : isPlain(call);
  }

  #throws(call: Call): boolean {
    const { body, behaviour } = this.#services.callees.of(call);
    const code = body && signatureOf(body);
    return behaviour?.fails ?? (!!code && !isAsync(code) && !code.asteriskToken && this.#bodyFails(code));
  }

  #failsAt(node: ts.Node): boolean {
    if (ts.isAwaitExpression(node)) return this.canReject(node.expression);
    if (isCall(node)) return this.#throws(node);
    return ts.isThrowStatement(node) || (ts.isForOfStatement(node) && !!node.awaitModifier);
  }

  /** A question about code that may lead back to itself. A cycle adds no failure. */
  #question<Key extends object>(compute: (key: Key) => boolean): (key: Key) => boolean {
    const cellOf = memoize(
      (key: Key) =>
        new Cell({ initial: false, fallback: false, compute: () => compute(key), equals: (a, b) => a === b }),
    );
    return (key) => this.#fixpoint.read(cellOf(key));
  }

  readonly #bodyFails = this.#question(
    ({ body }: ts.FunctionLikeDeclaration) => !!body && hasUncaught(body, (node) => this.#failsAt(node)),
  );

  /** Whether a function fails, or returns a promise that does. No `catch` of its own gets the second. */
  readonly #resultFails = this.#question(
    (code: ts.FunctionLikeDeclaration) => this.#bodyFails(code) || resultsOf(code).some((each) => this.canReject(each)),
  );

  /** Whether a variable or a field is ever given a promise that can reject. */
  readonly #holdsRejection = this.#question((symbol: ts.Symbol): boolean => {
    const declaration = symbol.valueDeclaration;
    if (!declaration || !(ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration))) return true;
    const name = declaration.name.getText();
    const isTarget = (left: ts.Expression): boolean =>
      lastName(left) === name && this.#services.symbols.at(left) === symbol;
    const assigned = assignmentsIn(declaration.getSourceFile()).filter(({ left }) => isTarget(left));
    const values = [declaration.initializer ?? [], assigned.map(({ right }) => right)].flat();
    return !values.length || values.some((each) => this.canReject(each));
  });

  /** Whether awaiting an expression can throw. A promise out of sight can, unless its model says otherwise. */
  canReject(expression: ts.Expression): boolean {
    const { types, symbols, calls } = this.#services;
    const node = unwrapAwaited(expression);
    const choices = choicesOf(node);
    if (choices) return choices.some((each) => this.canReject(each));
    if (isCall(node) && calls.returnsPromise(node)) return this.#callRejects(node);
    if (!types.mayBePromise(node)) return false;
    if (ts.isPropertyAccessExpression(node) && this.#services.models.behaviourOfProperty(node)?.fails === false)
      return false;
    const symbol = ts.isIdentifier(node) || fieldOf(node) ? symbols.at(node) : undefined;
    return !symbol || this.#holdsRejection(symbol);
  }

  #callRejects(call: Call): boolean {
    const { name, body, behaviour } = this.#services.callees.of(call);
    if (behaviour?.fails !== undefined) return behaviour.fails;
    const combined = behaviour && this.#combinationRejects(call, behaviour);
    if (combined !== undefined) return combined;
    // A release has nobody to tell of a failure, and by custom swallows it.
    if (follows('disposes', name) || follows('closes', name)) return false;
    return !body || !hasBody(body) || this.#resultFails(body);
  }

  /** For a promise that is made from callbacks or from other promises, whether one of those fails it. */
  #combinationRejects(call: Call, { callbacks, returns }: Behaviour): boolean | undefined {
    const { calls, types } = this.#services;
    const [receiver, args = []] = [receiverOf(call), call.arguments?.map(unwrap)];
    const [first] = args;
    if (ts.isNewExpression(call)) return callbacks && first && this.#executorRejects(first);
    if (callbacks && receiver && types.isPromise(types.at(receiver))) {
      return (
        (!calls.catchesRejection(call) && this.canReject(receiver)) || args.some((each) => this.#handlerFails(each))
      );
    }
    if (typeof returns !== 'object' || !('settlementOf' in returns || ('same' in returns && returns.same === 0)))
      return undefined;
    if (!first) return false;
    if (ts.isArrayLiteralExpression(first))
      return first.elements.some((each) => ts.isSpreadElement(each) || this.canReject(each));
    return types.isArray(first) || this.canReject(first);
  }

  #executorRejects(executor: ts.Expression): boolean {
    if (!isClosure(executor)) return true;
    const reject = parametersOf(executor)[1]?.name.getText();
    return descendants(executor.body, ts.isIdentifier).some(({ text }) => text === reject) || this.#hasThrow(executor);
  }

  #handlerFails(handler: ts.Expression): boolean {
    if (isClosure(handler)) return this.#resultFails(handler);
    const { symbols, types } = this.#services;
    const code = codeOf(symbols.at(handler));
    if (code) return this.#resultFails(code);
    return types
      .at(handler)
      .getCallSignatures()
      .some((each) => types.isPromise(each.getReturnType()));
  }
}
