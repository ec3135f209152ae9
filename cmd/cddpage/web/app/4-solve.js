// One run: read the sheet, solve it, show each better plan, and then plot other due dates.

const FIRST_PAUSE = 150, REPORT_PAUSE = 400; // ms before the first report of a running solve, and between two
const DRAWING_PAUSE = 5; // the next plan waits this many times as long as the last took to draw

let file; // { name, bytes, pasted }
let run; // the one on show. A newer run replaces it, and then the older says no more.

function setStatus(state, head, more = "", badge = "") {
  document.body.dataset.state = state;
  byId("status-head").textContent = head;
  byId("status-more").textContent = more;
  byId("status-badge").textContent = badge;
  byId("status-badge").hidden = !badge;
  const planned = state === "proved" || state === "unproved", stopHadFocus = document.activeElement === byId("stop");
  byId("stop").hidden = state !== "solving";
  byId("again").hidden = state !== "unproved" && !(state === "failed" && file);
  byId("go-to-question").hidden = state !== "asking";
  byId("outputs").hidden = !planned;
  for (const button of document.querySelectorAll("[data-save]")) button.disabled = !planned;
  byId("certify").disabled = state !== "proved";
  byId("certify").textContent = "Certificate";
  byId("certificate-help").textContent = "The certificate is a proof that no plan is cheaper, which cddsolve verify can check." +
    (state === "proved" ? "" : " Only a proved plan has one.");
  if (state === "asking" || state === "failed") byId("plan").hidden = true;
  if (stopHadFocus && byId("stop").hidden) byId("status").focus({ preventScroll: true });
}

function fail(error) {
  if (error.outOfMemory) setStatus("failed", "The browser ran out of memory", "Try a shorter list, or the command-line program.");
  else setStatus("failed", "There is no plan", inPageWords(error.message));
}

class Run {
  #programs = new Set();
  #order; // what a solver needs to know, as the desk wrote it
  #unreported = {};
  #timer;
  #drawn = false;
  #ended = false;
  #certifier;

  // ask calls the desk, and never returns once another run is on show.
  async ask(...call) {
    if (run !== this) return new Promise(() => {});
    const answer = desk.call(...call);
    await answer.catch(() => {});
    return run === this ? answer : new Promise(() => {});
  }

  // inProgram lends a worker. It is ended afterwards, since a worker never gives memory back.
  async inProgram(work) {
    const program = takeProgram();
    this.#programs.add(program);
    try {
      return await work(program);
    } finally {
      program.stop();
      this.#programs.delete(program);
      keepSpare();
    }
  }

