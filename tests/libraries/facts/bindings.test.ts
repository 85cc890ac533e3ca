import { createRequire } from 'node:module';
import { PhotonImage } from '@silvia-odwyer/photon-node';
import { expect, test } from 'vitest';

interface Handle {
  clone(): Handle;
  delete(): void;
  isDeleted(): boolean;
}

const loadCanvasKit = createRequire(import.meta.url)('canvaskit-wasm') as () => Promise<{
  PictureRecorder: new () => Handle;
}>;

test('an object of wasm-bindgen can be neither used nor freed after free', () => {
  const image = new PhotonImage(new Uint8Array(4), 1, 1);
  image.free();
  expect(() => image.get_width()).toThrow('null pointer');
  expect(() => {
    image.free();
  }).toThrow('null pointer');
});

test('a handle of Emscripten is deleted only once, and each clone by itself', async () => {
  const handle = new (await loadCanvasKit()).PictureRecorder();
  const clone = handle.clone();
  handle.delete();
  expect([handle.isDeleted(), clone.isDeleted()]).toEqual([true, false]);
  expect(() => {
    handle.delete();
  }).toThrow('already deleted');
  clone.delete();
});
