import { Chart } from 'chart.js';
import { expect, test } from 'vitest';

/** A canvas whose context draws nothing. */
function blankCanvas() {
  const canvas = { width: 1, height: 1, getContext: () => context };
  const context: object = new Proxy({ canvas }, { get: (_, key) => (key === 'canvas' ? canvas : () => undefined) });
  return canvas as never;
}

test('a chart is registered, and has its canvas to itself, until destroy()', () => {
  const canvas = blankCanvas();
  const draw = () => new Chart(canvas, { type: 'line', data: { datasets: [] } });
  const chart = draw();
  expect(Object.values(Chart.instances)).toHaveLength(1);
  expect(draw).toThrow('already in use');
  chart.destroy();
  expect(Chart.instances).toEqual({});
});
