// An override of a teardown must run its base's.
import { follows, isReleaseName } from '../../contracts/conventions.js';
import { implementationOf } from '../../utils/functions.js';
import {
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
import { isTeardown } from '../../contracts/teardowns.js';

function isTeardownName(name: string | undefined): name is string {
  return follows('disposes', name) || follows('closes', name) || follows('teardownHook', name);
}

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
      if (isBases && (isReleaseName(name) || isTeardownName(name))) return true;
      const helper = own && implementationOf(own);
      if (helper) reached.add(helper);
    }
  }
  return false;
}

export function checkOverrides(project: Project, type: ts.ClassLikeDeclaration): Finding[] {
  const { contracts } = project;
  const base = type.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0];
  return (base ? type.members : []).flatMap((member): Finding[] => {
    const code = isStatic(member) ? undefined : implementationOf(member);
    const name = code && contracts.symbols.memberName(member);
    if (!base || !code || !member.name || !isTeardownName(name) || reachesBase(project, type, code)) return [];
    const isBaseResource = contracts.symbols
      .heritageOf(type, ts.SyntaxKind.ExtendsKeyword)
      .some((each) => contracts.resources.of(each)?.releases.has(name));
    if (!isTeardown(contracts, type, name) || !(isBaseResource || follows('teardownHook', name))) return [];
    const inherited = contracts.symbols.inherited(type, name, ts.SyntaxKind.ExtendsKeyword);
    const hasOverloads = inherited.some((each) => implementationOf(each));
    const isSkipped = inherited.some((each) => (!hasOverloads || implementationOf(each)) && doesWork(project, each));
    return isSkipped ? [{ kind: 'skipped-super', at: member.name, subject: member.name, other: base.expression }] : [];
  });
}
