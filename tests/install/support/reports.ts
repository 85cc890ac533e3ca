import { marked, reported } from '../../support/markers.js';
import type { Folder } from './folder.js';

type Results = Awaited<ReturnType<Folder['eslint']>>;

/** Each report as `file:line rule`. */
export function reportedIn(results: Results) {
  return results.flatMap(({ file, messages }) => reported(messages).map((report) => `${file}:${report}`));
}

/** What the `// expect:` markers of the linted files ask for, in the same form. */
export function markedIn(results: Results, project: Folder) {
  return results.flatMap(({ file }) => marked(project.read(file)).map((report) => `${file}:${report}`));
}

/** Each report as `file:line:column rule: underlined text`. */
export function squigglesIn(results: Results, project: Folder) {
  return results.flatMap(({ file, messages }) => {
    const lines = project.read(file).split('\n');
    return messages.map(({ ruleId, message, line, column, endColumn = column }) => {
      const place = `${file}:${String(line)}:${String(column)}`;
      return ruleId ? `${place} ${ruleId}: ${lines[line - 1]?.slice(column - 1, endColumn - 1) ?? ''}` : message;
    });
  });
}
