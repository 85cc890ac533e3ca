import * as tf from '@tensorflow/tfjs-core';
import { beforeAll, expect, test } from 'vitest';

/** Tensors are tracked by the engine, so a backend that stores nothing shows their lives. */
class Backend extends tf.KernelBackend {
  override write = () => ({});
  override disposeData = () => true;
  override incRef = () => undefined;
}

beforeAll(async () => {
  tf.registerBackend('facts', () => new Backend());
  await tf.setBackend('facts');
});

const areDisposed = (tensors: tf.Tensor[]) => tensors.map(({ isDisposed }) => isDisposed);

test('a tensor can be disposed of twice, but not read afterwards', () => {
  const tensor = tf.scalar(1);
  tensor.dispose();
  tensor.dispose();
  expect(() => tensor.dataSync()).toThrow('Tensor is disposed');
});

test('tidy disposes of all but its result, what is kept, and variables', () => {
  const made: tf.Tensor[] = [];
  tf.tidy(() => {
    made.push(tf.scalar(1), tf.scalar(2), tf.keep(tf.scalar(3)), tf.variable(tf.scalar(4)));
    return made[1];
  });
  expect(areDisposed(made)).toEqual([true, false, false, false]);
});

test('endScope disposes of what was made since startScope', () => {
  const before = tf.scalar(1);
  tf.engine().startScope();
  const since = tf.scalar(2);
  tf.engine().endScope();
  expect(areDisposed([before, since])).toEqual([false, true]);
});

test('dispose reaches into arrays and objects', () => {
  const [element, member] = [tf.scalar(1), tf.scalar(2)];
  tf.dispose([element, { member }]);
  expect(areDisposed([element, member])).toEqual([true, true]);
});
