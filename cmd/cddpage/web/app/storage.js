// The project in the browser's two stores: that of the tab, which outlasts a reload, and the lasting one if the planner asks.
//
// Each holds a stamp, a line break, and the desk's text. The lasting one gets a new stamp whenever it is written. A tab's has
// the stamp that it last saw there, or none if it does not keep its work. So a tab knows when another has written since.

import { byId, download, notify, onPress, say } from "./dom.js";
import { save } from "./downloads.js";
import { change, desk, settled, subscribers, view, waiting } from "./project.js";

/** @typedef {"sessionStorage" | "localStorage"} Store */

const WORK = "cddsolve.work", ASIDE = "cddsolve.unreadable.", PRINT = "cddsolve.print";
/** What is left out, in turn, while a store is too full. */
const SIZES = [{}, { lean: true }, { lean: true, alone: true }];

let stamp = "";
let keeping = false;
/** The kept work is not this tab's, and must not be written over. */
let contested = false;
/** @type {Set<Store>} those that lack the latest state */
const behind = new Set();
/** @type {Set<Store>} those that hold something unreadable, for which there was no other place */
const barred = new Set();
let writing = false, again = false;

/**
 * A browser that forbids storing throws at the mere name of a store.
 * @template Result
 * @param {Store} store
 * @param {(storage: Storage) => Result} use
 */
function attempt(store, use) {
  try {
    return use(window[store]);
  } catch {
    return undefined;
  }
}

/** @param {Store} store */
function get(store) {
  const value = attempt(store, (storage) => storage.getItem(WORK));
  if (typeof value !== "string") return undefined;
  const cut = value.indexOf("\n");
  return { value, stamp: value.slice(0, Math.max(cut, 0)), text: value.slice(cut + 1) };
}

/**
 * @param {Store} store
 * @param {string} key
 * @param {string} value
 */
const put = (store, key, value) => attempt(store, (storage) => {
  storage.setItem(key, value);
  return true;
}) ?? false;

/** Notices what another tab has done to the kept work. */
function compare() {
  const kept = get("localStorage");
  if (keeping && stamp && !kept) {
    [keeping, stamp] = [false, ""];
    notify("Another tab has told the browser to forget the kept work. This tab still has it, until you close it.");
  }
  contested = keeping && kept !== undefined && kept.stamp !== stamp;
  return kept;
}

/** @param {string} text */
function writeKept(text) {
  const kept = compare();
  if (!keeping || contested) return true;
  if (kept?.text === text) return true;
  const fresh = `${Date.now()}-${Math.random()}`, written = !barred.has("localStorage") && put("localStorage", WORK, `${fresh}\n${text}`);
  if (written) stamp = fresh;
  return written;
}

async function write() {
  if (writing) return void (again = true);
  writing = true;
  try {
    /** @type {string[]} */
    const texts = [];
    /** @type {[Store, (text: string) => boolean][]} */
    const writers = [["localStorage", writeKept], ["sessionStorage", (text) => !barred.has("sessionStorage") && put("sessionStorage", WORK, `${keeping ? stamp : ""}\n${text}`)]];
    for (const [store, writeTo] of writers) {
      let written = false;
      for (let i = 0; i < SIZES.length && !written; i++) written = writeTo(texts[i] ??= new TextDecoder().decode((await desk.call("store", SIZES[i])).bytes));
      behind[written ? "delete" : "add"](store);
    }
  } catch {
    // The desk has died, and the one that follows it stores again.
  }
  writing = false;
  if (again) {
    again = false;
    return write();
  }
  show();
}

const isKept = () => keeping && !contested && !behind.has("localStorage");

