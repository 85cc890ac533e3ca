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
      getSpan: { returns: 'unowned', arguments: { 0: 'carry' } },
      wrapSpanContext: { returns: 'unowned' },
      // A context never ends its span, but gives it to whoever asks. A span that has ended can still be a parent.
      setSpan: { arguments: { 0: 'carry', 1: 'carry' } },
    },
  },
  {
    type: { from: 'package', package: '@opentelemetry/api', name: 'ContextAPI' },
    members: { with: { callbacks: { 1: { runs: 'now', result: 'returned' } } } },
  },
];
