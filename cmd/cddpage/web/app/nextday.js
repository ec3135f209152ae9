// Moving on to the next day: the new start, what has been done by then, and how near to stay to this plan.

import { add, addPicker, byId, dialogById, inputById, messageOf, notify, onEnter, onPress } from "./dom.js";
import { change, desk, settled, view } from "./project.js";

/** @import { NextDay, Step } from "./messages.js" */

const dialog = dialogById("day-dialog"), start = inputById("day-start"), fault = byId("day-fault");
const SETTINGS = { "frozen-until": inputById("day-frozen"), "switch-cost": inputById("day-switch") };

/** @type {NextDay | undefined} */
let day;
/** @type {{step: Step, state: HTMLSelectElement, end: HTMLInputElement}[]} */
let rows = [];
let proposing = Promise.resolve();

/** @param {string} when */
async function propose(when) {
  day = undefined;
  day = await desk.call("nextDay", { start: when });
  fault.textContent = "";
  start.value = day.start;
  byId("day-dated").hidden = !day.dated;
  byId("day-undated").hidden = day.dated;
  byId("day-steps").replaceChildren();
  rows = (day.begun ?? []).map((step) => {
    const row = add(byId("day-steps"), "tr");
    add(row, "th", { scope: "row" }, step.name);
    for (const text of [step.machine, step.start]) add(row, "td", {}, text);
    const state = add(add(row, "td"), "select", { "aria-label": `${step.name}: how far it is` });
    const end = add(add(row, "td"), "input", { "aria-label": `${step.name}: when it will end`, value: step.end, autocomplete: "off" });
    state.append(new Option("Done", "done"), new Option("Running until", "running", false, !step.done), new Option("Not begun", "open"));
    const fit = () => { end.hidden = state.value !== "running"; };
    state.onchange = fit;
    fit();
    return { step, state, end };
  });
}

const refresh = () => {
  if (start.value !== day?.start) proposing = propose(start.value).catch((error) => { fault.textContent = messageOf(error); });
};
start.onchange = refresh;
onEnter(start, refresh);
addPicker(start, "datetime-local", "New start", refresh);

onPress(byId("next-day"), async () => {
  await settled();
  try {
    await propose("");
  } catch (error) {
    return notify(messageOf(error), [], true);
  }
  for (const [name, input] of Object.entries(SETTINGS)) input.value = view.settings?.find((setting) => setting.name === name)?.value ?? "";
  dialog.showModal();
});

onPress(byId("day-go"), async () => {
  await proposing;
  if (!day) return start.focus();
  const begun = rows.filter(({ state }) => state.value !== "open").map(({ step, state, end }) => ({ ...step, done: state.value === "done", end: end.value }));
  const jobs = begun.filter(({ changeover }) => !changeover);
  const { notice } = await change("moveOn", {
    key: day.key, newDay: true,
    done: jobs.filter(({ done }) => done).map(({ job }) => job),
    running: jobs.filter(({ done }) => !done).map(({ job, end }) => ({ job, end })),
    ready: begun.filter(({ changeover }) => changeover).map(({ job, done, end }) => ({ job, end: done ? "" : end })),
    settings: [...day.dated ? [{ name: "start", value: day.start }] : [], ...Object.entries(SETTINGS).map(([name, { value }]) => ({ name, value }))],
  });
  if (!notice?.refused) return dialog.close();
  notify("");
  fault.textContent = notice.text;
});
