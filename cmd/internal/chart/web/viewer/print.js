// Asks what to print. The browser's own Print command gives the same pages, without the question.

import { add, announce, byId, control, counted } from "chart/dom.js";
import { CHANGEOVER, cutChart, DONE, fitsPaper, leastWidth, listed, MAX_LISTED, periodText, printLanes, printLists, printRows, wraps } from "chart/paper.js";
import { inRows } from "chart/part.js";
import { hasLanes } from "chart/plot.js";

/**
 * @import { Field } from "chart/fields.js"
 * @import { Order } from "chart/paper.js"
 * @import { Plan, View } from "chart/plan.js"
 * @typedef {{key: string, label: string, usual: boolean}} Tick a check box; it is usual if it starts ticked
 */

/** The columns that a list has unless the user says otherwise, as far as they fit. The user's own come after End. */
const USUAL = ["Job", "Start", "End", CHANGEOVER, "Due", "Family", "Duration", DONE];
const SENTENCE_ROOM = 50; // pixels

export class Printer {
  #dialog = /** @type {HTMLDialogElement} */ (byId("print-dialog"));
  #viewOnScreen;
  /** @type {{plan: Plan, fields: Field[], widths?: Map<Field, number>} | undefined} */
  #shown;
  /** @type {Record<string, boolean>} the ticks that the user has changed, by key */
  #changed = {};
  /** A machine or a period is chosen for one print only, so that none is missing from tomorrow's. */
  #leftOut = new Set();

