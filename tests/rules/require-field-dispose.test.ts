import { filename, IMPORTS, repairCase, testRule } from '../support/rule-tester.js';

testRule('require-field-dispose', {
  valid: [{ filename, code: `${IMPORTS} class A { constructor(readonly conn: Conn) {} }` }],
  invalid: [
    repairCase('a forgotten field', 'forgotten', {
      releaseInTeardown: `
 class A {
   conn = connect();
-  dispose() {}
+  dispose() {
+    this.conn.close();
+  }
 }`,
      markShared: `
+import type { Shared } from 'eslint-plugin-ownership/types';
 class A {
-  conn = connect();
+  conn: Shared<Conn> = connect();
   dispose() {}
 }`,
    }),
    repairCase(
      'a class with no teardown, in a file with no imports',
      'noTeardown',
      {
        addTeardown: `
 /** Holds a stack. */
 export class A {
   stack = new DisposableStack();
   name = "a";
+
+  dispose() {
+    this.stack.dispose();
+  }
 }`,
        markShared: `
+import type { Shared } from "eslint-plugin-ownership/types";
+
 /** Holds a stack. */
 export class A {
-  stack = new DisposableStack();
+  stack: Shared<DisposableStack> = new DisposableStack();
   name = "a";
 }`,
      },
      '// Licence.',
    ),
    repairCase('the values of a map', 'forgotten', {
      releaseInTeardown: `
 class A {
   conns = new Map<string, Conn>();
   open(name: string) {
     this.conns.set(name, connect());
   }
   dispose() {
+    for (const each of this.conns.values()) each.close();
     this.conns.clear();
   }
 }`,
    }),
    repairCase('an overwritten field', 'overwritten', {
      releaseFirst: `
 class A {
   conn?: Conn;
   refresh() {
+    this.conn?.close();
     this.conn = connect();
   }
   dispose() {
     this.conn?.close();
   }
 }`,
    }),
    repairCase('an override that skips its base', 'skippedSuper', {
      callSuper: `
 class A extends Conn {
   override [Symbol.dispose]() {
     console.log(1);
+    super[Symbol.dispose]();
   }
 }`,
    }),
  ],
});
