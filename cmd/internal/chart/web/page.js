// The chart's own page: it chooses which result the viewer shows.

import { byId } from "chart/dom.js";
import { openPrint, show } from "chart/viewer.js";

/**
 * As in html.go. A result lacks its jobs where the one before has the same.
 * @type {{title: string, curve?: string, results: import("chart/viewer.js").PlanData[]}[]}
 */
const lists = JSON.parse(byId("data").textContent ?? "");
const [listField, resultField] = ["list", "result"].map((id) => /** @type {HTMLSelectElement} */ (byId(id)));

/** @param {number} index */
function showResult(index) {
  const { results } = lists[listField.selectedIndex], { jobs } = results.findLast((result, i) => i <= index && result.jobs) ?? results[0];
  resultField.selectedIndex = index;
  for (const point of document.querySelectorAll(".point")) point.classList.toggle("current", point.getAttribute("data-result") === String(index));
  show({ ...results[index], jobs }, { wheelZooms: true });
}

function showList() {
  const { curve, results } = lists[listField.selectedIndex];
  byId("curve").hidden = byId("curve-card").hidden = !curve;
  byId("curve").innerHTML = curve ?? ""; // markup from the SVG writer, which escapes its text
  resultField.replaceChildren(...results.map((result, i) => new Option(result.due?.text?.replace(/^Due (date )?/, "") ?? String(i + 1))));
  byId("result-label").hidden = results.length === 1;
  showResult(0);
}

if (lists.length) {
  byId("still").remove();
  byId("page").hidden = false;
  for (const list of lists) listField.add(new Option(list.title));
  byId("list-label").hidden = lists.length === 1;
  listField.onchange = showList;
  resultField.onchange = () => showResult(resultField.selectedIndex);
  byId("print").onclick = openPrint;
  byId("curve").onclick = ({ target }) => {
    const point = /** @type {Element} */ (target).closest(".point");
    if (point) showResult(Number(point.getAttribute("data-result")));
  };
  showList();
}
