// A Vue or Svelte file may have a script that runs once, beside that of each instance. The compiler sees them as one.
import type { Finding } from '../../analysis/core/findings.js';
import { routineAround } from '../../utils/functions.js';
import { ts } from '../../utils/typescript.js';
import type { Source } from './source.js';

const SCRIPT = /(<script\b(?:"[^"]*"|'[^']*'|[^"'>])*>).*?<\/script/gs;

function isOfModule(filename: string, tag: string): boolean {
  return filename.endsWith('.vue') ? !/\ssetup\b/.test(tag) : /\s(module\b|context=["']?module)/.test(tag);
}

function blamesComponent(finding: Finding): boolean {
  if (finding.kind === 'loose-tie') return finding.how === 'component' && finding.other === finding.at.getSourceFile();
  return finding.kind === 'leak' && finding.isInEffect && ts.isSourceFile(routineAround(finding.at));
}

/** Leaves out what a component is blamed for, but its module has started. */
export function withoutModuleScripts(
  findings: readonly Finding[],
  source: Source,
  filename: string,
): readonly Finding[] {
  if (!/\.(vue|svelte)$/.test(filename)) return findings;
  const scripts = [...source.code.text.matchAll(SCRIPT)].filter(([, tag = '']) => isOfModule(filename, tag));
  const isInModule = ({ at }: Finding): boolean => {
    const [, end] = source.rangeOf(at, at);
    return scripts.some(({ 0: text, index }) => index < end && end < index + text.length);
  };
  return findings.filter((finding) => !blamesComponent(finding) || !isInModule(finding));
}
