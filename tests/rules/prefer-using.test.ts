import { filename, IMPORTS, repairCase, testRule } from '../support/rule-tester.js';

testRule('prefer-using', {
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
