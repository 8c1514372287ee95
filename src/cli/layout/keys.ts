// Which labels tell that a row of one file is a row of the other.

import { anyValueOf, plainText } from '../cell.js';
import type { Axis } from '../table.js';
import { areEqual, isCounting, isDistinct, overlapOf } from './series.js';

export interface Keys {
  /** A key for each entry of each axis. The empty key matches nothing. */
  lists: [string[], string[]];
  /** Whether both list the same labels in the same order. Only then may labels repeat. */
  areSame: boolean;
}

/** A label in one spelling, so that 400.0 is 400, and 0.30000000000000004 is 0.3. */
function keyOf(label: string): string {
  const value = anyValueOf(label);
  if (!(Math.abs(value) < 2 ** 53)) return plainText(label);
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(12)));
}

export function looseKeyOf(label: string): string {
  return keyOf(label).toLowerCase();
}

/** The keys of two axes, or nothing if they are matched by position. */
export function keysOf(a: Axis, b: Axis): Keys | undefined {
  if (a.levels.length === 0 || b.levels.length === 0) return undefined;
  const [ours, theirs] = [a, b].map(({ levels }) => {
    const telling = levels.filter((labels) => !isCounting(labels));
    return telling.length > 0 ? telling : levels.slice(0, 1);
  });
  const pairs = pairsOf(a, ours, b, theirs);
  // Labels that only count the rows tell nothing beside words, or beside a count from another start.
  const counts = [ours[0], theirs[0]].map((labels) => isCounting(labels));
  if (counts.every(Boolean) ? ours[0][0] !== theirs[0][0] : counts.includes(true) && pairs.length === 0)
    return undefined;

  const spelt = (pairs.length > 0 ? pairs : [[ours[0], theirs[0]]]).map(inOneSpelling);
  // Words that tell all rows apart are enough. Further labels, such as descriptions, then need not agree.
  const isEnough = (pair: string[][]): boolean => pair.every(isDistinct) && Number.isNaN(anyValueOf(pair[0][0]));
  const used = spelt.some(isEnough) ? [spelt.find(isEnough)!] : spelt;
  const [first, second] = [0, 1].map((k) =>
    used.length === 1 ? used[0][k] : used[0][k].map((_, i) => used.map((pair) => pair[k][i]).join('\0')),
  );
  const isWhole = pairs.length === Math.min(ours.length, theirs.length);
  return { lists: [first, second], areSame: isWhole && areEqual(first, second) && !first.includes('') };
}

/** Pairs each list of labels with the other file's that shares most with it. A tie goes to the same heading or place. */
function pairsOf(a: Axis, ours: string[][], b: Axis, theirs: string[][]): string[][][] {
  const headingOf = (axis: Axis, labels: string[]): string | undefined => axis.headings?.[axis.levels.indexOf(labels)];
  const candidates = ours.flatMap((one, i) =>
    theirs.map((other, j) => {
      const shared = overlapOf(one, other, looseKeyOf) * Math.min(new Set(one).size, new Set(other).size);
      const tie = 2 * Number(Boolean(headingOf(a, one)) && headingOf(a, one) === headingOf(b, other)) + Number(i === j);
      return { i, j, shared: Math.round(shared), tie };
    }),
  );
  const taken: typeof candidates = [];
  for (const next of candidates.sort((x, y) => y.shared - x.shared || y.tie - x.tie))
    if (next.shared > 0 && !taken.some(({ i, j }) => i === next.i || j === next.j)) taken.push(next);
  return taken.sort((x, y) => x.i - y.i).map(({ i, j }) => [ours[i], theirs[j]]);
}

/** Letter case is ignored if most labels match only so. No spelling is used that would make two labels one. */
function inOneSpelling(pair: string[][]): string[][] {
  const [plain, loose] = [keyOf, looseKeyOf].map((spell) => {
    const lists = pair.map((labels) => labels.map(spell));
    return lists.every((list, k) => new Set(list).size === new Set(pair[k]).size) ? lists : undefined;
  });
  if (!plain) return pair;
  return loose && overlapOf(loose[0], loose[1]) >= 2 * overlapOf(plain[0], plain[1]) ? loose : plain;
}
