// Really runs annotated programs down every path, as a caller that keeps its side of each signature.
import { compileFunction } from 'node:vm';
import { ts } from '../../../src/utils/typescript.js';
import type { Program } from './contract-programs.js';
import { Handle, World, type Fault } from './contract-world.js';

type Sample = (given: unknown, other: Handle) => unknown;

const RIGHTS = { Owned: 'own', Borrowed: 'read', BorrowedMut: 'write', Shared: 'share' } as const;

async function runOnce({ mode, shape, result }: Program, sample: Sample, world: World) {
  // Whoever may write to a container may replace what it owns.
  const isReplaceable = mode === 'BorrowedMut' && shape !== 'item';
  const [item, other] = [new Handle(world, isReplaceable ? 'own' : RIGHTS[mode]), new Handle(world, 'read')];
  const [job, list, map] = [{ id: 1, item }, [item], new Map([['key', item]])];
  const contents = () => ({ item: [], job: [job.item], list, map: [...map.values()] })[shape];
  let returned: unknown;
  try {
    returned = await sample({ item, job, list, map }[shape], other);
  } catch (error) {
    if (error !== 'stop') throw error;
    for (const each of isReplaceable ? contents() : []) each.keep();
    world.end(true);
    return;
  }
  other.end('used after its loan');
  if (returned instanceof Handle && result === 'borrowed') returned.read();
  if (isReplaceable) for (const each of contents()) each.finish();
  else if (mode === 'Borrowed' || mode === 'BorrowedMut') item.end('used after its loan');
  if (returned instanceof Handle && result === 'owned') returned.finish();
  world.end(false);
}

/** Compiles a file of programs, and gives a function that finds the faults of one of them. */
export function load(code: string) {
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.CommonJS };
  const { outputText } = ts.transpileModule(code, { compilerOptions });
  const start = compileFunction(outputText, ['exports', 'require', 'setTimeout']) as (...values: unknown[]) => void;

  return async (program: Program, name: string): Promise<Fault[]> => {
    const faults = new Set<Fault>();
    // A run repeats the choices of its path. At each further choice it takes the first way, and notes the other.
    const paths: boolean[][] = [[]];
    for (const path of paths) {
      const made: boolean[] = [];
      const world = new World(() => {
        if (made.length >= path.length) paths.push([...made, true]);
        const choice = path[made.length] ?? false;
        made.push(choice);
        return choice;
      });
      const exports: Record<string, Sample> = {};
      start(
        exports,
        () => world.library,
        (run: () => void) => world.afterwards.add(run),
      );
      const sample = exports[name];
      if (!sample) throw new Error(`There is no program called ${name}.`);
      await runOnce(program, sample, world);
      for (const fault of world.faults) faults.add(fault);
    }
    return [...faults];
  };
}
