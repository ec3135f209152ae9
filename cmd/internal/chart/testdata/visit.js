// Uses the page as a visitor would, and leaves the failed expectations for browser_test.go.
import { openPrint, reveal, setActions, show } from "chart/viewer.js";

const failures = [];
const $ = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];
const texts = (selector) => all(selector).map((node) => node.textContent);
const bars = () => all("#plot .bar");
const count = (kind) => all(`#plot svg:last-child .${kind}`).length;
const expect = (what, got, want) => {
  if (got !== want) failures.push(`${what}: got ${got}, want ${want}`);
};
const detail = (name) => all("#details dt").find((term) => term.textContent === name)?.nextSibling.textContent;
const centre = (node) => {
  const frame = node.getBoundingClientRect();
  return { clientX: frame.left + frame.width / 2, clientY: frame.top + frame.height / 2, bubbles: true };
};
const point = (type, at) => $("#plot").dispatchEvent(new PointerEvent(type, at));
const drag = (from, to) => [["pointerdown", from], ["pointermove", to], ["pointerup", to]].forEach(([type, at]) => point(type, at));
const press = (selector, ...keys) => keys.forEach((key) => $(selector).dispatchEvent(new KeyboardEvent("keydown", { key })));
const find = (text) => {
  $("#find").value = text;
  $("#find").dispatchEvent(new Event("input"));
};
const pickList = (index) => {
  $("#find").value = "";
  $("#list").selectedIndex = index;
  $("#list").dispatchEvent(new Event("change"));
};
const inside = (node, frame) => {
  const inner = node.getBoundingClientRect(), outer = frame?.getBoundingClientRect() ?? new DOMRect(0, 0, innerWidth, innerHeight);
  return inner.left >= outer.left - 1 && inner.right <= outer.right + 1 && inner.top >= outer.top - 1 && inner.bottom <= outer.bottom + 1;
};
const overlapping = (nodes) => {
  const frames = nodes.map((node) => node.getBBox());
  return frames.filter((a, i) => frames.slice(0, i).some((b) => a.x < b.x + b.width && b.x < a.x + a.width && Math.abs(a.y - b.y) < 13)).length;
};
const onPaper = (read) => {
  dispatchEvent(new Event("beforeprint"));
  const found = read();
  dispatchEvent(new Event("afterprint"));
  return found;
};
const dataOf = (index) => JSON.parse($("#data").textContent)[index].results[0];

