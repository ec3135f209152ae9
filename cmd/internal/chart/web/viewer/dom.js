// Makes and measures what the viewer shows. A user's text reaches the page only as a text node.

const FONT = 'system-ui, -apple-system, "Segoe UI", Helvetica, Arial, sans-serif'; // as in chart.css

/** @typedef {Record<string, string | number | boolean>} Attributes */

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} id of an input or a button */
export const control = (id) => /** @type {HTMLInputElement} */ (byId(id));

/** @type {(value: number, low: number, high: number) => number} */
export const clamp = (value, low, high) => Math.max(low, Math.min(high, value));

/** @type {(count: number, noun: string) => string} */
export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** @type {<T extends Element>(parent: Element, node: T, attributes: Attributes, text: string) => T} */
const attach = (parent, node, attributes, text) => {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, String(value));
  node.textContent = text;
  return parent.appendChild(node);
};

/** @type {<K extends keyof HTMLElementTagNameMap>(parent: Element, tag: K, attributes?: Attributes, text?: string) => HTMLElementTagNameMap[K]} */
export const add = (parent, tag, attributes = {}, text = "") => attach(parent, document.createElement(tag), attributes, text);

/** @type {(parent: Element, tag: string, attributes?: Attributes, text?: string) => SVGElement} */
export const addShape = (parent, tag, attributes = {}, text = "") =>
  attach(parent, document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, text);

/** @type {(list: Element, entries: {class: string, shape: string, text: string}[]) => void} */
export const fillLegend = (list, entries) => {
  list.replaceChildren();
  for (const entry of entries) {
    const item = add(list, "li");
    const swatch = addShape(item, "svg", { "class": "swatch", "viewBox": "-8 -8 16 16", "aria-hidden": true });
    addShape(swatch, "path", { class: entry.class, d: "M0 0" + entry.shape });
    item.append(entry.text);
  }
};

/**
 * Tells the page around the viewer what the user did.
 * @param {"pin" | "choose" | "printing"} name
 * @param {object} detail
 */
export function announce(name, detail) {
  byId("viewer").dispatchEvent(new CustomEvent(name, { detail, bubbles: true }));
}

/** Measures text of one size, in pixels. */
export class Ruler {
  #pen = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

  /** @param {number} size */
  constructor(size) {
    this.#pen.font = `${size}px ${FONT}`;
  }

  /** @param {string} text */
  width(text) {
    return this.#pen.measureText(text).width;
  }

  /** @param {string[]} texts */
  widest(texts) {
    return texts.reduce((most, text) => Math.max(most, this.width(text)), 0);
  }

  /**
   * @param {string} text
   * @param {number} width
   */
  shorten(text, width) {
    if (this.width(text) <= width) return text;
    const kept = [...text].slice(0, width / 3);
    while (kept.length && this.width(kept.join("") + "…") > width) kept.pop();
    return kept.join("") + "…";
  }
}
