// Unmixing: how much of each known component is in each of many measured spectra?
// A free constant column takes up a baseline of either sign.

import { nnlsMany } from 'simplicial-cone';

const bands = 100;
const samples = 5000;
const peaks = [25, 45, 60];

/** One row a band: the three components, then the baseline. */
const components = Array.from({ length: bands }, (_, band) => [
  ...peaks.map((peak) => 1 / (1 + ((band - peak) / 8) ** 2)),
  1,
]);

export const amounts = Array.from({ length: samples }, (_, k) => [
  ...peaks.map((peak) => Math.max(0, Math.sin(k * peak))),
  Math.cos(k) / 5,
]);

// One row a spectrum, measured to two decimals.
const spectra = amounts.map((amount) =>
  components.map((row) => Math.round(100 * row.reduce((sum, value, j) => sum + value * amount[j], 0)) / 100),
);

export const { x: found, statuses } = nnlsMany(components, spectra, { free: [3] });

const worst = amounts.flat().reduce((most, amount, at) => Math.max(most, Math.abs(found[at] - amount)), 0);
const optimal = statuses.filter((status) => status === 'optimal').length;
console.log(`${optimal} of ${samples} spectra unmixed; no amount is off by more than ${worst.toFixed(3)}`);
