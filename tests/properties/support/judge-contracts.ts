// Sets what `strict` reports in annotated programs beside what running them shows.
import { Project } from '../../support/project.js';
import { LIBRARY, PRELUDE } from './contract-library.js';
import type { Program } from './contract-programs.js';
import { load } from './run-contracts.js';

/** Each run starts its file anew, so files are kept short. */
const PROGRAMS_IN_FILE = 50;

/** In `strict` any call may fail. None does in a run, so these reports must not stand in for another. */
const BLAMES_A_CALL = /if the (call|await) on line/;

function fileOf(programs: Program[]) {
  let code = PRELUDE;
  const samples = programs.map((program, index) => {
    const [name, firstLine] = [`sample${String(index)}`, code.split('\n').length];
    code += `export const ${name} = ${program.text};\n`;
    return { program, name, firstLine, lastLine: code.split('\n').length - 1 };
  });
  return { code, samples };
}

export async function judge(programs: Program[]) {
  const files = Array.from({ length: Math.ceil(programs.length / PROGRAMS_IN_FILE) }, (_, at) => ({
    file: `sample-${String(at)}.ts`,
    ...fileOf(programs.slice(at * PROGRAMS_IN_FILE, (at + 1) * PROGRAMS_IN_FILE)),
  }));
  const project = new Project({
    'library.d.ts': LIBRARY,
    ...Object.fromEntries(files.map(({ file, code }) => [file, code])),
  });
  const verdicts = [];
  for (const { file, code, samples } of files) {
    const [errors, run] = [project.typeErrors(file), load(code)];
    if (errors.length) throw new Error(`${errors.join('\n')}\n${code}`);
    const messages = project.lint(file, { preset: 'strict', rules: { 'ownership/prefer-using': 'off' } });
    for (const { program, name, firstLine, lastLine } of samples) {
      const reports = messages
        .filter(({ line, message }) => line >= firstLine && line <= lastLine && !BLAMES_A_CALL.test(message))
        .map(({ line, message }) => `${String(line - firstLine + 1)}: ${message}`);
      verdicts.push({ text: program.text, faults: await run(program, name), reports });
    }
  }
  return verdicts;
}
