import { MessageChannel } from 'node:worker_threads';
import { expect, test } from 'vitest';

declare const WebAssembly: {
  Memory: new (limits: { initial: number; maximum: number; shared: boolean }) => {
    buffer: ArrayBuffer;
    grow(pages: number): number;
  };
};

test('a transfer empties every view of a buffer, and no copy', () => {
  const memory = new ArrayBuffer(8);
  const [bytes, buffer] = [new Uint8Array(memory), Buffer.from(memory)];
  const views = [bytes, bytes.subarray(1), buffer, buffer.subarray(1)];
  const copies = [bytes.slice(), new Uint8Array(bytes), Buffer.from(bytes), memory.slice(0)];
  structuredClone(memory, { transfer: [memory] });
  expect(views.map(({ length }) => length)).toEqual([0, 0, 0, 0]);
  expect(copies.map(({ byteLength }) => byteLength)).toEqual([8, 8, 8, 8]);
});

test('postMessage transfers what its list names, and copies the rest', () => {
  const [listed, other] = [new ArrayBuffer(8), new ArrayBuffer(8)];
  const { port1 } = new MessageChannel();
  port1.postMessage([listed, other], [listed]);
  port1.close();
  expect([listed.byteLength, other.byteLength]).toEqual([0, 8]);
});

test.each([
  [false, 0],
  [true, 65_536],
])('growing WebAssembly memory with shared: %s leaves a view %d bytes', (shared, length) => {
  const memory = new WebAssembly.Memory({ initial: 1, maximum: 2, shared });
  const view = new Uint8Array(memory.buffer);
  memory.grow(1);
  expect(view.length).toBe(length);
});
