import { createServer } from 'node:http';
import { BroadcastChannel } from 'node:worker_threads';
import { describe, expect, test, vi } from 'vitest';
import { portOf } from './scratch.js';

async function echoUrl() {
  const server = createServer((request, response) => request.pipe(response.setHeader('connection', 'close')));
  return `http://127.0.0.1:${String(await portOf(server))}`;
}

describe('a body', () => {
  test.each<[string, (response: Response) => unknown]>([
    ['a method', (response) => response.arrayBuffer()],
    ['a pipe', ({ body }) => body?.pipeTo(new WritableStream())],
    ['an iterator', ({ body }) => body?.values().next()],
    ['a reader', ({ body }) => body?.getReader()],
  ])('is used up by %s, unlike its status or an earlier clone', async (_, read) => {
    const response = new Response('text');
    const spare = response.clone();
    await read(response);
    await expect(response.text()).rejects.toThrow(TypeError);
    expect(() => response.clone()).toThrow(TypeError);
    expect([response.status, await spare.text()]).toEqual([200, 'text']);
  });

  test('is intact after a reader that has read nothing', async () => {
    const response = new Response('text');
    response.body?.getReader().releaseLock();
    await expect(response.text()).resolves.toBe('text');
  });
});

describe('a request', () => {
  test('is used up by fetch, and can then be sent only with a new body', async () => {
    const request = new Request(await echoUrl(), { method: 'POST', body: 'old' });
    await (await fetch(request)).text();
    await expect(fetch(request)).rejects.toThrow(TypeError);
    await expect((await fetch(request, { body: 'new' })).text()).resolves.toBe('new');
  });

  test('keeps its body when a copy is given another', async () => {
    const request = new Request(await echoUrl(), { method: 'POST', body: 'old' });
    await expect(new Request(request, { body: 'new' }).text()).resolves.toBe('new');
    expect(request.bodyUsed).toBe(false);
  });

  test.each(['GET', 'HEAD'])('with the method %s can be sent twice', async (method) => {
    const request = new Request(await echoUrl(), { method });
    await (await fetch(request)).text();
    await expect((await fetch(request)).text()).resolves.toBe('');
  });
});

describe('a stream', () => {
  test('is locked by a reader until releaseLock, which fails a pending read', async () => {
    const stream = new ReadableStream();
    const reader = stream.getReader();
    const read = reader.read();
    expect(() => stream.getReader()).toThrow('locked');
    reader.releaseLock();
    await expect(read).rejects.toThrow(TypeError);
    expect(stream.locked).toBe(false);
  });

  test('completes a pending write after releaseLock', async () => {
    const write = vi.fn();
    const writer = new WritableStream({ write }).getWriter();
    const written = writer.write('line');
    writer.releaseLock();
    await written;
    expect(write).toHaveBeenCalledOnce();
  });

  test('stays locked after cancel or tee', async () => {
    const [cancelled, split] = [new ReadableStream(), new ReadableStream()];
    await cancelled.getReader().cancel();
    split.tee();
    expect([cancelled.locked, split.locked]).toEqual([true, true]);
  });

  test('detaches the view that a BYOB reader is given', () => {
    const view = new Uint8Array(8);
    void new ReadableStream({ type: 'bytes' }).getReader({ mode: 'byob' }).read(view);
    expect(view.length).toBe(0);
  });
});

test('a listener ends by once, by its signal, or by a removal with the same capture flag', () => {
  const [target, controller] = [new EventTarget(), new AbortController()];
  const [once, aborted, captured] = [vi.fn(), vi.fn(), vi.fn()];
  target.addEventListener('tick', once, { once: true });
  target.addEventListener('tick', aborted, { signal: controller.signal });
  target.addEventListener('tick', captured, { capture: true });
  controller.abort();
  target.removeEventListener('tick', captured);
  target.dispatchEvent(new Event('tick'));
  target.dispatchEvent(new Event('tick'));
  expect([once, aborted, captured].map(({ mock }) => mock.calls.length)).toEqual([1, 0, 2]);
});

test('a closed BroadcastChannel throws', () => {
  const channel = new BroadcastChannel('facts');
  channel.close();
  expect(() => {
    channel.postMessage(1);
  }).toThrow('closed');
});
