// A module of its own, which turns the text of scripts/text.js back into the core's binary. The same loop in JavaScript would
// be over before it was compiled, and take several times as long.

const FIRST = 40;
const DIGITS = 86;
const ESCAPE = 34;
const PHRASES: usize = 416;

/** A phrase is kept as its length, and then its bytes. */
const PHRASE_BYTES: usize = 16;
const LOCAL_GET = 0x20;
const LOCAL_TEE = 0x22;

/**
 * Decodes the text at the start of memory, whose second part begins at `locals`. The `size` bytes of the binary are written
 * from `out` on, and the list of phrases after them.
 */
export function decode(locals: usize, out: usize, size: usize): void {
  const list = out + size + 1;
  let at: usize = 0;
  for (let phrase = list; phrase < list + PHRASES * PHRASE_BYTES; phrase += PHRASE_BYTES)
    for (let k: usize = 0; k <= <usize>load<u8>(phrase); k++, at = after(at)) store<u8>(phrase + k, numberAt(at));
  for (; out + 1 < list; at = after(at)) {
    let phrase = list + numberAt(at) * PHRASE_BYTES;
    for (const last = phrase + load<u8>(phrase); phrase < last;) {
      const byte = <i32>load<u8>(++phrase);
      store<u8>(out++, byte);
      if (byte < LOCAL_GET || byte > LOCAL_TEE) continue;
      store<u8>(out++, numberAt(locals));
      locals = after(locals);
    }
  }
}

function numberAt(at: usize): usize {
  const code = <i32>load<u8>(at);
  return code < FIRST ? DIGITS * (code - ESCAPE) + <i32>load<u8>(at, 1) - FIRST : code - FIRST;
}

function after(at: usize): usize {
  return at + 1 + usize(<i32>load<u8>(at) < FIRST);
}
