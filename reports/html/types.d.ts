// A figure as figure_data.cpp writes it. Null stands for a number that is not finite.

interface Axis {
  title: string;
  isLog: boolean;
  min: number | null;
  max: number | null;
  ticks: number[];
}

interface Series {
  label: string;
  colour: string;
  dashes: number[];
  x: number[];
  y: (number | null)[];
  lower: (number | null)[];
  upper: (number | null)[];
  costs: (number | null)[];
}

interface Figure {
  x: Axis;
  y: Axis;
  mark: "line" | "steps" | "points";
  series: Series[];
  weights: number[];
}

// What the page uses of Chart.js 3.

interface ChartScale {
  min: number;
  max: number;
  ticks: { value: number }[];
  getPixelForValue(value: number): number;
}

declare class Chart {
  constructor(canvas: HTMLCanvasElement, configuration: object);
  ctx: CanvasRenderingContext2D;
  chartArea: { left: number; top: number; width: number; height: number };
  scales: { x: ChartScale; y: ChartScale };
  destroy(): void;
}

// TypeScript 4.8 does not know this part of the web platform.
declare class DecompressionStream extends TransformStream<Uint8Array, Uint8Array> {
  constructor(format: "deflate");
}
