// The chart's own page: it chooses which result the viewer shows.

const byId = (id) => document.getElementById(id);
const lists = JSON.parse(byId("data").textContent);

const showResult = (index) => {
  const { results } = lists[byId("list").selectedIndex];
  byId("result").selectedIndex = index;
  for (const point of document.querySelectorAll(".point")) {
    point.classList.toggle("current", Number(point.dataset.result) === index);
  }
  viewer.show({ ...results[index], jobs: results.findLast((result, i) => i <= index && result.jobs).jobs }, { wheelZooms: true });
};

const showList = () => {
  const list = lists[byId("list").selectedIndex];
  byId("curve").hidden = byId("curve-card").hidden = !list.curve;
  byId("curve").innerHTML = list.curve ?? ""; // markup from the SVG writer, which escapes its text
  byId("result").replaceChildren(...list.results.map((result, i) => new Option(result.due?.text.replace(/^Due (date )?/, "") ?? i + 1)));
  byId("result").parentNode.hidden = list.results.length === 1;
  showResult(0);
};

if (lists.length) {
  byId("still").remove();
  byId("page").hidden = false;
  for (const list of lists) byId("list").add(new Option(list.title));
  byId("list").parentNode.hidden = lists.length === 1;
  byId("choices").hidden = lists.length === 1 && lists[0].results.length === 1;
  byId("list").onchange = showList;
  byId("result").onchange = () => showResult(byId("result").selectedIndex);
  byId("curve").onclick = (event) => {
    const point = event.target.closest(".point");
    if (point) showResult(Number(point.dataset.result));
  };
  showList();
}
