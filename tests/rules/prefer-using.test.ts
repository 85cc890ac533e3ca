import preferUsing from '../../src/rules/prefer-using.js';
import { filename, IMPORTS, repairCase, ruleTester } from '../support/rule-tester.js';

ruleTester.run('prefer-using', preferUsing, {
  valid: [
    { filename, code: `${IMPORTS} function f() { const watcher = watch('a'); try {} finally { watcher.dispose(); } }` },
  ],
  invalid: [
    repairCase('a finally that only releases', 'manual', {
      declareUsing: `
 async function f() {
-  const conn = connect();
-  try {
-    // The text keeps its indentation.
-    await conn.query(\`select
+  using conn = connect();
+  // The text keeps its indentation.
+  await conn.query(\`select
       1\`);
-  } finally {
-    conn.close();
-  }
 }`,
    }),
  ],
});