let warned = "";
function show() {
  byId("keep").textContent = keeping ? "Forget" : "Keep in this browser";
  byId("keep").title = keeping ? "Remove the work from this browser. It stays in this tab until you close that." :
    "Have the work back when you open this page again. Other pages on this computer's disk may be able to read it.";
  byId("safety").textContent = isKept() ? "Kept in this browser" : view.unsaved ? "Not saved" : view.aside ? "Other work is not saved" : "";
  byId("safety").className = isKept() ? "kept" : "";
  const lacking = keeping && behind.has("localStorage") ? "it will not be there tomorrow" : behind.has("sessionStorage") ? "a reload would lose your latest changes" : "";
  const text = contested ? "Another tab has kept other work in this browser, so what you do here is not being kept." :
    lacking && `This browser will not store the work, or is full, so ${lacking}.`;
  if (text === warned && byId("warning").hidden === !text) return;
  say(byId("warning"), warned = text, contested ? [
    { label: "Open the other tab's work", run: takeKept },
    { label: "Keep this tab's work instead", run() { stamp = get("localStorage")?.stamp ?? ""; write(); } },
    { label: "Do not keep this tab's work", run() { keeping = contested = false; write(); } },
  ] : [{ label: "Save the workbook", run: () => save("xlsx") }]);
}

/**
 * Opens what a store holds, or sets it aside if that cannot be done.
 * @param {Store} store
 */
async function restore(store) {
  const stored = get(store);
  if (!stored) return false;
  const { notice } = await change("restore", {}, new TextEncoder().encode(stored.text));
  if (!notice?.refused) {
    [keeping, stamp] = [stored.stamp !== "", stored.stamp];
    await settled();
    if (view.name) return true;
  }
  [keeping, stamp] = [false, ""];
  const key = ASIDE + Date.now();
  attempt(store, (storage) => storage.removeItem(WORK));
  if (!put(store, key, stored.text)) {
    put(store, WORK, stored.value);
    barred.add(store);
  }
  showAside(notice?.text);
  return false;
}

const takeKept = () => restore("localStorage").then(write);

function showAside(cause = "Stored work could not be opened.") {
  /** @type {Store[]} */
  const stores = ["sessionStorage", "localStorage"];
  const [first] = stores.flatMap((store) => (attempt(store, Object.keys) ?? []).filter((key) => key.startsWith(ASIDE) || key === WORK && barred.has(store)).map((key) => ({ store, key })));
  if (!first) return;
  const text = attempt(first.store, (storage) => storage.getItem(first.key)) ?? "";
  notify("");
  say(byId("set-aside"), `${cause} It has been set aside, and nothing is written over it.`, [
    { label: "Download it", run() { download("cddsolve-work.json", text); showAside(cause); } },
    { label: "Discard it", run() { attempt(first.store, (storage) => storage.removeItem(first.key)); barred.delete(first.store); showAside(); } },
  ]);
}

/** Brings back the work of this tab, or else the kept work. */
export async function resume() {
  if (!await restore("sessionStorage")) await restore("localStorage");
  if (byId("set-aside").hidden) showAside();
}

/** The columns that the planner has chosen to print. */
export const printChoice = {
  get: () => attempt("sessionStorage", (storage) => storage.getItem(PRINT)) ?? attempt("localStorage", (storage) => storage.getItem(PRINT)) ?? undefined,
  /** @param {string} choice */
  set: (choice) => [put("sessionStorage", PRINT, choice), keeping && put("localStorage", PRINT, choice)],
};

/** Reports whether closing the page now would lose work. */
export const isAtRisk = () => waiting > 0 || (view.unsaved || view.aside !== undefined) && (!isKept() || writing);

onPress(byId("keep"), () => {
  if (keeping && !contested) attempt("localStorage", (storage) => [WORK, PRINT].forEach((key) => storage.removeItem(key)));
  [keeping, stamp] = [!keeping, ""];
  const choice = printChoice.get();
  if (choice) printChoice.set(choice);
  write();
});

addEventListener("storage", ({ key }) => {
  if (key !== WORK && key !== null) return;
  compare();
  show();
});
subscribers.state.push(write);
