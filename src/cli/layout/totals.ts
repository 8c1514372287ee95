// A row or a column of totals would pass for one more coordinate, generator or point.

import { columnOf, indicesOf, type Pair, type Table, turned, valueAt } from '../table.js';
import { dropOption, refusalAt, subjectOf } from './advice.js';
import { isIndicator } from './series.js';

/** Totals need not add up, as where an analysis lists only some of its oxides. Then only their name tells. */
const NAME =
  /^((grand |sub-?)?total[es]?|sum(me|a)?|somme|gesamt|mean|average|avg|mittel(wert)?|moyenne)\W*(\(.*\)|wt\W*)?$/i;

/** A name such as "Total oxides" tells only if it is the last, and the only one of its kind. */
const LONGER_NAME = /(^|[\W_])totals?($|[\W_])/i;

/** How far rounding may take a total from the sum, as a share of the sizes of the terms. */
const ROUNDING = 0.005;

/** Fewer terms than this, over all the sums, may add up by chance. */
const FEWEST_TERMS = 8;

/** Takes tables whose rows are matched. A coordinate is a total only if it is one in both. */
export function checkTotals(pair: Pair): void {
  for (const tables of [pair.map(turned), [pair[0]], [pair[1]]]) {
    const j = tables.every(({ cells }) => cells) ? totalAmong(tables) : -1;
    if (j < 0) continue;
    const drops = new Set(tables.map(({ hints, columns }) => dropOption(hints, columns, j)));
    const remedy = `To leave it out, pass ${[...drops].join(' ')}. If it is data, pass --totals none`;
    throw refusalAt(tables[0], 0, j, `${subjectOf(tables[0].columns, j)} may sum up the others. ${remedy}`);
  }
}

function namedTotal(names: string[]): number {
  if (names.findIndex((name) => LONGER_NAME.test(name)) === names.length - 1) return names.length - 1;
  return names.findIndex((name) => NAME.test(name) || name === 'All');
}

/** The column that is a total in all these tables, or −1. */
function totalAmong(tables: Table[]): number {
  const count = tables[0].columns.length;
  const names = tables.flatMap(({ columns }) => columns.levels);
  const named = names.map(namedTotal).find((j) => j >= 0);
  if (count < 3 || named !== undefined) return count < 3 ? -1 : named!;

  // Without names only a last column can be a total, and it takes three terms, since small matrices often have two.
  let candidates = names.length > 0 ? indicesOf({ length: count }) : count > 3 ? [count - 1] : [];
  let sums = 0;
  for (const table of tables) {
    for (let i = 0; i < table.rows.length && candidates.length > 0; i++) {
      let [sum, size] = [0, 0];
      for (let j = 0; j < count; j++)
        [sum, size] = [sum + (valueAt(table, i, j) || 0), size + Math.abs(valueAt(table, i, j) || 0)];
      candidates = candidates.filter((j) => Math.abs(2 * (valueAt(table, i, j) || 0) - sum) <= ROUNDING * size);
      if (size > 0) sums++;
    }
  }
  const isTelling = candidates.length === 1 && sums > 1 && sums * (count - 1) >= FEWEST_TERMS;
  return isTelling && !isIndicator(columnOf(tables[0], candidates[0])) ? candidates[0] : -1;
}
