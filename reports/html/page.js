// Gives each figure its views and legend. A page may have hundreds, so only those near the window hold a drawing.
/* global drawFigure, makeSortable, profileAmong, LINE_WIDTH, DecompressionStream */
"use strict";

const ALWAYS_DRAWN = 12;
const LONG_LEGEND = 12;

/**
 * @param {string} packed
 * @returns {Response}
 */
function unpack(packed) {
  const bytes = Uint8Array.from(atob(packed), (character) => character.charCodeAt(0));
  const stream = /** @type {ReadableStream} */ (new Response(bytes).body);
  return new Response(stream.pipeThrough(new DecompressionStream("deflate")));
}

/** @param {Series} series */
function lineSample(series) {
  const namespace = "http://www.w3.org/2000/svg";
  const line = document.createElementNS(namespace, "path");
  line.setAttribute("d", "M0 4H30");
  line.setAttribute("stroke", series.colour);
  line.setAttribute("stroke-width", "2.5");
  line.setAttribute("stroke-dasharray", series.dashes.map((length) => length * LINE_WIDTH).join(" "));
  const sample = document.createElementNS(namespace, "svg");
  sample.append(line);
  return sample;
}

class FigureGroup {
  /** @param {Element} element */
  constructor(element) {
    this.views = Array.from(element.querySelectorAll("button"));
    this.plot = /** @type {HTMLElement} */ (element.querySelector(".plot"));
    this.canvas = /** @type {HTMLCanvasElement} */ (element.querySelector("canvas"));
    this.legend = /** @type {HTMLElement} */ (element.querySelector(".legend"));
    /** @type {Set<string>} */
    this.hidden = new Set();
    /** @type {Figure | null} */
    this.figure = null;
    /** @type {Chart | null} */
    this.chart = null;
    this.isWanted = false;
    this.view = this.views[0];
    this.views.forEach((view) => view.addEventListener("click", () => this.select(view)));
  }

  /** @param {HTMLButtonElement} view */
  async select(view) {
    this.view = view;
    this.views.forEach((other) => other.setAttribute("aria-pressed", String(other === view)));
    const figure = await unpack(view.dataset.figure || "").json();
    if (view === this.view) {
      this.figure = figure;
      this.legend.replaceChildren();
      this.redraw();
    }
  }

  /** @param {boolean} isWanted */
  want(isWanted) {
    if (isWanted !== this.isWanted) {
      this.isWanted = isWanted;
      if (this.figure) {
        this.redraw();
      } else {
        this.select(this.view);
      }
    }
  }

  /** @param {Series} [focus] */
  redraw(focus) {
    if (this.chart) {
      this.chart.destroy();
      this.chart = null;
    }
    if (!this.figure || !this.isWanted) {
      return;
    }
    const all = this.figure.series;
    if (!this.legend.hasChildNodes()) {
      this.legend.classList.toggle("long", all.length > LONG_LEGEND);
      this.legend.append(...all.map((series) => this.legendEntry(series)));
    }
    const kept = all.filter((series) => !this.hidden.has(series.label));
    const shown = this.figure.weights.length > 0 && kept.length < all.length ? profileAmong(this.figure, kept) : kept;
    if (shown.some((series) => series.y.some((y) => y !== null))) {
      delete this.plot.dataset.notice;
      this.chart = drawFigure(this.canvas, this.figure, shown, focus && shown[kept.indexOf(focus)]);
    } else {
      this.plot.dataset.notice = shown.length > 0 ? "Too many runs failed for a median." : "Every line is hidden.";
    }
  }

  /** @param {Series} series */
  legendEntry(series) {
    const entry = document.createElement("button");
    entry.append(lineSample(series), series.label);
    entry.title = "Click to hide or show";
    entry.setAttribute("aria-pressed", String(!this.hidden.has(series.label)));
    entry.addEventListener("click", () => {
      const wasHidden = this.hidden.delete(series.label);
      if (!wasHidden) {
        this.hidden.add(series.label);
      }
      entry.setAttribute("aria-pressed", String(wasHidden));
      this.redraw();
    });
    entry.addEventListener("mouseenter", () => this.redraw(series));
    entry.addEventListener("mouseleave", () => this.redraw());
    return entry;
  }
}

/** @param {HTMLDetailsElement} details */
async function unfold(details) {
  const content = document.createElement("div");
  content.innerHTML = await unpack(details.dataset.content || "").text();
  details.append(content);
  await start(content);
}

/** @param {ParentNode} root */
async function start(root) {
  root.querySelectorAll("table").forEach(makeSortable);
  for (const details of Array.from(root.querySelectorAll("details"))) {
    details.addEventListener("toggle", () => unfold(details), { once: true });
  }
  const groups = Array.from(root.querySelectorAll("figure.chart"), (element) => new FigureGroup(element));
  groups.slice(0, ALWAYS_DRAWN).forEach((group) => group.want(true));
  for (const group of groups.slice(ALWAYS_DRAWN)) {
    /** @type {IntersectionObserverCallback} */
    const follow = (seen) => group.want(seen[seen.length - 1].isIntersecting);
    new IntersectionObserver(follow, { rootMargin: "100% 0px" }).observe(group.plot);
  }
  window.addEventListener("beforeprint", () => groups.forEach((group) => group.want(true)));
  // Printing cannot wait for a figure to be unpacked, so that is done ahead.
  for (const group of groups) {
    if (!group.figure) {
      await group.select(group.view);
    }
  }
}

start(document);