  /** @param {() => View} viewOnScreen */
  constructor(viewOnScreen) {
    this.#viewOnScreen = viewOnScreen;
    document.body.append(this.#dialog); // a page may hide what is around the viewer
    control("print-period").onchange = () => this.#sumUp();
    this.#dialog.oncancel = byId("print-cancel").onclick = () => {
      this.#dialog.close();
      this.#forgetPart();
    };
    byId("print-go").onclick = () => {
      this.#dialog.close();
      print();
    };
    addEventListener("beforeprint", () => this.#lay());
    addEventListener("afterprint", () => {
      document.getElementById("paper")?.remove();
      this.#forgetPart();
    });
  }

  /**
   * @param {Plan} plan
   * @param {Field[]} fields
   * @param {string} [choice] as the event "printing" gave it
   */
  show(plan, fields, choice) {
    const done = { name: DONE, text: () => "", kind: "done" };
    this.#shown = { plan, fields: [...fields.filter(({ name, kind }) => name !== "Machine" || kind.includes("own")), done] };
    if (choice === undefined) return;
    try {
      this.#changed = { ...JSON.parse(choice) };
    } catch {
      this.#changed = {};
    }
  }

  ask() {
    if (!this.#shown) return;
    const { plan } = this.#shown, view = this.#viewOnScreen();
    this.#forgetPart();
    const keep = (/** @type {string} */ key, /** @type {boolean} */ ticked) => {
      this.#changed[key] = ticked;
      announce("printing", { choice: JSON.stringify(this.#changed) });
    };
    this.#drawTicks("print-pages", this.#pages(plan), keep);
    this.#drawTicks("print-columns", this.#columns(), keep);
    this.#drawTicks("print-machines", plan.lanes.map(({ name }) => ({ key: "machine " + name, label: name, usual: true })),
      (key, ticked) => (ticked ? this.#leftOut.delete(key) : this.#leftOut.add(key)));
    byId("print-machines").hidden = plan.lanes.length < 2;
    byId("print-period-label").textContent = `Only the period on the screen: ${periodText(plan, view)}`;
    control("print-period").disabled = view.to - view.from >= plan.whole.to - plan.whole.from;
    this.#sumUp();
    this.#dialog.showModal();
  }

  #forgetPart() {
    this.#leftOut.clear();
    control("print-period").checked = false;
  }

  /**
   * @param {string} id
   * @param {Tick[]} ticks
   * @param {(key: string, ticked: boolean) => unknown} change
   */
  #drawTicks(id, ticks, change) {
    const group = byId(id);
    for (const old of group.querySelectorAll("label")) old.remove();
    for (const tick of ticks) {
      const label = add(group, "label"), box = add(label, "input", { type: "checkbox" });
      label.append(tick.label);
      box.checked = this.#wants(tick);
      box.onchange = () => {
        change(tick.key, box.checked);
        this.#sumUp();
      };
    }
  }

  /** @param {Tick} tick */
  #wants({ key, usual }) {
    return Boolean(this.#changed[key] ?? usual);
  }

  /**
   * @param {Plan} plan
   * @returns {(Tick & {print: (paper: Element, order: Order) => void})[]}
   */
  #pages(plan) {
    const curve = document.querySelector("#curve svg");
    const printCurve = (/** @type {Element} */ paper) => {
      const sheet = add(paper, "section", { class: "sheet" });
      add(sheet, "h2", {}, "Cost against due date");
      if (curve) sheet.append(curve.cloneNode(true));
    };
    return [
      { key: "lanes", label: "Chart of the machines", usual: hasLanes(plan), print: printLanes },
      ...inRows(plan) ? [{ key: "rows", label: "Chart with a row for each job", usual: !hasLanes(plan), print: printRows }] : [],
      ...curve ? [{ key: "curve", label: "Cost against due date", usual: false, print: printCurve }] : [],
      { key: "lists", label: "A list for each machine", usual: true, print: printLists },
    ];
  }

  /** @returns {(Tick & {field: Field, width: number})[]} */
  #columns() {
    if (!this.#shown) return [];
    const { plan, fields } = this.#shown, isOwn = (/** @type {Field} */ field) => field.kind.includes("own");
    const widths = this.#shown.widths ??= new Map(fields.map((field) => [field, leastWidth(plan, field)]));
    const columns = fields.map((field) =>
      ({ field, key: (isOwn(field) ? "own " : "column ") + field.name, label: field.name, usual: false, width: widths.get(field) ?? 0 }));
    const named = (/** @type {string[]} */ names) => names.flatMap((name) => columns.filter(({ field }) => !isOwn(field) && field.name === name));
    /** @type {number[]} */
    const taken = [];
    // A sentence reads badly in a column as narrow as its longest word.
    const spare = SENTENCE_ROOM * plan.particulars.filter(({ cells }) => cells.some((cell) => wraps("words", cell))).length;
    for (const column of [...named(USUAL.slice(0, 4)), ...columns.filter(({ field }) => isOwn(field)), ...named(USUAL.slice(4))]) {
      column.usual = taken.length < 3 || fitsPaper([...taken, column.width, isOwn(column.field) ? 0 : spare]);
      if (column.usual) taken.push(column.width);
    }
    return columns;
  }

  /**
   * @param {Plan} plan
   * @returns {Order}
   */
  #order(plan) {
    return {
      plan, period: control("print-period").checked ? this.#viewOnScreen() : plan.whole,
      lanes: plan.lanes.filter(({ name }) => !this.#leftOut.has("machine " + name)),
      columns: this.#columns().filter((column) => this.#wants(column)).map(({ field }) => field),
    };
  }

  /** Says what the ticks come to. */
  #sumUp() {
    if (!this.#shown) return;
    const { plan } = this.#shown, order = this.#order(plan), wanted = this.#pages(plan).filter((page) => this.#wants(page)).map(({ key }) => key);
    const lists = wanted.includes("lists") ? order.lanes.map((lane) => listed(order, lane).length).filter(Boolean) : [];
    const jobs = lists.reduce((sum, count) => sum + count, 0), widths = this.#columns().filter((column) => this.#wants(column)).map(({ width }) => width);
    const lack = !wanted.length ? "Choose some pages." : !order.lanes.length ? "Choose a machine." : lists.length && !widths.some(Boolean) ? "Choose a column." : "";
    /** @type {HTMLFieldSetElement} */ (byId("print-columns")).disabled = !wanted.includes("lists");
    control("print-go").disabled = Boolean(lack);
    byId("print-summary").textContent = lack || [
      wanted.includes("lanes") && `The chart is cut into ${counted(cutChart(order).pages.length, "strip")}.`,
      lists.length && `${counted(lists.length, "list")} with ${counted(jobs, "job")}.`,
      jobs > MAX_LISTED && `One print holds ${counted(MAX_LISTED, "job")}.`,
      lists.length && !fitsPaper(widths) && "These columns are wider than the paper, so words will be broken.",
    ].filter(Boolean).join(" ");
  }

  #lay() {
    document.getElementById("paper")?.remove();
    if (!this.#shown || !byId("viewer").checkVisibility()) return;
    const { plan } = this.#shown, order = this.#order(plan), paper = add(document.body, "div", { id: "paper" });
    for (const page of this.#pages(plan)) if (this.#wants(page)) page.print(paper, order);
  }
}
