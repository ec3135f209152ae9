// Uses the page as a visitor would, and leaves the failed expectations in the body for browser_test.go.
(() => {
  const failures = [];
  const $ = (selector) => document.querySelector(selector);
  const bars = () => [...document.querySelectorAll("#plot .bar")];
  const expect = (what, got, want) => {
    if (got !== want) failures.push(`${what}: got ${got}, want ${want}`);
  };
  const detail = (name) =>
    [...document.querySelectorAll("#details dt")].find((term) => term.textContent === name)?.nextSibling.textContent;
  const centre = (node) => {
    const frame = node.getBoundingClientRect();
    return { clientX: frame.left + frame.width / 2, clientY: frame.top + frame.height / 2, pointerId: 1, bubbles: true };
  };
  const point = (type, at) => $("#plot").dispatchEvent(new PointerEvent(type, at));
  const pickList = (index) => {
    $("#list").selectedIndex = index;
    $("#list").dispatchEvent(new Event("change"));
  };
  const inView = () => Number($("#in-view").textContent.match(/\d+/)[0]);
  window.onerror = (message) => failures.push(message);

  try {
    expect("bars", bars().map((bar) => bar.classList[1]).join(), "early,late,late");
    expect("verdict", $("#verdict").textContent, "Proved optimal");
    expect("element from a name", $("#injected"), null);
    point("pointermove", centre(bars()[0]));
    expect("name", detail("Job"), '<' + '/script><b id="injected">&{{data}}');
    point("pointerdown", centre(bars()[1]));
    point("pointerup", centre(bars()[1]));
    point("pointerleave", {});
    expect("pinned cost", detail("Cost"), "0.009");
    expect("exact end past 2^53", detail("End"), "230584300921369396.1");
    $("#plot").dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowRight" }));
    expect("next job", detail("Job"), "3");
    $('.point[data-result="1"] circle').dispatchEvent(new MouseEvent("click", { bubbles: true }));
    expect("cost at the other due date", $("#headline").textContent, "Total cost 0.043");
    expect("verdict there", $("#verdict").className, "open");

    pickList(1);
    expect("curve for one due date", $("#curve").hidden, true);
    expect("bars of 1000 jobs", bars().length, 1000);
    $("#zoom-in").click();
    expect("about half in view", Math.abs(inView() - 500) < 50, true);
    $("#plot").dispatchEvent(new WheelEvent("wheel", { ...centre($("#plot")), deltaY: -250 }));
    expect("about a quarter in view", Math.abs(inView() - 250) < 40, true);
    const firstInView = () => Number($("#jobs td").textContent), before = firstInView(), grip = centre($("#plot"));
    point("pointerdown", grip);
    point("pointermove", { ...grip, clientX: grip.clientX - 200 });
    point("pointerup", grip);
    expect("dragging left shows later jobs", firstInView() > before, true);
    $("#zoom-all").click();
    expect("all in view again", inView(), 1000);

    pickList(2);
    expect("few shapes for 100,000 jobs", $("#plot").querySelectorAll("*").length < 150, true);
    $("#find").value = "77777";
    $("#find").dispatchEvent(new Event("input"));
    expect("found job", detail("Position"), "77777");
    expect("bars around it", bars().length, 21);

    pickList(3);
    $("#zoom-due").click();
    expect("no jobs", inView(), 0);

    pickList(4);
    const texts = (selector) => [...document.querySelectorAll(selector)].map((node) => node.textContent);
    const count = (kind) => document.querySelectorAll(`#plot svg:last-child .${kind}`).length;
    expect("lanes", texts("#plot svg:first-child .strong").join(), "Lathe,Mill");
    expect("marks", ["mark", "window", "release", "break", "closed"].map(count).join(), "3,1,1,1,1");
    expect("days", texts("#plot svg:first-child .plain").join(), "Mon 1 Mar,Tue 2 Mar");
    expect("a row", texts("#jobs tbody tr:nth-child(2) td").join("|"),
      "Axle|Lathe|2|Mon 1 Mar 10:00|Mon 1 Mar 14:00|Tue 2 Mar 10:00|Tue 2 Mar 08:20|4 h|1.67 h late|€1/h|€1,000/h|€1,666.67");
    point("pointermove", centre(bars()[2]));
    expect("job in the second lane", detail("Machine") + detail("Job"), "MillHinge");

    pickList(5);
    $("#zoom-in").click();
    dispatchEvent(new Event("beforeprint"));
    expect("names in a print", new Set(texts("#plot svg:not(:first-child) .plain:not(.end)")).size, 200);
    expect("rows in a print", $("#jobs tbody").rows.length, 200);
    dispatchEvent(new Event("afterprint"));
    expect("zoom after a print", inView() < 200, true);

    pickList(6);
    expect("a factory's marks", ["changeover", "idle", "link", "deadline", "undated"].map(count).join(), "1,1,1,1,1");
    expect("rows go by order", texts("#plot svg:last-child .plain:not(.end)").join(), "Cut,Spray,Sign");
    $("#find").value = "Spray";
    $("#find").dispatchEvent(new Event("input"));
    expect("a step", ["After", "Changeover before", "Duration", "Paused", "Timing"].map(detail).join("|"), "Cut|White to Red, 2 from 3, cost 7|4|3|1 late");
    expect("its order is followed", count("followed"), 1);
  } catch (error) {
    failures.push(error.stack);
  }
  document.body.textContent = failures.length ? failures.join("\n") : "every expectation held";
})();
