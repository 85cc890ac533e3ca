import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { remember } from './memo.js';

const INSTALLED = /^.*\/node_modules\/((?:@[^/]+\/)?[^/]+)\//;

const names = new Map<string, string | undefined>();

function declaredName(folder: string): string | undefined {
  try {
    const { name } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as { name?: unknown };
    return typeof name === 'string' ? name : undefined;
  } catch {
    return undefined;
  }
}

function nearestName(folder: string): string | undefined {
  return remember(names, folder, () => {
    return declaredName(folder) ?? (dirname(folder) === folder ? undefined : nearestName(dirname(folder)));
  });
}

export function isInstalled(fileName: string): boolean {
  return fileName.includes('/node_modules/');
}

/** The package that holds a file. A linked workspace package is outside `node_modules`, so its manifest tells. */
export function packageOf(fileName: string): string | undefined {
  return INSTALLED.exec(fileName)?.[1] ?? nearestName(dirname(fileName));
}

/** `@types/scope__name` describes `@scope/name`. */
export function describedPackage(name: string): string {
  return name.replace(/^@types\/(.+?)__/, '@$1/').replace(/^@types\//, '');
}

export function withoutScheme(name: string): string {
  return name.replace(/^node:/, '');
}
