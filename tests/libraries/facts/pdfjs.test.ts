import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { expect, test } from 'vitest';

// PDF.js rebuilds the table of objects that this leaves out.
const ONE_PAGE = `%PDF-1.4
1 0 obj <</Type /Catalog /Pages 2 0 R>> endobj
2 0 obj <</Type /Pages /Kids [3 0 R] /Count 1>> endobj
3 0 obj <</Type /Page /Parent 2 0 R /MediaBox [0 0 1 1]>> endobj
trailer <</Root 1 0 R>>`;

test('a document takes its bytes, ends its task when it is destroyed, and is of no use afterwards', async () => {
  const data = new TextEncoder().encode(ONE_PAGE);
  const task = getDocument({ data, verbosity: 0 });
  const document = await task.promise;
  expect(data.byteLength).toBe(0);
  await document.destroy();
  expect(task.destroyed).toBe(true);
  await expect(async () => document.getPage(1)).rejects.toThrow();
});
