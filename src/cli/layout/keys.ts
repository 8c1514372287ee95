// Which columns of labels tell that a row of one file is a row of the other.

import { anyValueOf, isMissing } from '../numbers.js';
import { InputError, type Table } from '../table.js';
import { kindOf } from './headings.js';

/** Beside all label columns together, up to this many neighbours are tried as one key. */
const LONGEST_RUN = 3;

/** Neighbouring columns of labels. */
interface Run {
  columns: string[][];
  /** A position means nothing without the chromosome before it. */
  isPartial: boolean;
}

interface Pairing {
  keys: [string[], string[]];
  /** For each row of the generators, that of the points or −1. */
  sources: number[];
  matched: number;
}

/**
 * A key for each row of each table, from the label columns that match most of the generators' rows one to one. Row
 * numbers serve only where they do not contradict other labels. The empty key matches nothing.
 */
export function keysOf(generators: Table, points: Table): [string[], string[]] {
  const [ours, theirs] = [generators, points].map(runsOf);
  if (ours.length === 1 && theirs.length === 1) return [ours[0].columns[0], theirs[0].columns[0]];
  let best: Pairing | undefined;
  let byNumber: Pairing | undefined;
  for (const given of theirs) {
    for (const wanted of ours) {
      const areWhole = wanted === ours[0] && given === theirs[0];
      const mayFit = wanted.columns.length === given.columns.length && !(wanted.isPartial && given.isPartial);
      if (!mayFit) continue;
      const pairing = pairingOf(wanted, given);
      const isPerfect = pairing.matched === generators.rows;
      if (areWhole && (isPerfect || areEqual(...pairing.keys))) return pairing.keys;
      if (pairing.keys.some(isRowNumbers)) byNumber = better(byNumber, pairing);
      else if (isPerfect && best?.matched === pairing.matched && !agree(best, pairing))
        throw new InputError(
          `the label columns of ${points.file} and ${generators.file} pair the rows in two ways. Leave one out with --drop`,
        );
      else best = better(best, pairing);
    }
  }
  return (byNumber && (!best || agree(best, byNumber)) ? better(best, byNumber) : best!).keys;
}

export function areEqual(a: string[], b: string[]): boolean {
  return a.length === b.length && a.every((key, i) => key === b[i]);
}

/** All the label columns together, and then shorter and shorter runs of them. */
function runsOf({ rowLabels, labelHeadings }: Table): Run[] {
  const columns = rowLabels.map(plainLabels);
  const runs = [{ columns, isPartial: false }];
  for (let length = Math.min(columns.length - 1, LONGEST_RUN); length > 0; length--) {
    for (let k = 0; k + length <= columns.length; k++) {
      const isPartial = k > 0 && kindOf(labelHeadings[k]) === 'position';
      runs.push({ columns: columns.slice(k, k + length), isPartial });
    }
  }
  return runs;
}

/** Text without the differences that the eye misses, such as a no-break space for a space. */
export function plainText(text: string): string {
  if (/^[!-~]*$/.test(text)) return text;
  const visible = text.normalize().replace(/\p{Cf}/gu, '');
  return visible
    .replace(/[\u2010\u2011]/g, '-')
    .replace(/\s+/g, ' ')
    .trim();
}

/** Labels in one spelling, so that 400.0 is 400, unless that would make two of them one. */
function plainLabels(labels: string[]): string[] {
  const isShortNumber = (label: string): boolean => Math.abs(anyValueOf(label)) < 2 ** 53;
  const areNumbers = labels.every((label) => isShortNumber(label) || isMissing(label)) && !labels.every(isMissing);
  const plain = labels.map(areNumbers ? (label) => (isMissing(label) ? '' : String(anyValueOf(label))) : plainText);
  if (areEqual(plain, labels)) return labels;
  const count = (texts: string[]): number => new Set(texts.filter((text) => !isMissing(text))).size;
  return count(plain) === count(labels) ? plain : labels;
}

function pairingOf(wanted: Run, given: Run): Pairing {
  const [ours, theirs] = [wanted, given].map(({ columns }) =>
    columns.length === 1 ? columns[0] : columns[0].map((_, i) => columns.map((labels) => labels[i]).join('\0')),
  );
  const rows = new Map<string, number>();
  theirs.forEach((key, i) => key !== '' && rows.set(key, i));
  const sources = ours.map((key) => rows.get(key) ?? -1);
  return { keys: [ours, theirs], sources, matched: new Set(sources.filter((source) => source >= 0)).size };
}

function better(first: Pairing | undefined, second: Pairing): Pairing {
  return first && first.matched >= second.matched ? first : second;
}

/** Whether `other` pairs the rows that `pairing` pairs with the same keys. */
function agree({ keys: [ours, theirs], sources }: Pairing, other: Pairing): boolean {
  return sources.every((source, i) => source < 0 || theirs[other.sources[i]] === ours[i]);
}

export function isRowNumbers(keys: string[]): boolean {
  return (keys[0] === '0' || keys[0] === '1') && keys.every((key, i) => key === String(Number(keys[0]) + i));
}
