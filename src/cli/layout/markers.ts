// Numbers that may only mark a missing value.

import { option } from '../errors.js';
import { findEntry, type Table } from '../table.js';
import { refusalAt } from './advice.js';

/** Often markers: runs of one digit, negative round numbers, the marker of well logs, and the ends of 16 and 32 bits. */
const CUSTOMARY =
  /^(-?([789])\2\2+(\.9+|\.25)?|-(\d)\4\4+|-\d00+|-?99(\.99)?|-99\.9|-?3276[78]|65535|-?214748364[78]|4294967295)$/;

/** How many times the next value a marker must be: a customary one, any whole number, and any other. */
const APART = { customary: 5, whole: 1000, other: 1e6 };

/** A table may have this many different markers of each sign. */
const MOST_MARKERS = 6;

/** Refuses values that stand far from the rest and look like markers. */
export function checkMarkers(table: Table): void {
  const [lowest, highest] = [extremesOf(table, -1), extremesOf(table, 1)];
  const markers = [...markersAmong(lowest, highest), ...markersAmong(highest, lowest)];
  if (markers.length === 0) return;
  const texts = markers.map((value) =>
    Math.abs(value) < 1e15 ? String(value) : value.toExponential(5).replace(/\.?0*e\+/, 'e'),
  );
  const named = [
    ...texts.map((text) => option('missing-value', text)),
    ...(table.hints.canSkip ? [] : ['--missing zero']),
  ];
  const remedy = `If so, pass ${named.join(' ')}. If it is data, pass --missing-value none`;
  const [i, j] = findEntry(table, (value) => value === markers[0])!;
  throw refusalAt(table, i, j, `${texts[0]} may mark a missing value. ${remedy}`);
}

/** The distinct values of one sign that are farthest from zero, the farthest first. */
function extremesOf(table: Table, sign: number): number[] {
  let extremes: number[] = [];
  findEntry(table, (value) => {
    if (sign * value > sign * (extremes[MOST_MARKERS] ?? 0) && !extremes.includes(value))
      extremes = [...extremes, value].sort((x, y) => sign * (y - x)).slice(0, MOST_MARKERS + 1);
    return false;
  });
  return extremes;
}

/** The extremes that lie beyond a gap. Several are judged together, so that one does not hide another. */
function markersAmong(extremes: number[], opposite: number[]): number[] {
  const isCustomary = (value: number): boolean => CUSTOMARY.test(String(Number(value.toPrecision(value % 1 ? 7 : 15))));
  const ordinary = Math.abs(opposite.find((value) => !isCustomary(value) && Math.abs(value) < 1e15) ?? 0);
  for (let count = Math.min(extremes.length, MOST_MARKERS); count > 0; count--) {
    const next = Math.abs(extremes[count] ?? 0);
    const rest = Math.max(next, ordinary);
    const isFar = (value: number): boolean => {
      if (isCustomary(value)) return Math.abs(value) > APART.customary * next;
      return Math.abs(value) >= (Number.isSafeInteger(value) ? APART.whole : APART.other) * Math.max(rest, 1);
    };
    if (rest > 0 && extremes.slice(0, count).every(isFar)) return extremes.slice(0, count);
  }
  return [];
}
