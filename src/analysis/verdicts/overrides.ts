// An override of a teardown must run its base's.
import { follows, isReleaseName } from '../../contracts/conventions.js';
import { isHook, isTeardown } from '../../contracts/teardowns.js';
import { implementationOf } from '../../utils/functions.js';
import {
  callsIn,
  descendants,
  hasModifier,
  isAccess,
  isCall,
  isStatic,
  isSuper,
  isThis,
  lastName,
  receiverOf,
  unwrap,
} from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Project } from '../core/context.js';
import type { Finding } from '../core/findings.js';
import type { Hold } from '../core/hold.js';
import { isInTest } from '../origins/test-code.js';
import { isAccepted, isOwedEverywhere } from './evidence.js';
import { hasWorkIn } from './idle-bases.js';

/** Whether a base's teardown does anything that an override would cut off. One out of sight is taken to. */
function doesWork({ contracts }: Project, base: ts.Declaration): boolean {
  if (!ts.isMethodDeclaration(base) || !ts.isClassLike(base.parent) || hasModifier(base, ts.SyntaxKind.AbstractKeyword))
    return false;
  if (!base.body) return true;
  const isDelegation = (statement: ts.Statement): boolean =>
    descendants(statement, isCall).some((call) => {
      const receiver = receiverOf(call);
      return !!receiver && isThis(receiver) && isReleaseName(contracts.callees.nameOf(call));
    });
  const isIdle = (statement: ts.Statement): boolean =>
    ts.isThrowStatement(statement) ||
    (ts.isReturnStatement(statement) &&
      !descendants(statement, isCall).some((call) => lastName(call.expression) !== 'resolve'));
  const { statements } = base.body;
  return !statements.every(isIdle) && !(statements.length === 1 && statements.every(isDelegation));
}

/** Whether a method, or one that it calls on `this`, may run a teardown of its base. */
function reachesBase({ contracts }: Project, type: ts.ClassLikeDeclaration, start: ts.Node): boolean {
  const { callees, symbols } = contracts;
  const reached = new Set([start]);
  for (const code of reached) {
    for (const access of descendants(code, isAccess)) {
      const object = unwrap(access.expression);
      const name =
        isCall(access.parent) && access.parent.expression === access ? callees.nameOf(access.parent) : lastName(access);
      const own = isThis(object) ? type.members.find((member) => symbols.memberName(member) === name) : undefined;
      const isInheritedRelease = isThis(object) && !own && !!name && isTeardown(contracts, type, name);
      const isBases = isSuper(object) || lastName(object) === 'prototype' || isInheritedRelease;
      if (isBases && (isReleaseName(name) || isHook(contracts, type, 'teardown', name))) return true;
      const helper = own && implementationOf(own);
      if (helper) reached.add(helper);
    }
  }
  return false;
}

/** What the base's teardown would end, and the override does not. */
function holdOfBase(
  project: Project,
  type: ts.ClassLikeDeclaration,
  base: ts.Declaration,
  override: ts.Node,
  baseType: ts.Type,
): Hold | undefined {
  const { resources, declarations } = project.contracts;
  const code = implementationOf(base);
  if (!code) {
    // A base with nothing but its teardown only runs what the subclass has given it, which the override may do itself.
    if (resources.of(baseType)?.isToken) return { evidence: 'shape', isLasting: false };
    const { authority, holds, isMinor } = resources.of(baseType) ?? {};
    if (isMinor) return { evidence: 'minor', isLasting: false };
    const evidence =
      holds === false ? 'memory' : (authority ?? (declarations.isOwn(base, override) ? 'declared' : 'shape'));
    return { evidence, isLasting: false };
  }
  const repeated = new Set(callsIn(override).map(({ expression }) => expression.getText()));
  const skipped = callsIn(code).filter(({ expression }) => !repeated.has(expression.getText()));
  if (!skipped.length) return undefined;
  const releases = skipped.filter((call) => !resources.onlyForgets(call));
  if (!releases.length) return { evidence: 'memory', isLasting: false };
  return { evidence: releases.some((call) => hasWorkIn(project, type, call)) ? 'derived' : 'shape', isLasting: false };
}

export function checkOverrides(project: Project, type: ts.ClassLikeDeclaration): Finding[] {
  const { contracts } = project;
  const { symbols, resources } = contracts;
  const base = type.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  return (base ? type.members : []).flatMap((member): Finding[] => {
    const code = isStatic(member) ? undefined : implementationOf(member);
    const name = code && symbols.memberName(member);
    if (!base || !code || !member.name || name === undefined) return [];
    const isHookName = isHook(contracts, type, 'teardown', name);
    const isNamed = isHookName || follows('disposes', name) || follows('closes', name);
    if (!isNamed || !isTeardown(contracts, type, name) || reachesBase(project, type, code)) return [];
    const [baseType] = symbols.heritageOf(type, ts.SyntaxKind.ExtendsKeyword);
    if (!baseType || !(isHookName || resources.of(baseType)?.releases.has(name))) return [];
    const inherited = symbols.inherited(type, name, ts.SyntaxKind.ExtendsKeyword);
    const skipped = inherited.find((each) => implementationOf(each)) ?? inherited[0];
    const hold = skipped && doesWork(project, skipped) ? holdOfBase(project, type, skipped, code, baseType) : undefined;
    if (!isAccepted(project, hold) || (!isOwedEverywhere(project, hold) && isInTest(project, type))) return [];
    return [{ kind: 'skipped-super', at: member.name, subject: member.name, other: base.expression, hold }];
  });
}
