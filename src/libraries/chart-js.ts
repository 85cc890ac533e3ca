import type { Model } from './model.js';
import { packaged } from './specifiers.js';

export const chartJs: readonly Model[] = [
  {
    // `Chart.instances` keeps it from when it is made, and its canvas refuses another chart until it is destroyed.
    type: packaged('chart.js', 'Chart'),
    release: ['destroy'],
    holds: 'chart',
    duty: 'in-owner',
    members: { getChart: { returns: 'unowned' } },
  },
];
