import type { Model } from './model.js';

export const opentelemetry: readonly Model[] = [
  {
    type: { from: 'package', package: '@opentelemetry/api', name: 'Span' },
    release: ['end'],
    guard: true,
    usableAfter: ['spanContext', 'isRecording'],
  },
  {
    type: { from: 'package', package: '@opentelemetry/api', name: 'Tracer' },
    members: {
      startSpan: { returns: 'owned' },
      // It makes the span current and leaves it to the callback to end it.
      startActiveSpan: { callbacks: { last: { runs: 'now', parameters: ['owned'], result: 'returned' } } },
    },
  },
  {
    type: { from: 'package', package: '@opentelemetry/api', name: 'TraceAPI' },
    members: {
      getActiveSpan: { returns: 'unowned' },
      getSpan: { returns: 'unowned' },
      wrapSpanContext: { returns: 'unowned' },
      // A context never ends its span, and a span that has ended can still be a parent.
      setSpan: { arguments: { 1: 'ignore' } },
    },
  },
  {
    type: { from: 'package', package: '@opentelemetry/api', name: 'ContextAPI' },
    members: { with: { callbacks: { 1: { runs: 'now', result: 'returned' } } } },
  },
];
