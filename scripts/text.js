// The binary as ASCII text. Each byte has its own one or two characters, so the text compresses as well as the
// bytes do. Base64 would gzip a third larger, and needs atob, which not every host has.
//
// The text begins with all 256 bytes, the most frequent first, and goes on with the rank of each byte in that list.
// So most bytes take one character, which keeps a bundle under the size at which webpack warns.
// assembly/decoder.ts reads it, and has the same three constants.

const FIRST = 40;
const DIGITS = 86;

/** A number from DIGITS on is announced by this character code plus its quotient. */
const ESCAPE = 34;

/** @param {Uint8Array} bytes */
export function textOf(bytes) {
  const counts = new Uint32Array(256);
  for (const byte of bytes) counts[byte]++;
  const order = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const escapeOf = (/** @type {number} */ number) =>
    number < DIGITS ? '' : String.fromCharCode(ESCAPE + Math.floor(number / DIGITS));
  return [...order, ...bytes.map((byte) => order.indexOf(byte))]
    .map((number) => escapeOf(number) + String.fromCharCode(FIRST + (number % DIGITS)))
    .join('');
}
