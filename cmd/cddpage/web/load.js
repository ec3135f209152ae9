/* exported loadProgram */

/**
 * Undoes differenced of scripts/page, which explains it.
 * @returns {TransformStream<Uint8Array, Uint8Array>}
 */
function summing() {
  const last = new Uint8Array(6), state = new Int32Array(3);
  // This runs over 25 MB before the page is ready, so it keeps its state in local integers.
  const sum = (/** @type {Uint8Array} */ bytes) => {
    let at = state[0], end = state[1], recent = state[2];
    for (let i = 0, { length } = bytes; i < length; i++) {
      const byte = bytes[i];
      if (at < end) {
        recent = recent << 8 | (bytes[i] = last[at] = last[at] + byte & 255);
        at++;
        continue;
      }
      recent = recent << 8 | byte;
      if (recent === 0x00200142) {
        at = 0;
        end = 5;
      } else if ((recent & 0xffffff) === 0x21010d || (recent & 0xffffff) === 0x21000c) {
        at = 5;
        end = 6;
      }
    }
    state.set([at, end, recent]);
    return bytes;
  };
  return new TransformStream({ transform: (bytes, out) => out.enqueue(sum(bytes)) });
}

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
  const stream = /** @type {ReadableStream} */ (new Response(packed).body).pipeThrough(new DecompressionStream("gzip")).pipeThrough(summing());
  return WebAssembly.compileStreaming(new Response(stream, { headers: { "Content-Type": "application/wasm" } }));
}
