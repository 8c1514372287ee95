// What the text of a cell is: a number as people write it, a missing value, or a word.

import type { Hints } from './hints.js';

export type Mark = NonNullable<Hints['decimal']>;

const PLAIN = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const WRITTEN: Record<Mark, RegExp> = {
  point: /^[+-]?(\d+\.?\d*|\.\d+|[1-9]\d{0,2}([, '’])\d{3}(\2\d{3})*(\.\d*)?)([ed][+-]?\d+)?$/i,
  comma: /^[+-]?(\d+(,\d+)?|,\d+|[1-9]\d{0,2}([. '’])\d{3}(\3\d{3})*(,\d+)?)([ed][+-]?\d+)?$/i,
};

/** What programs write for a number that they lack. */
const MISSING = /^(|NA|<NA>|[+-]?[Nn][Aa][Nn]|NAN|[Nn]\/[Aa]|null|NULL|[Nn]one|#[A-Z/0]+[!?]?|-+|\?)$/;

/** What stands where a number belongs, but has no meaning unless the user gives it one: inf, <0.005, n.d. */
const UNREAD =
  /^([+-]?([Ii]nf(inity)?|INF|∞)|[<>≤≥]=? ?([\d.,]+([Ee]-?\d+)?|LO[DQ]|M?DL)|[Nn]\.[AaDd]\.?|ND|nd|BDL|bdl|b\.d\.l?\.?|[.–—])$/;

/** The value of the text under one decimal mark, or NaN. */
export function valueOf(text: string, mark: Mark): number {
  if (mark === 'point' && PLAIN.test(text)) return Number(text);
  if (text >= 'A' && text < '{') return NaN; // This is the quick way out for a name, which begins with a letter.
  // Full-width digits, no-break spaces and typographic minus signs are folded. Superscripts stay as they are.
  const folded = text.replace(/[\uff0b-\uff19\u00a0\u2009\u202f]/g, (sign) => sign.normalize('NFKC'));
  const signed = folded.replace(/[−–]/g, '-');
  if (!WRITTEN[mark].test(signed)) return NaN;
  const ungrouped = signed.replace(mark === 'point' ? /[, '’]/g : /[. '’]/g, '');
  return Number(ungrouped.replace(',', '.').replace(/d/i, 'e'));
}

/** The value of the text under whichever mark reads it, or NaN. */
export function anyValueOf(text: string): number {
  const value = valueOf(text, 'point');
  return Number.isNaN(value) ? valueOf(text, 'comma') : value;
}

/** The values of texts under the mark that reads them all. */
export function valuesOf(texts: string[]): number[] {
  const byPoint = texts.map((text) => valueOf(text, 'point'));
  return byPoint.some(Number.isNaN) ? texts.map((text) => valueOf(text, 'comma')) : byPoint;
}

export function isNumber(text: string): boolean {
  return !Number.isNaN(anyValueOf(text));
}

export function isMissing(text: string): boolean {
  return MISSING.test(text);
}

/** Whether the text is neither a number nor anything that stands in place of one. */
export function isWord(text: string, { markers }: Hints): boolean {
  return !isNumber(text) && !isMissing(text) && !UNREAD.test(text) && !markers.some((marker) => marker.text === text);
}

/** Whether the user has named this cell as a marker. One that has passed through single precision counts too. */
export function isMarked(value: number, text: string, { markers }: Hints): boolean {
  const isNear = (marker: number): boolean =>
    value === marker ||
    value === Math.fround(marker) ||
    (Math.abs(value) > 1e15 && Math.abs(marker / value - 1) < 1e-5);
  return markers.length > 0 && markers.some((marker) => marker.text === text || isNear(marker.value));
}

/** What a table holds for a cell with this value and this text. */
export function entryOf(value: number, text: string, hints: Hints): number {
  const isNamed = isMarked(value, text, hints);
  if (Number.isFinite(value) && !isNamed) return value;
  if (hints.missing === 'skip' && (isNamed || isMissing(text))) return NaN;
  return hints.missing === 'zero' && (isNamed || text === '' || text === 'null') ? 0 : Infinity;
}

/** Text without the differences that the eye misses, such as a no-break space for a space. */
export function plainText(text: string): string {
  if (/^[!-~]*$/.test(text)) return text;
  const visible = text.normalize().replace(/\p{Cf}/gu, '');
  const hyphenated = visible.replace(/[\u2010\u2011]/g, '-');
  return hyphenated.replace(/\s+/g, ' ').trim();
}
