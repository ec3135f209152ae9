// Runs the Go program in a worker, after Go's own wasm_exec.js. The first message brings the program, packed or
// compiled, and each later one is a call for it.

let lastWords = ""; // what Go printed, which says why it died
globalThis.fs.writeSync = (fd, bytes) => {
  if (lastWords.length < 2000) lastWords += new TextDecoder().decode(bytes);
  return bytes.length;
};
globalThis.tell = (event, bytes) => postMessage({ event, bytes }, [bytes.buffer]);

// unpack undoes pack of scripts/page: gzip, and then five letters for each four bytes.
function unpack(text) {
  const letters = new TextEncoder().encode(text), words = new DataView(new ArrayBuffer(4 * Math.ceil(letters.length / 5)));
  for (let i = 0; i < letters.length; i += 5) {
    let word = 0;
    for (let k = i; k < i + 5; k++) word = 85 * word + (k >= letters.length ? 84 : letters[k] === 126 ? 27 : letters[k] - 33);
    words.setUint32(i / 5 * 4, word);
  }
  const packed = new Uint8Array(words.buffer, 0, Math.floor(letters.length * 4 / 5));
  const stream = new Response(packed).body.pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(new Response(stream, { headers: { "Content-Type": "application/wasm" } }));
}

async function start(program) {
  const module = typeof program === "string" ? await unpack(program) : program, go = new Go();
  go.exit = () => postMessage({ died: lastWords });
  go.run(await WebAssembly.instantiate(module, go.importObject)).catch((error) => postMessage({ died: String(error) }));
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
    postMessage({ died: lastWords || String(error) });
  }
};
