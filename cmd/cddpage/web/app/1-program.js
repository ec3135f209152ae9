// The Go program, in workers. One, the desk, reads and writes. Each solve gets another, because Go cannot be
// interrupted there: the way to stop a solve is to end its worker.

const byId = (id) => document.getElementById(id);
const workerAddress = URL.createObjectURL(new Blob([byId("worker").textContent], { type: "text/javascript" }));
let compiled; // the program, once the first worker has unpacked it

// Death is why a worker ended before it answered.
class Death extends Error {
  constructor(message, stopped = false) {
    super(message.split("\n")[0]);
    this.stopped = stopped;
    this.outOfMemory = /out of memory|allocat/i.test(message);
  }
}

class Program {
  onEvent = () => {};
  #worker = new Worker(workerAddress);
  #waiting = []; // answers come in the order of the calls
  death;

  constructor() {
    this.ready = new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
    this.ready.catch(() => {}); // each call reports it too
    this.#worker.onerror = (event) => this.#end(new Death(event.message ?? "the browser refused to start a worker"));
    this.#worker.onmessage = ({ data }) => {
      if (this.death) return;
      if ("died" in data) return this.#end(new Death(data.died));
      if (data.event) return this.onEvent(data.event, data.bytes);
      compiled ??= data.module;
      const { resolve, reject } = this.#waiting.shift();
      if (data.error) reject(new Error(data.error));
      else resolve({ ...JSON.parse(data.reply ?? "{}"), bytes: data.bytes });
    };
    this.#worker.postMessage({ program: compiled ?? byId("program").textContent });
  }

  call(call, args = {}, bytes = undefined) {
    if (this.death) return Promise.reject(this.death);
    this.#worker.postMessage({ call, args: JSON.stringify(args), bytes });
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  stop() {
    this.#end(new Death("stopped", true));
  }

  #end(death) {
    this.death ??= death;
    this.#worker.terminate();
    for (const { reject } of this.#waiting.splice(0)) reject(this.death);
  }
}

let desk = new Program();
let spare; // started ahead, so that a solve need not wait for it

function takeProgram() {
  const program = spare && !spare.death ? spare : new Program();
  spare = undefined;
  return program;
}

function keepSpare() {
  spare ??= new Program();
}

// ---- Small helpers. Text from a file reaches the page only through textContent.

function add(parent, tag, attributes = {}, text = "") {
  const node = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.textContent = text;
  return parent.appendChild(node);
}

function addButton(parent, text, action, attributes = {}) {
  add(parent, "button", { type: "button", ...attributes }, text).onclick = action;
}

function download(name, bytes) {
  const link = add(document.body, "a", { download: name, href: URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" })) });
  link.click();
  link.remove();
  setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}
