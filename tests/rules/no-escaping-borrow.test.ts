import noEscapingBorrow from '../../src/rules/no-escaping-borrow.js';
import { filename, IMPORTS, repairCase, ruleTester } from '../support/rule-tester.js';

ruleTester.run('no-escaping-borrow', noEscapingBorrow, {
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
