import JSON5 from 'json5';

/** A string, which stays as it is, or a piece of Python's syntax that JSON5 spells in another way. */
const SPELLINGS = /u?('(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*")|[()]|True|False|None|(?<=\d)L|#.*/g;
const IN_JSON5: Record<string, string> = { '(': '[', ')': ']', True: 'true', False: 'false', None: 'null' };

/** The value of a Python literal as NumPy and pandas write them, or nothing if the text is not one. */
export function literalOf(text: string): unknown {
  try {
    return JSON5.parse(text.replace(SPELLINGS, (piece, string?: string) => string ?? IN_JSON5[piece] ?? ''));
  } catch {
    return undefined;
  }
}
