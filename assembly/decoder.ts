// A module of its own, which turns the text of scripts/text.js back into the core's binary. The same loop in JavaScript would
// be over before it was compiled, and take several times as long.

const FIRST = 40;
const DIGITS = 86;
const ESCAPE = 34;

/** Decodes the characters at the start of memory in place. The binary begins at byte 256, and its end is returned. */
export function decode(length: usize): usize {
  let end: usize = 0;
  for (let at: usize = 0; at < length; at++, end++) {
    const code = <i32>load<u8>(at);
    const number = code < FIRST ? DIGITS * (code - ESCAPE) + <i32>load<u8>(++at) - FIRST : code - FIRST;
    store<u8>(end, end < 256 ? number : load<u8>(number));
  }
  return end;
}
