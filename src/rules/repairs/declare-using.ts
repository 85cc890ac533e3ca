import { isConfinedTo } from '../../analysis/verdicts/lives.js';
import { usingFor } from '../../contracts/using.js';
import { isCall } from '../../utils/syntax.js';
import { ts } from '../../utils/typescript.js';
import type { Repair } from '../support/create-rule.js';
import type { LintedFile } from '../support/run.js';
import { extract, returnsGuardedWork, type Local } from './local.js';
import { canDelay, oldReleasesOf, removeRelease } from './old-releases.js';
import { Patch } from './patch.js';

/** A listener is meant to outlast the block that registers it, and a scope with nothing in it has no use. */
function isWorthScoping({ project }: LintedFile, { acquisition, block, first }: Local): boolean {
  const isRegistration =
    isCall(acquisition) && acquisition.arguments?.some((each) => project.contracts.types.isFunction(each));
  return !isRegistration && first < block.statements.length;
}

export function declareUsing(file: LintedFile, local: Local): Repair<'declareUsing'> | undefined {
  const { form, node, name, block, life } = local;
  if (form === 'parameter' || !isConfinedTo(block, life)) return undefined;
  if (form === 'dropped' && !isWorthScoping(file, local)) return undefined;
  const last = block.statements.length - 1;
  const releases = oldReleasesOf(local);
  if (!releases?.every((each) => canDelay(each, local, last))) return undefined;
  const calls = releases.map(({ call }) => call);
  const using = usingFor(file.project.contracts, node, calls);
  if (!using || returnsGuardedWork(file, local, last)) return undefined;

  const patch = new Patch(file, node);
  const keyword = ts.isVariableDeclaration(node.parent) ? node.parent.parent.getStart() : undefined;
  if (keyword !== undefined) patch.replace({ pos: keyword, end: node.pos }, using);
  else if (form === 'dropped') patch.insert(node.getStart(), `${using} ${name} = `);
  else extract(patch, local, using);
  for (const release of releases) removeRelease(patch, release);
  return patch.offer('declareUsing', { using });
}
