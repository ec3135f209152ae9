/* exported loadProgram */

/**
 * Undoes pack of scripts/page, which says what the text holds, and compiles the program.
 * @param {string} text
 * @returns {Promise<WebAssembly.Module>}
 */
function loadProgram(text) {
  const barred = [0, 13, 60], colon = text.indexOf(":"), packed = new Uint8Array(Number(text.slice(0, colon)));
  let size = 0, bits = 0, count = 0;
  const take = (/** @type {number} */ seven) => {
    bits = bits << 7 | seven;
    if ((count += 7) >= 8) packed[size++] = bits >> (count -= 8);
  };
  for (let i = colon + 1; i < text.length; i++) {
    const letter = text.charCodeAt(i);
    if (letter > 127) take(barred[(letter >> 7) - 1]);
    take(letter & 127);
  }
  const stream = /** @type {ReadableStream} */ (new Response(packed).body).pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compileStreaming(new Response(stream, { headers: { "Content-Type": "application/wasm" } }));
}
