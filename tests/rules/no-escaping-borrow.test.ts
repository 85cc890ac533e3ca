import { filename, IMPORTS, repairCase, testRule } from '../support/rule-tester.js';

testRule('no-escaping-borrow', {
  valid: [{ filename, code: `${IMPORTS} async function f() { using conn = connect(); return await conn.query(''); }` }],
  invalid: [
    repairCase('work that is returned past a scope', 'pending', {
      addAwait: `
 async function f() {
   using conn = connect();
-  return conn.query('');
+  return await conn.query('');
 }`,
    }),
  ],
});
