import path from 'node:path';
import { expect, test } from 'vitest';
import { explain } from '../src/analysis/explain.js';
import { readSettings } from '../src/contracts/settings.js';
import { FIXTURES, Project } from './support/project.js';

test('the graph and the states of a function can be printed', async () => {
  const code = `import { connect, flip, tick } from './api.js';
    export async function sample(sqls: string[]) {
      const conn = connect();
      if (flip()) return;
      try {
        for (const sql of sqls) conn.query(sql);
        await tick();
      } finally {
        conn.close();
      }
    }`;
  const { program } = new Project({ 'sample.ts': code });
  const file = program.getSourceFile(path.join(FIXTURES, 'sample.ts'));
  const printed = file && explain(program, file, readSettings({}, FIXTURES), code.indexOf('const conn'));
  await expect(printed).toMatchFileSnapshot('snapshots/explain.txt');
});
