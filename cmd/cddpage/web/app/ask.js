// The two questions about an order: what it costs to have it on time, and when it can be promised.

import { add, addButton, byId, dialogById, inputById, messageOf, onEnter, onPress } from "./dom.js";
import { drawn } from "./plan.js";
import { Death, Errand } from "./program.js";
import { desk, glance, perform, settled } from "./project.js";
import { present } from "./search.js";

/** @import { Action, AskReply } from "./messages.js" */

const MOST_SUGGESTIONS = 2000;
const dialog = dialogById("ask-dialog"), order = inputById("ask-order"), answer = byId("ask-answer");
/** @type {Errand | undefined} */
let asking;

/** @param {"explain" | "promise"} [question] to ask at once */
export function openQuestion(name = order.value, question = undefined) {
  order.value = name;
  byId("ask-orders").replaceChildren(...[...new Set(drawn.details.orders)].slice(0, MOST_SUGGESTIONS).map((each) => new Option(each)));
  answer.replaceChildren();
  dialog.showModal();
  order.select();
  if (question) ask(question);
}

/** @param {"explain" | "promise"} question */
async function ask(question) {
  asking?.stop();
  if (!order.value.trim()) return order.focus();
  const own = (asking = new Errand());
  answer.replaceChildren();
  add(answer, "p", { class: "busy" }, "Working it out. This can take several seconds…");
  try {
    const reply = await own.run(async (program) => {
      await settled();
      const { bytes } = await desk.call("store", { lean: true, alone: true });
      return program.call("ask", { question, job: order.value }, bytes);
    });
    if (reply.key) {
      const { report } = await desk.call("report", { key: reply.key, seconds: 0, end: "besides" }, reply.bytes);
      if (report) present(reply.key, report);
      await glance();
    }
    show(reply);
  } catch (error) {
    if (error instanceof Death && error.end === "stopped") return;
    answer.replaceChildren();
    add(answer, "p", { class: "fault" }, messageOf(error));
  }
}

/** @param {AskReply} reply */
function show({ text, take, offers }) {
  /** @type {(parent: HTMLElement, action?: Action, look?: string) => unknown} */
  const offer = (parent, action, look = "") => action && addButton(parent, action.label, () => {
    dialog.close();
    perform(action);
  }, { class: look });
  answer.replaceChildren();
  add(answer, "p", {}, text);
  offer(answer, take);
  if (!offers) return;
  const table = add(add(answer, "div", { class: "rolling" }), "table"), titles = add(add(table, "thead"), "tr"), body = add(table, "tbody");
  for (const heading of ["Done by", "Costs the others", "", ""]) add(titles, "th", { scope: "col" }, heading);
  for (const earlier of offers) {
    const row = add(body, "tr");
    for (const cell of earlier.cells) add(row, "td", {}, cell);
    offer(add(row, "td"), earlier.take, "quiet");
  }
}

onPress(byId("ask"), () => openQuestion());
onPress(byId("ask-explain"), () => ask("explain"));
onPress(byId("ask-promise"), () => ask("promise"));
onEnter(order, () => byId("ask-explain").focus());
dialog.onclose = () => asking?.stop();
