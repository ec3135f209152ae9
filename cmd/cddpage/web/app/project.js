// The way to the project, which the desk holds. Every change goes through change, and all that shows or stores the project
// subscribes here.

import { messageOf, notify, setStatus } from "./dom.js";
import { Death, Program } from "./program.js";

/** @import { Action, Calls, Reading, View } from "./messages.js" */
/** @import { Bytes } from "./program.js" */
/** @typedef {{[Name in keyof Calls]: Calls[Name]["reply"] extends View ? Name : never}[keyof Calls]} Change */

export let desk = new Program();
/** @type {View} */
export let view = { name: "", lineage: 0, undo: "", redo: "", unsaved: false };
/** @type {Reading | undefined} of the last project that was read */
export let reading;

export const subscribers = {
  /** @type {((call: Change) => unknown)[]} after each change, which may have been refused */
  view: [],
  /** @type {((reading: Reading) => unknown)[]} once no further change is waiting */
  reading: [],
  /** @type {(() => unknown)[]} when there is something new to store */
  state: [],
};

/** How many changes the desk has yet to answer. */
export let waiting = 0;
let latest = Promise.resolve();
/** @type {Bytes | undefined} the last state that the desk could read */
let sound;

/**
 * Resolves as soon as the change is made or refused. Reading it takes longer.
 * @template {Change} Name
 * @param {Name} call
 * @param {Calls[Name]["args"]} args
 * @param {Bytes} [bytes]
 * @returns {Promise<View>}
 */
export function change(call, args, bytes) {
  setStatus("reading", "Reading…");
  waiting++;
  const changed = desk.call(call, args, bytes).finally(() => waiting--).then((/** @type {View} */ next) => {
    view = next;
    const { text = "", refused, setting, actions = [] } = next.notice ?? {};
    if (call !== "look") notify(setting ? "" : text, actions.map(buttonOf), refused);
    for (const subscriber of subscribers.view) subscriber(call);
    touch();
    return next;
  });
  latest = changed.then(read).catch(recover);
  return changed.catch((error) => ({ ...view, notice: { text: messageOf(error), refused: true, setting: "" } }));
}

async function read() {
  if (!view.name) return setStatus("ready", "Ready for a sheet");
  if (waiting) return;
  const [next, { bytes }] = await Promise.all([desk.call("read", {}), desk.call("store", { lean: true })]);
  sound = bytes;
  if (waiting) return;
  reading = next;
  for (const subscriber of subscribers.reading) subscriber(next);
}

/**
 * A desk that has died gives way to one with the last state that could be read.
 * @param {unknown} error
 */
async function recover(error) {
  if (!(error instanceof Death)) {
    setStatus("failed", "Something went wrong", messageOf(error));
    throw error;
  }
  if (error !== desk.death) return;
  const last = sound;
  [desk, sound, reading] = [new Program(), undefined, undefined];
  await (last ? change("restore", {}, last) : change("look", {}));
  notify(`That could not be done, since ${error.message}.${last ? " Your work is as it was before." : ""}`, [], true);
}

/** Resolves once every change so far has been read. */
export async function settled() {
  for (let known; known !== latest;) await (known = latest);
}

/** Says that the desk has something new to store, such as a plan. */
export function touch() {
  if (view.name) for (const subscriber of subscribers.state) subscriber();
}

/** Takes over what a plan or a download has changed, which needs no new reading. */
export async function glance() {
  const next = await desk.call("look", {});
  if (waiting || !next.name) return;
  view = next;
  for (const subscriber of subscribers.view) subscriber("look");
  touch();
}

/** @param {Action} action */
export const perform = ({ call, args }) => change(/** @type {Change} */ (call), JSON.parse(args));

/** @param {Action} action */
export const buttonOf = (action) => ({ label: action.label, run: () => perform(action) });
