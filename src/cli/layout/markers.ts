// Markers that stand for a missing value, such as -9999.

import { anyValueOf } from '../numbers.js';
import { type Hints, InputError, type Sheet, type Table } from '../table.js';
import { withNote } from './reshape.js';

/** Never data: the markers of the USGS library and of netCDF, and the largest numbers in single precision. */
const RESERVED = [-1.23e34, 9.96921e36, -3.4028235e38, 3.4028235e38];

/** Often markers: nines, the marker of well logs, and the ends of 16 and 32 bits. */
const CUSTOMARY = /^(99+(\.9+)?|999\.25|3276[78]|65535|214748364[78]|4294967295)$/;

/** How many times the next value an extreme must be to look like a marker, if it is a customary one and if not. */
const APART = { customary: 5, other: 1e6 };

/** From here on a marker may be written with fewer digits than it has. */
const HUGE = 1e15;

/** Words that the user names become NA before the layout is judged, or a column of them would pass for labels. */
export function withMarkedWords(sheet: Sheet, { markers = [] }: Hints): Sheet {
  const words: unknown[] = markers.filter((marker) => Number.isNaN(anyValueOf(marker)));
  function* rows(): ReturnType<Sheet['rows']> {
    for (const row of sheet.rows())
      yield { ...row, cells: row.cells.map((cell) => (words.includes(cell) ? 'NA' : cell)) };
  }
  return words.length > 0 ? { ...sheet, rows } : sheet;
}

/** Numbers that the user names become NaN. A likely marker that is not named is a flaw, or else adds a warning. */
export function withMarkedNumbers(table: Table, hints: Hints, warnings: string[]): Table {
  const { file, data, columns, lines, flaws } = table;
  const named = hints.markers?.map(anyValueOf) ?? [];
  const isNamed = (value: number): boolean => named.some((marker) => isNear(value, marker));
  if (!(data instanceof Float64Array)) {
    if (named.length === 0 || !Array.from(data.values).some(isNamed)) return table;
    throw new InputError(`${file} is sparse, so it cannot have missing values`);
  }
  const message = (at: number, cause: string): string => {
    const row = Math.floor(at / columns);
    return `${file}, ${lines ? `line ${lines[row]}` : `row ${row + 1}`}: ${cause}`;
  };
  const blame = (at: number, cause: string): void => {
    const error = (): Error => new InputError(message(at, cause));
    if (hints.mayLose || flaws.length === 0) flaws.push({ row: Math.floor(at / columns), column: at % columns, error });
  };

  let count = 0;
  for (let at = 0; at < data.length && named.length > 0; at++) {
    if (!isNamed(data[at])) continue;
    if (!hints.skipsMissing)
      blame(at, `${data[at]} marks a missing value. Only nnls with --missing skip leaves those out`);
    data[at] = NaN;
    count++;
  }
  for (const marker of hints.markers?.length === 0 ? [] : likelyMarkers(data)) {
    const text = Math.abs(marker) < HUGE ? String(marker) : marker.toExponential(5).replace(/\.?0*e\+/, 'e');
    const cause = `${text} may mark a missing value. Pass --missing-value ${text}, or --missing-value none if it is data`;
    // One who expects holes is asked about more. Other markers may be data that was meant.
    const isPlain = hints.skipsMissing
      ? marker <= -999 || marker >= HUGE
      : RESERVED.some((known) => isNear(marker, known));
    if (isPlain) data.forEach((value, at) => value === marker && blame(at, cause));
    else warnings.push(message(data.indexOf(marker), cause));
  }
  return count > 0 ? withNote(table, `${count} marked as missing`) : table;
}

/** The least and the greatest value, if they stand far from the others. */
function likelyMarkers(data: Float64Array): number[] {
  return [-1, 1].flatMap((sign) => {
    let [extreme, next, opposite] = [0, 0, 0];
    for (let at = 0; at < data.length; at++) {
      const value = sign * data[at];
      if (value > extreme) [extreme, next] = [value, extreme];
      else if (value > next && value < extreme) next = value;
      else if (-value > opposite) opposite = -value;
    }
    const rest = Math.max(next, opposite);
    const least = CUSTOMARY.test(String(extreme)) ? APART.customary * next : APART.other * Math.max(rest, 1);
    return extreme > least && rest > 0 ? [sign * extreme] : [];
  });
}

/** A marker may have passed through single precision. */
function isNear(value: number, marker: number): boolean {
  return (
    value === marker ||
    value === Math.fround(marker) ||
    (Math.abs(value) >= HUGE && Math.abs(marker / value - 1) < 1e-5)
  );
}
