// Whether a comma in a number is a decimal mark.

import { type Mark, valueOf } from '../cell.js';
import { quote, refusal } from '../errors.js';
import type { Hints } from '../hints.js';
import type { Row, Sheet } from '../read/sheet.js';
import type { Table } from '../table.js';

/**
 * The decimal mark of a table. The first cell that reads under one mark only decides. Failing that, a cell such as
 * 1,234 has the mark that the user names or that goes with the separator, or else it is refused.
 */
export function decimalMarkOf(sheet: Sheet, rows: Iterable<Row>, columns: number[], hints: Hints): Mark {
  const usual = sheet.separator === ';' ? 'comma' : 'point';
  let doubt: Error | undefined;
  let hasMarks = false;
  for (const { cells, line } of rows) {
    for (const k of columns) {
      if (!/[.,\uff0c\uff0e]/.test(cells[k] ?? '')) continue;
      const [byPoint, byComma] = [valueOf(cells[k], 'point'), valueOf(cells[k], 'comma')];
      if (Number.isNaN(byPoint) !== Number.isNaN(byComma)) return Number.isNaN(byComma) ? 'point' : 'comma';
      hasMarks ||= !Number.isNaN(byPoint);
      if (doubt || Number.isNaN(byPoint) || !cells[k].normalize('NFKC').includes(usual === 'point' ? ',' : '.'))
        continue;
      const cause = `${quote(cells[k])} is ambiguous: ${byPoint} or ${byComma}`;
      doubt = refusal(sheet, line, k + 1, `${cause}. Pass --decimal point or --decimal comma`);
    }
  }
  if (doubt && !hints.decimal) throw doubt;
  return hasMarks ? (hints.decimal ?? usual) : 'point';
}

/** Beside a file with decimal commas or semicolons, a column of pairs such as 1,5 may be one of numbers. */
export function checkCommas(files: Table[]): void {
  const doubt = files.map(({ cells }) => cells?.sheet.commaDoubt).find(Boolean);
  if (doubt && files.some(({ cells }) => cells?.hasDecimalCommas || cells?.sheet.separator === ';')) throw doubt;
}