  stop() {
    for (const program of this.#programs) program.stop();
  }

  async start() {
    setStatus("reading", "Reading the sheet…");
    byId("plan").classList.add("stale");
    if (desk.death) desk = new Program();
    if (desk.file !== file) desk.call("open", { name: file.name }, (desk.file = file).bytes).catch(() => {}); // the next call fails too
    const reading = await this.ask("read", { settings: currentSettings(), rows: rowsWanted });
    showReading(reading);
    if (reading.question) {
      setStatus("asking", reading.question.head, inPageWords(reading.question.text));
      return question.scrollIntoView({ block: "nearest" });
    }
    byId("command").textContent = reading.command;
    byId("curve").replaceChildren();
    this.#order = reading.bytes;
    setStatus("solving", "Looking for a plan…");
    const last = await this.inProgram((program) => this.#solve(program));
    if (last.promises) await this.inProgram((program) => this.#plot(program, last.promises)).catch(() => {}); // the plan stands without it
  }

  async #solve(program) {
    const began = performance.now();
    let nextDrawing = began;
    const tick = async () => {
      const now = performance.now(), withPlan = "plan" in this.#unreported && now >= nextDrawing;
      await this.#report({ seconds: (now - began) / 1000 }, withPlan).catch(() => {}); // the last report fails too
      if (withPlan) nextDrawing = now + DRAWING_PAUSE * (performance.now() - now);
      if (!this.#ended) this.#timer = setTimeout(tick, REPORT_PAUSE);
    };
    program.onEvent = (event, bytes) => { this.#unreported[event] = bytes; };
    this.#timer = setTimeout(tick, FIRST_PAUSE);
    const end = await program.call("solve", { live: true }, this.#order).then(
      ({ standing }) => ({ end: "finished", standing }),
      (error) => ({ end: error.stopped ? "stopped" : error.outOfMemory ? "memory" : error instanceof Death ? "crashed" : "refused", cause: error.message }));
    this.#ended = true;
    clearTimeout(this.#timer);
    return this.#report({ seconds: (performance.now() - began) / 1000, ...end }, true);
  }

  async #report(args, withPlan) {
    const { plan, standing } = this.#unreported;
    this.#unreported = plan && !withPlan ? { plan } : {};
    const report = await this.ask("report", { standing: standing && new TextDecoder().decode(standing), ...args }, withPlan ? plan : undefined);
    setStatus(report.state, report.head, inPageWords(report.more), report.badge);
    byId("status").dataset.seconds = report.seconds;
    for (const warning of report.warnings ?? []) add(byId("notes"), "li", {}, warning);
    if (args.end) byId("curve-card").hidden = !report.promises; // at once, so that nothing moves when the points come
    if (!report.chart && !report.tooLong) return report;
    byId("plan").hidden = false;
    byId("plan").classList.remove("stale");
    byId("too-long").hidden = !report.tooLong;
    byId("drawing").hidden = !report.chart;
    if (report.chart) viewer.show(report.chart, { keepZoom: this.#drawn });
    this.#drawn = true;
    return report;
  }

  async #plot(program, count) {
    for (let index = 0; index < count; index++) {
      const { bytes } = await this.ask("promise", { index });
      const { standing } = await program.call("solve", { brief: true }, bytes);
      await this.ask("price", { index, standing });
      await this.drawCurve();
    }
  }

  async drawCurve() {
    const { picture, dates } = await this.ask("plot", { width: byId("curve").clientWidth });
    byId("curve").innerHTML = picture; // markup from the SVG writer, which escapes its text
    byId("curve").firstElementChild?.setAttribute("role", "group");
    for (const point of byId("curve").querySelectorAll(".point")) {
      const index = Number(point.dataset.result);
      point.classList.toggle("current", !dates[index]);
      point.setAttribute("tabindex", 0);
      point.setAttribute("role", "button");
      point.onkeydown = (event) => {
        if (event.key !== "Enter" && event.key !== " ") return;
        event.preventDefault();
        point.onclick();
      };
      point.onclick = () => {
        if (!dates[index]) return;
        set("due-date", dates[index]);
        byId("status").focus({ preventScroll: true });
        solve();
      };
    }
  }

  // certify solves again, this time keeping the proof. A second call stops that.
  async certify() {
    if (this.#certifier) return this.#certifier.stop();
    const help = byId("certificate-help"), usual = help.textContent;
    byId("certify").textContent = "Stop writing";
    help.textContent = "Writing the certificate…";
    const outcome = await this.inProgram(async (program) => {
      this.#certifier = program;
      const { standing, bytes } = await program.call("solve", { certify: true }, this.#order);
      const { name, advice } = await this.ask("certified", { standing });
      download(name, bytes);
      return advice;
    }).catch((error) => (error.stopped ? usual : `There is no certificate: ${error.outOfMemory ? "the browser ran out of memory" : error.message}.`));
    if (run !== this) return;
    this.#certifier = undefined;
    help.textContent = outcome;
    byId("certify").textContent = "Certificate";
  }
}

function solve() {
  if (!file) return;
  const older = run, newer = (run = new Run());
  older?.stop();
  newer.start().catch((error) => run === newer && fail(error));
}

byId("stop").onclick = () => run.stop();
byId("again").onclick = solve;
byId("certify").onclick = () => run.certify();
byId("print").onclick = viewer.openPrint;
byId("save-pasted").onclick = () => download(file.name, file.bytes);
for (const button of document.querySelectorAll("[data-save]")) {
  button.onclick = () => desk.call("save", { kind: button.dataset.save }).then(
    ({ name, bytes }) => download(name, bytes),
    (error) => { byId("status-more").textContent = `The download failed: ${error.message}`; });
}
byId("copy").onclick = async () => {
  getSelection().selectAllChildren(byId("command"));
  const copied = await navigator.clipboard?.writeText(byId("command").textContent).then(() => true, () => false);
  byId("copy").textContent = copied || document.execCommand("copy") ? "Copied" : "Press Ctrl+C";
  setTimeout(() => { byId("copy").textContent = "Copy"; }, 2000);
};
