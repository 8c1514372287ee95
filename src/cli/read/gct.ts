// GCT files of gene expression: a version line, a line of sizes, and a table with annotations.

import { counted, InputError, refusal } from '../errors.js';
import type { Hints } from '../hints.js';
import { readDelimited } from './delimited.js';
import { type Row, type Sheet, usedWidth } from './sheet.js';
import type { Text } from './text.js';

/** The version, the sizes, and the first separator of the header. A spreadsheet pads the first two lines. */
const OPENING = /^"?#1\.[23]"?[\t,; ]*\n\s*(\d+(?:[\t,; ]+\d+)+)[\t,; ]*\n\s*[^\d\s.+-][^\t,;\n]*([\t,;])?/;

export function isGct(opening: string): boolean {
  return OPENING.test(opening);
}

/**
 * Version 1.2 has one column of descriptions after the names. Version 1.3 says how many such columns it has, and how
 * many rows of annotations stand below the header. Descriptions help to match rows, but are no part of their names.
 */
export function readGct(text: Text, opening: string, hints: Hints): Sheet {
  const [, sizes, separator] = OPENING.exec(opening)!;
  const [rowCount, columnCount, descriptions = 1, annotations = 0] = sizes.match(/\d+/g)!.map(Number);
  const labelCount = 1 + descriptions;
  const sheet = readDelimited(text, hints, separator);

  function* rows(): Generator<Row> {
    let index = -3; // the version and the sizes come before the header, which is row 0
    for (const row of sheet.rows()) {
      const width = usedWidth(row);
      if (width === 0) continue;
      if (++index === 0 && width !== labelCount + columnCount) {
        const found = `the header names ${counted(width - labelCount, 'column')} of numbers`;
        throw refusal(text, row.line, 1, `${found}, but the GCT size line declares ${columnCount}`);
      }
      if (index === 0 || index > annotations) yield { cells: row.cells, line: row.line };
    }
    if (index - annotations !== rowCount)
      throw new InputError(
        `${text.file} has ${counted(index - annotations, 'row')}, but its GCT size line declares ${rowCount}`,
      );
  }
  return { ...sheet, rows, hasHeader: true, labelCount, nameCount: 1 };
}
