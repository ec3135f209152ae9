// Runs the Go program in a worker, after Go's own wasm_exec.js. The first message brings the program, packed or
// compiled, and each later one is a call for it.

let lastWords = ""; // what Go printed, which says why it died
globalThis.fs.writeSync = (fd, bytes) => {
  if (lastWords.length < 2000) lastWords += new TextDecoder().decode(bytes);
  return bytes.length;
};
globalThis.tell = (event, bytes) => postMessage({ event, bytes }, [bytes.buffer]);

// unpack undoes pack of scripts/page: gzip, and then a letter for each seven bits.
function unpack(text) {
  const packed = new Uint8Array(Math.floor(text.length * 7 / 8));
  for (let i = 0, size = 0, bits = 0, count = 0; i < text.length; i++) {
    bits = bits << 7 | text.charCodeAt(i) & 127;
    if ((count += 7) >= 8) packed[size++] = bits >> (count -= 8);
  }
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
