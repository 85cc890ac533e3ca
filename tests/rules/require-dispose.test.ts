import { filename, IMPORTS, repairCase, testRule } from '../support/rule-tester.js';

testRule('require-dispose', {
  valid: [{ filename, code: `${IMPORTS} function f() { using conn = connect(); }` }],
  invalid: [
    repairCase('a release that a rejection skips', 'scopable', {
      declareUsing: `
 async function f() {
-  const conn = connect();
+  using conn = connect();
   await conn.query('');
-  conn.close();
 }`,
      releaseInFinally: `
 async function f() {
   const conn = connect();
-  await conn.query('');
-  conn.close();
+  try {
+    await conn.query('');
+  } finally {
+    conn.close();
+  }
 }`,
    }),
    repairCase('an asynchronous release', 'scopable', {
      declareUsing: `
 async function f() {
-  const lock = await createLock();
+  await using lock = await createLock();
   console.log(1);
 }`,
      releaseInFinally: `
 async function f() {
   const lock = await createLock();
-  console.log(1);
+  try {
+    console.log(1);
+  } finally {
+    await lock[Symbol.asyncDispose]();
+  }
 }`,
    }),
    repairCase('a handle whose releaser is not imported', 'leaked', {
      releaseInFinally: `
-import { fstatSync, openSync } from 'node:fs';
+import { fstatSync, openSync, closeSync } from 'node:fs';
 function f() {
   const fd = openSync('a', 'r');
-  return fstatSync(fd);
+  try {
+    return fstatSync(fd);
+  } finally {
+    closeSync(fd);
+  }
 }`,
    }),
    repairCase('a variable that is needed after the release', 'leaked', {
      releaseInFinally: `
 async function f() {
   const conn = connect();
-  const row = await conn.query('');
-  conn.close();
+  let row;
+  try {
+    row = await conn.query('');
+  } finally {
+    conn.close();
+  }
   console.log(row);
 }`,
    }),
    repairCase('a value with no name', 'scopable', {
      declareUsing: `
 async function f() {
-  await connect().query('');
+  using conn = connect();
+  await conn.query('');
 }`,
      releaseInFinally: `
 async function f() {
-  await connect().query('');
+  const conn = connect();
+  try {
+    await conn.query('');
+  } finally {
+    conn.close();
+  }
 }`,
    }),
    repairCase('a value that is returned', 'failing', {
      releaseInCatch: `
 async function f() {
   const conn = connect();
-  await conn.query('');
-  return conn;
+  try {
+    await conn.query('');
+    return conn;
+  } catch (error) {
+    conn.close();
+    throw error;
+  }
 }`,
    }),
    repairCase('an overwritten variable', 'overwritten', {
      releaseFirst: `
 function f() {
   let conn = connect();
+  conn.close();
   conn = connect();
   return conn;
 }`,
    }),
    repairCase('a dropped result', 'dropped', {
      markDeliberate: `
 function f() {
-  watch('größe');
+  void watch('größe');
 }`,
    }),
    {
      name: 'a byte order mark, CRLF, tabs and wide characters',
      filename,
      code: `\uFEFF${IMPORTS}\r\nfunction f() {\r\n\tconst größe = watch('👋');\r\n\tconsole.log(1);\r\n}\r\n`,
      errors: [
        {
          messageId: 'leaked',
          suggestions: [
            {
              messageId: 'releaseInFinally',
              output: `\uFEFF${IMPORTS}\r\nfunction f() {\r\n\tconst größe = watch('👋');\r\n\ttry {\r\n\t\tconsole.log(1);\r\n\t} finally {\r\n\t\tgröße.dispose();\r\n\t}\r\n}\r\n`,
            },
          ],
        },
      ],
    },
  ],
});
