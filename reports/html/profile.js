// Works a performance profile out again among the solvers that are shown, as analysis/profile.cpp does among all.
/* exported profileAmong */
"use strict";

/**
 * @param {Figure} figure
 * @param {Series[]} shown
 * @returns {Series[]}
 */
function profileAmong(figure, shown) {
  const total = figure.weights.reduce((a, b) => a + b, 0);
  const best = figure.weights.map((_, k) => Math.min(...shown.map((series) => series.costs[k] || Infinity)));
  return shown.map((series) => {
    const ratios = series.costs.flatMap((cost, k) => (cost === null ? [] : [[cost / best[k], figure.weights[k]]]));
    ratios.sort((a, b) => a[0] - b[0]);
    const x = [1];
    const y = [0];
    let sum = 0;
    for (const [ratio, weight] of ratios) {
      // Steps closer than a pixel are joined, but never with the one at 1, which counts the wins.
      if (ratio > x[x.length - 1] * (x.length > 1 ? 1.002 : 1)) {
        x.push(ratio);
      }
      sum += weight;
      y[x.length - 1] = Math.min(1, sum / total);
    }
    return { ...series, x: [...x, figure.x.max || 2], y: [...y, y[y.length - 1]] };
  });
}
