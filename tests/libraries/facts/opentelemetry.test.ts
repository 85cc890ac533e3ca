import { INVALID_SPAN_CONTEXT, ROOT_CONTEXT, trace } from '@opentelemetry/api';
import { expect, test, vi } from 'vitest';

test('a context gives back its span, and so does one that is made from it', () => {
  const span = trace.wrapSpanContext(INVALID_SPAN_CONTEXT);
  const context = trace.setSpan(ROOT_CONTEXT, span);
  expect(trace.getSpan(context)).toBe(span);
  expect(trace.getSpan(context.setValue(Symbol(), 1))).toBe(span);
});

test('startActiveSpan returns what its callback does, and leaves the span running', () => {
  const end = trace.getTracer('facts').startActiveSpan('work', (span) => vi.spyOn(span, 'end'));
  expect(end).not.toHaveBeenCalled();
});
