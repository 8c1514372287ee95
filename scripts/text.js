// The binary as ASCII text that is short and compresses well. Base64 would gzip half as large again, and needs atob, which
// not every host has. assembly/decoder.ts reads the text, and has the same constants.
//
// The text is a series of numbers, in two parts with a "!" between them:
//
// 1. A list of phrases, the most frequent first, and then the binary as positions in that list. A phrase is a byte or a
//    common run of bytes. This keeps a bundle under the size at which webpack warns.
// 2. The indices of local variables, which are left out of the first part. They differ between pieces of code that are
//    otherwise the same, so gzip finds far longer matches without them.

const FIRST = 40;
const DIGITS = 86;

/** A number from DIGITS on is announced by this character code plus its quotient. */
const ESCAPE = 34;

const LONGEST_PHRASE = 15;
const PHRASES = 416;

/** The opcodes local.get, local.set and local.tee. Data that looks like one is treated alike, which does no harm. */
const TAKES_LOCAL = [0x20, 0x21, 0x22];

/** @param {Uint8Array} bytes */
export function textOf(bytes) {
  const [rest, locals] = /** @type {number[][]} */ ([[], []]);
  for (let at = 0; at < bytes.length; at++) {
    rest.push(bytes[at]);
    if (TAKES_LOCAL.includes(bytes[at]) && at + 1 < bytes.length) locals.push(bytes[++at]);
  }
  const { phrases, series } = inPhrases(rest);
  const counts = new Uint32Array(PHRASES);
  for (const phrase of series) counts[phrase]++;
  const order = [...counts.keys()].sort((a, b) => counts[b] - counts[a]);
  const list = order.flatMap((phrase) => [phrases[phrase].length, ...phrases[phrase]]);
  return `${spell([...list, ...series.map((phrase) => order.indexOf(phrase))])}!${spell(locals)}`;
}

/**
 * Byte-pair encoding: again and again, the commonest pair of neighbours becomes a phrase of its own.
 * @param {number[]} series
 */
function inPhrases(series) {
  const phrases = Array.from({ length: 256 }, (_, byte) => [byte]);
  while (phrases.length < PHRASES) {
    const counts = new Uint32Array(PHRASES ** 2);
    let best = 0;
    for (let at = 1; at < series.length; at++) {
      const pair = series[at - 1] * PHRASES + series[at];
      const fits = phrases[series[at - 1]].length + phrases[series[at]].length <= LONGEST_PHRASE;
      if (fits && ++counts[pair] > counts[best]) best = pair;
    }
    const [first, second] = [Math.floor(best / PHRASES), best % PHRASES];
    const shorter = [];
    for (let at = 0; at < series.length; at++) {
      const joins = series[at] === first && series[at + 1] === second;
      shorter.push(joins ? phrases.length : series[at]);
      if (joins) at++;
    }
    phrases.push([...phrases[first], ...phrases[second]]);
    series = shorter;
  }
  return { phrases, series };
}

/** @param {number[]} numbers */
function spell(numbers) {
  const escapeOf = (/** @type {number} */ number) =>
    number < DIGITS ? '' : String.fromCharCode(ESCAPE + Math.floor(number / DIGITS));
  return numbers.map((number) => escapeOf(number) + String.fromCharCode(FIRST + (number % DIGITS))).join('');
}
