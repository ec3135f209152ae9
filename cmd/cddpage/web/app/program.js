// The Go program, in workers. One, the desk, holds the project. Each search gets another, because Go cannot be
// interrupted there: the way to stop it is to end its worker.

import { byId } from "./dom.js";

/** @import { Calls } from "./messages.js" */
/** @typedef {Uint8Array<ArrayBuffer>} Bytes */

const address = URL.createObjectURL(new Blob([byId("worker").textContent], { type: "text/javascript" }));
/** @type {WebAssembly.Module | undefined} once the first worker has unpacked it */
let compiled;

/** Why a worker ended before it answered. */
export class Death extends Error {
  /**
   * @param {"stopped" | "memory" | "crashed"} end
   * @param {string} message
   */
  constructor(end, message) {
    super(end === "memory" ? "the browser ran out of memory" : message);
    this.end = end;
  }
}

export class Program {
  /** @type {(event: string, bytes: Bytes) => void} */
  onEvent = () => {};
  /** @type {Death | undefined} */
  death;
  #worker = new Worker(address);
  /** @type {{resolve: (reply: any) => void, reject: (error: Error) => void}[]} answers come in the order of the calls */
  #waiting = [];

  constructor() {
    this.ready = new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
    this.ready.catch(() => {}); // each call reports it too
    this.#worker.onerror = (event) => this.#end(new Death("crashed", event.message ?? "the browser refused to start a worker"));
    this.#worker.onmessage = ({ data }) => {
      if (this.death) return;
      if ("died" in data) return this.#end(new Death(data.outOfMemory ? "memory" : "crashed", data.died));
      if (data.event) return this.onEvent(data.event, data.bytes);
      compiled ??= data.module;
      const caller = this.#waiting.shift();
      if (data.error) caller?.reject(new Error(data.error));
      else caller?.resolve({ ...JSON.parse(data.reply ?? "{}"), bytes: data.bytes });
    };
    this.#worker.postMessage({ program: compiled ?? byId("program").textContent });
  }

  /**
   * @template {keyof Calls} Name
   * @param {Name} call
   * @param {Calls[Name]["args"]} args
   * @param {Bytes} [bytes]
   * @returns {Promise<Calls[Name]["reply"] & {bytes: Bytes}>}
   */
  call(call, args, bytes) {
    if (this.death) return Promise.reject(this.death);
    this.#worker.postMessage({ call, args: JSON.stringify(args), bytes });
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  stop() {
    this.#end(new Death("stopped", "stopped"));
  }

  /** @param {Death} death */
  #end(death) {
    this.death ??= death;
    this.#worker.terminate();
    for (const { reject } of this.#waiting.splice(0)) reject(this.death);
  }
}

/** @type {Program | undefined} started ahead, so that a search need not wait for it */
let spare;

export function keepSpare() {
  spare ??= new Program();
}

/** A worker for one piece of long work. It is ended afterwards, since a worker never gives memory back. */
export class Errand {
  #program = spare && !spare.death ? spare : new Program();

  constructor() {
    spare = undefined;
  }

  /**
   * @template Result
   * @param {(program: Program) => Promise<Result>} work
   */
  async run(work) {
    try {
      return await work(this.#program);
    } finally {
      this.stop();
      keepSpare();
    }
  }

  stop() {
    this.#program.stop();
  }
}
