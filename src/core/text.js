// The binary as ASCII text. Each byte has its own one or two characters, so the text compresses as well as the
// bytes do. Base64 would gzip a third larger, and needs atob, which not every host has. The build imports this
// file too, so it is JavaScript.

const FIRST = 40;
const DIGITS = 86;

/** A byte from DIGITS on is announced by this character code plus its quotient. */
const ESCAPE = 34;

/** @param {Uint8Array} bytes */
export function textOf(bytes) {
  const escapeOf = (/** @type {number} */ byte) =>
    byte < DIGITS ? '' : String.fromCharCode(ESCAPE + Math.floor(byte / DIGITS));
  return Array.from(bytes, (byte) => escapeOf(byte) + String.fromCharCode(FIRST + (byte % DIGITS))).join('');
}

/** @param {string} text */
export function bytesOf(text) {
  const bytes = new Uint8Array(text.length);
  let length = 0;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    bytes[length++] = code < FIRST ? DIGITS * (code - ESCAPE) + text.charCodeAt(++at) - FIRST : code - FIRST;
  }
  return bytes.subarray(0, length);
}