const visits = {
  smallList() {
    expect("bars", bars().map((bar) => bar.classList[1]).join(), "early,late,late");
    expect("verdict", $("#verdict").textContent, "Proved optimal");
    expect("element from a name", onPaper(() => $("#injected")), null);
    point("pointermove", centre(bars()[0]));
    expect("name", detail("Job"), "<" + '/script><b id="injected">&{{data}}');
    drag(centre(bars()[1]), centre(bars()[1]));
    point("pointerleave", {});
    expect("pinned cost", detail("Cost"), "0.009");
    expect("exact end past 2^53", detail("End"), "230584300921369396.1");
    press("#plot", "ArrowRight");
    expect("next job", detail("Job"), "3");
    $('.point[data-result="1"] circle').dispatchEvent(new MouseEvent("click", { bubbles: true }));
    expect("cost at the other due date", $("#headline").textContent, "Total cost 0.043");
    expect("verdict there", $("#verdict").className, "open");
  },

  zooming() {
    pickList(1);
    expect("curve for one due date", $("#curve").hidden, true);
    expect("bars of 1000 jobs", bars().length, 1000);
    $("#zoom-in").click();
    expect("about half in view", Math.abs(bars().length - 500) < 50, true);
    $("#plot").dispatchEvent(new WheelEvent("wheel", { ...centre($("#plot")), deltaY: -250 }));
    expect("about a quarter in view", Math.abs(bars().length - 250) < 40, true);
    const grip = centre($("#plot svg:last-child")), jobAtGrip = () => point("pointermove", grip) && Number(detail("Job")), before = jobAtGrip();
    drag(grip, { ...grip, clientX: grip.clientX - 200 });
    expect("dragging left shows later jobs", jobAtGrip() > before, true);
    $("#zoom-all").click();
    expect("all in view again", bars().length, 1000);
  },

  longList() {
    pickList(2);
    expect("few shapes for 100,000 jobs", all("#plot *").length < 150, true);
    expect("one page of rows", all("#jobs tbody tr").length, 500);
    find("77777");
    expect("found job", detail("Position"), "77777");
    expect("bars around it", bars().length, 21);
    expect("its page of the table", $("#jobs-page").value + " " + $("#jobs .current td").textContent, "77,501 to 78,000 77777");
  },

  emptyList() {
    pickList(3);
    $("#zoom-due").click();
    press("#plot", "ArrowRight");
    expect("no jobs", $("#in-view").textContent, "0 jobs");
    expect("no lists", onPaper(() => all("#paper table").length), 0);
  },

  shop() {
    pickList(4);
    expect("lanes", texts("#plot svg:first-child .strong").join(), "Lathe,Mill");
    expect("marks", ["mark", "window", "release", "break", "closed"].map(count).join(), "3,1,1,1,1");
    expect("days", texts("#plot svg:first-child .plain").join(), "Mon 1 Mar,Tue 2 Mar");
    $("#jobs-all").click();
    expect("a row", texts("#jobs tbody tr:nth-child(2) td").join("|"),
      "Axle|Lathe|2|Mon 1 Mar 10:00|Mon 1 Mar 14:00|Tue 2 Mar 10:00|Tue 2 Mar 08:20|4 h|1.67 h late|€1/h|€1,000/h|€1,666.67");
    $("#jobs-all").click();
    point("pointermove", centre(bars()[2]));
    expect("job in the second lane", detail("Machine") + detail("Job"), "MillHinge");
  },

  curve() {
    pickList(5);
    expect("a date and a cost at each point", all(".point").map((point) => point.querySelectorAll("text").length).join(""), "222222222222");
    expect("labels that collide", overlapping(all(".point text")), 0);
    expect("labels cut off", all(".point text").filter((label) => !inside(label, $("#curve svg"))).length, 0);
    expect("one machine prints a row for each job", onPaper(() => new Set(texts("#paper .plain:not(.end)")).size), 30);
  },

  factory() {
    pickList(6);
    expect("a factory's marks", ["changeover", "idle", "link", "deadline", "undated"].map(count).join(), "1,1,1,1,1");
    expect("rows go by order", texts("#plot svg:last-child .plain:not(.end)").join(), "Cut,Spray,Sign");
    find("Spray");
    expect("a step", ["After", "Changeover before", "Duration", "Paused", "Timing"].map(detail).join("|"), "Cut|White to Red, 2 from 3, cost 7|4|3|1 late");
    expect("its order is followed", count("followed"), 1);
    expect("a changeover on paper", onPaper(() => texts("#paper .changing").join()), "Changeover: White to Red, 2 from 3, cost 7");
  },

  conflict() {
    pickList(7);
    expect("explanation", $("#explanation").textContent.slice(0, 27), "Spray cannot be done by 10.");
    expect("marks of the conflict", ["bar.missed", "culprit"].map(count).join(), "1,1");
    expect("no list passes for a plan", onPaper(() => texts("#paper .title").map((title) => title.includes("This is no plan")).join()), "true,true");
  },

  everyOrderWithItsCost() {
    pickList(8);
    expect("rows", all("#jobs tbody tr").length, 300);
    expect("the cost is in sight", $("#jobs thead th:last-child").textContent + inside($("#jobs thead th:last-child"), $("#jobs-frame")), "Costtrue");
    $("#jobs-all").click();
    expect("also among all columns", texts("#jobs th").includes("Order") && inside($("#jobs th.cost"), $("#jobs-frame")), true);
    $("#jobs-all").click();
    $("#jobs th.cost button").click();
    expect("dearest first", texts("#jobs tbody tr:first-child :is(.name, .cost)").join(), "WO-70298,3.08 EUR");
    $("#jobs tbody tr").click();
    expect("rates in the sheet's units", [detail("Job"), detail("Early cost"), detail("Late cost")].join(), "WO-70298,1 EUR/day,1 EUR/h");
  },

  finding() {
    pickList(8);
    scrollTo(0, document.body.scrollHeight);
    find("12");
    expect("the order itself", detail("Order") + " " + $("#find-count").textContent.slice(0, 4), "12 1 of");
    expect("scrolled to", [inside($("#plot .chosen")), inside($("#jobs .current .name"), $("#jobs-frame")), inside($("#find"))].join(), "true,true,true");
    press("#find", "Enter");
    expect("then an equal quantity", detail("Quantity") + " " + $("#find-count").textContent.slice(0, 4), "12 2 of");
    $("#find-back").click();
    expect("and back", detail("Order"), "12");
    find(" MULLER ");
    expect("without case or accents", $("#find-count").textContent, "1 of 300");
    find("(");
    expect("nothing", $("#find-count").textContent, "No match");
  },

  choosingWhatToPrint() {
    pickList(8);
    const tick = (group, name) => all(`#print-${group} label`).find((label) => label.textContent === name).click();
    const titles = () => onPaper(() => texts("#paper .list:first-child :is(h2, th)").join());
    let choice;
    document.addEventListener("printing", ({ detail }) => { choice = detail.choice; });
    openPrint();
    for (const name of ["Customer", "Remark", "Cost"]) tick("columns", name);
    for (const label of all("#print-columns label").filter(({ textContent }) => /Due|Duration|Done/.test(textContent))) label.firstChild.checked && label.click();
    tick("machines", "Lathe");
    const mill = "Mill,Job,Part,Quantity,Order,Start,End,Cost", both = mill.replace("Mill", "Lathe") + "," + mill;
    expect("the chosen columns and machine", titles(), mill);
    $("#print-dialog").close();
    expect("the next print has all machines", titles(), both);
    show(dataOf(8), { printChoice: "{" });
    expect("the usual columns", titles().includes("Customer"), true);
    show(dataOf(8), { printChoice: choice });
    expect("a choice that was kept", titles(), both);
    $("#zoom-in").click();
    expect("all jobs, however far the screen is zoomed", onPaper(() => all("#paper .list td.name").length), 300);
    openPrint();
    $("#print-period").click();
    expect("the middle half of the axis", Math.abs(onPaper(() => all("#paper .list td.name").length) - 200) < 5, true);
    $("#print-dialog").close();
  },

  changesAndLoad() {
    pickList(9);
    expect("flags", ["moved", "added", "frozen", "former"].map(count).join(), "1,1,1,1");
    expect("legend", texts("#legend li").slice(3, 6).join(), "Moved: 1 job,New: 1 job,Frozen: 1 job");
    reveal(1);
    expect("where it was", detail("Note"), "moved from Mill, Mon 1 Mar 10:00");
    expect("load by day", texts("#load tr:nth-child(2) > *").join(), "Lathe,60%,50%,100%");
    expect("load beside the lanes", texts("#plot svg:first-child .muted:not(.middle)").join(), "Load,60%,71%");
  },

  pinning() {
    const pins = [], taken = () => pins.splice(0).map(({ job, machine, start }) => `${job} on ${machine} at ${start}`).join();
    document.addEventListener("pin", ({ detail }) => pins.push(detail));
    const [lever, axle, hinge, rotor] = [0, 1, 2, 3];
    const bar = (index) => centre(bars()[index]), hours = (at, count) => ({ ...at, clientX: at.clientX + count * bars()[1].getBoundingClientRect().width / 4 });
    pickList(4);
    drag(bar(lever), hours(bar(lever), 1));
    expect("a chart that only shows", taken(), "");

    show(dataOf(4), { pinnable: true });
    drag(bar(lever), hours(bar(lever), 1));
    expect("an hour later", taken(), "0 on 0 at 3");
    drag(bar(lever), { ...hours(bar(lever), 5.4), clientY: bar(hinge).clientY });
    expect("to the other machine, and out of its break", taken(), "0 on 1 at 18");
    drag(bar(hinge), { ...hours(bar(hinge), 1), clientY: bar(lever).clientY });
    expect("not to a machine that cannot run it", taken(), "2 on 1 at 3");
    drag(bar(axle), hours(bar(axle), -6));
    expect("not before its release", taken(), "1 on 0 at 6");
    point("pointerdown", bar(rotor));
    point("pointermove", hours(bar(rotor), 1));
    press("#plot", "Escape");
    point("pointerup", hours(bar(rotor), 1));
    expect("cancelled", taken() + all(".ghost").length, "0");

    point("pointerdown", bar(lever));
    point("pointermove", hours(bar(lever), 2));
    show(dataOf(4), { pinnable: true, keepZoom: true });
    point("pointerup", hours(bar(lever), 2));
    expect("a new plan leaves the job in hand", taken(), "0 on 0 at 6");

    reveal(rotor);
    press("#plot", "Enter", "ArrowRight", "ArrowRight", "ArrowUp");
    expect("the new start in words", $("#details-list").textContent.slice(0, 40), "Start Rotor at Mon 1 Mar 14:40 on Lathe.");
    press("#plot", "Enter");
    expect("by keyboard", taken(), "3 on 0 at 20");

    setActions((job) => [{ label: "Ask", run: () => pins.push({ job }) }]);
    point("pointermove", bar(lever));
    expect("the way to the buttons leads over other jobs", detail("Job") + $("#details button").checkVisibility(), "Rotortrue");
    expect("buttons", texts("#details button").join(), "Move or pin,Ask");
    $("#details button:last-child").click();
    expect("the page's own button", pins[0]?.job, rotor);
  },
};

window.onerror = (message) => failures.push(message);
$("#plot").setPointerCapture = () => {}; // which takes only a real pointer
for (const [name, visit] of Object.entries(visits)) {
  try {
    visit();
  } catch (error) {
    failures.push(`${name}: ${error.message}`);
  }
}
document.body.textContent = failures.length ? failures.join("\n") : "every expectation held";
window.dump?.(`outcome: ${document.body.textContent}\n`);
