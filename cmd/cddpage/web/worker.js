// Runs the Go program in a worker, after Go's own wasm_exec.js and load.js. The first message brings the program, packed or
// compiled, and each later one is a call for it.

let lastWords = ""; // what Go printed, which says why it died
globalThis.fs.writeSync = (fd, bytes) => {
  if (lastWords.length < 2000) lastWords += new TextDecoder().decode(bytes);
  return bytes.length;
};
globalThis.tell = (event, bytes) => postMessage({ event, bytes }, [bytes.buffer]);

// Go's runtime and the browser each have their words for it, and no other sign.
const die = (cause) => postMessage({ died: cause.split("\n")[0], outOfMemory: ["out of memory", "allocat"].some((words) => cause.toLowerCase().includes(words)) });

async function start(program) {
  const module = typeof program === "string" ? await loadProgram(program) : program, go = new Go();
  go.exit = () => die(lastWords);
  go.run(await WebAssembly.instantiate(module, go.importObject)).catch((error) => die(String(error)));
  postMessage({ module });
}

let started;
onmessage = async ({ data }) => {
  try {
    await (started ??= start(data.program));
    if (!data.call) return;
    const answer = globalThis.answer(data.call, data.args, data.bytes ?? new Uint8Array());
    if (answer) postMessage(answer, [answer.bytes.buffer]);
  } catch (error) {
    die(lastWords || String(error));
  }
};
