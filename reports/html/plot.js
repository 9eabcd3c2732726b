// Draws a figure on a canvas. Logarithmic axes are linear axes over exponents, since those of Chart.js crowd their
// ticks over the thirty decades that a convergence curve can span.
/* exported drawFigure, LINE_WIDTH */
"use strict";

const LINE_WIDTH = 1.8;
const MOST_BANDS = 8; // More than this hide each other.

/** @type {(axis: Axis, value: number | null) => number} */
const position = (axis, value) => {
  const place = value === null ? NaN : axis.isLog ? Math.log10(value) : value;
  return Number.isFinite(place) ? place : NaN;
};

/** @param {number} value */
function numberText(value) {
  if (value === 0 || (Math.abs(value) >= 1e-3 && Math.abs(value) < 1e6)) {
    return String(Number(value.toPrecision(6)));
  }
  const [mantissa, exponent] = value.toExponential(3).split("e");
  const raised = String(Number(exponent)).replace("-", "⁻").replace(/\d/g, (digit) => "⁰¹²³⁴⁵⁶⁷⁸⁹"[Number(digit)]);
  return `${Number(mantissa) === 1 ? "" : `${Number(mantissa)}×`}10${raised}`;
}

/**
 * The exponents of round numbers between two exponents.
 * @param {number} low
 * @param {number} high
 */
function logTicks(low, high) {
  const span = high - low;
  const stride = Math.max(1, Math.ceil(span / 8));
  const mantissas = span > 3 ? [1] : span > 1 ? [1, 2, 5] : [1, 1.2, 1.5, 2, 3, 4, 5, 7];
  const ticks = [];
  for (let decade = Math.floor(low / stride) * stride; decade <= high; decade += stride) {
    ticks.push(...mantissas.map((mantissa) => decade + Math.log10(mantissa)));
  }
  return ticks.filter((tick) => tick >= low && tick <= high);
}

/**
 * @param {Axis} axis
 * @param {(number | null)[]} values All that the axis must hold.
 */
function scaleOptions(axis, values) {
  const positions = values.map((value) => position(axis, value)).filter(Number.isFinite);
  const low = positions.reduce((a, b) => Math.min(a, b), positions[0] || 0);
  const high = positions.reduce((a, b) => Math.max(a, b), low);
  const margin = Math.max(0.03 * (high - low), axis.isLog ? (0.4 - (high - low)) / 2 : 0);
  const loose = axis.isLog ? { min: low - margin, max: high + margin } : { suggestedMin: low, suggestedMax: high };
  return {
    type: "linear",
    ...loose,
    ...(axis.min === null ? {} : { min: position(axis, axis.min) }),
    ...(axis.max === null ? {} : { max: position(axis, axis.max) }),
    title: { display: true, text: axis.title, color: "#1c2026", font: { size: 13 } },
    grid: { color: "#eceef1", borderColor: "#58606b" },
    ticks: {
      color: "#3c434c",
      maxRotation: 0,
      callback: (/** @type {number} */ tick) => numberText(axis.isLog ? 10 ** tick : tick),
    },
    afterBuildTicks(/** @type {ChartScale} */ scale) {
      if (axis.ticks.length > 0) {
        scale.ticks = axis.ticks.map((tick) => ({ value: position(axis, tick) }));
      } else if (axis.isLog) {
        scale.ticks = logTicks(scale.min, scale.max).map((value) => ({ value }));
      }
    },
  };
}

/**
 * @param {Chart} chart
 * @param {Figure} figure
 * @param {Series} series
 */
function drawBand({ ctx, scales, chartArea }, figure, series) {
  /** @type {(value: number | null, k: number) => [number, number]} */
  const pixel = (value, k) => [
    scales.x.getPixelForValue(position(figure.x, series.x[k])),
    value === null ? chartArea.top : scales.y.getPixelForValue(position(figure.y, value)),
  ];
  ctx.save();
  ctx.beginPath();
  [...series.lower.map(pixel), ...series.upper.map(pixel).reverse()].forEach(([x, y]) => ctx.lineTo(x, y));
  ctx.globalAlpha = 0.15;
  ctx.fillStyle = series.colour;
  ctx.fill();
  ctx.restore();
}

/**
 * @param {Figure} figure
 * @param {Series} series
 * @param {boolean} isFaint
 */
function dataset(figure, series, isFaint) {
  const colour = series.colour + (isFaint ? "22" : "");
  return {
    data: series.x.map((x, k) => ({ x: position(figure.x, x), y: position(figure.y, series.y[k]) })),
    borderColor: colour,
    backgroundColor: colour,
    borderWidth: LINE_WIDTH,
    borderDash: series.dashes.map((length) => length * LINE_WIDTH),
    borderJoinStyle: "round",
    stepped: figure.mark === "steps",
    pointRadius: figure.mark === "points" || series.x.length === 1 ? 3 : 0,
    clip: 5,
  };
}

/**
 * @param {Figure} figure
 * @param {Series} series
 * @param {number} k
 */
function pointText(figure, series, k) {
  const text = (/** @type {number | null} */ value) => (value === null ? "∞" : numberText(value));
  const band = series.lower.length > 0 ? ` (${text(series.lower[k])} to ${text(series.upper[k])})` : "";
  return [series.label, `${figure.x.title}: ${text(series.x[k])}`, `${figure.y.title}: ${text(series.y[k])}${band}`];
}

/**
 * @param {HTMLCanvasElement} canvas
 * @param {Figure} figure
 * @param {Series[]} shown
 * @param {Series} [focus] The one to bring out.
 */
function drawFigure(canvas, figure, shown, focus) {
  const banded = focus ? [focus] : shown.length <= MOST_BANDS ? shown : [];
  /** @type {(item: {datasetIndex: number, dataIndex: number}) => string[]} */
  const label = (item) => pointText(figure, shown[item.datasetIndex], item.dataIndex);
  return new Chart(canvas, {
    type: "line",
    data: { datasets: shown.map((series) => dataset(figure, series, Boolean(focus) && series !== focus)) },
    options: {
      animation: false,
      maintainAspectRatio: false,
      devicePixelRatio: Math.max(2, window.devicePixelRatio), // Sharp in print too.
      interaction: { mode: "nearest", axis: "xy", intersect: false },
      scales: {
        x: scaleOptions(figure.x, shown.flatMap((series) => series.x)),
        y: scaleOptions(figure.y, shown.flatMap((series) => [...series.y, ...series.lower, ...series.upper])),
      },
      plugins: {
        legend: { display: false },
        tooltip: {
          filter: (/** @type {unknown} */ _, /** @type {number} */ rank) => rank < 4,
          callbacks: { title: () => "", label },
        },
      },
    },
    plugins: [{
      id: "bands",
      beforeDatasetsDraw: (/** @type {Chart} */ chart) => banded.forEach((series) => drawBand(chart, figure, series)),
    }],
  });
}
