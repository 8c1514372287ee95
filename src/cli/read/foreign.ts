// Formats that are not read, told by their first bytes, so that the refusal can say what to do.

import { InputError } from '../errors.js';
import { firstBytes, type Source } from './source.js';

const UNPACK = 'Unpack it first; only gzip is unpacked here';
const EXPORT = 'Save the table as CSV or .npy first';

/* eslint-disable no-control-regex -- these are signatures of binary files */
const FORMATS: [signature: RegExp, name: string, remedy: string][] = [
  [/^PK\x03\x04[^]{26}[^\0]*\.npy/, 'a NumPy .npz archive', 'Unzip it, and pass the .npy file of one array'],
  [/^PK\x03\x04[^]*(\[Content_Types\]|xl\/|_rels\/|opendocument)/, 'a workbook', 'Save the sheet as CSV first'],
  [/^\xd0\xcf\x11\xe0/, 'a workbook', 'Save the sheet as CSV first'],
  [/^PK\x03\x04[^]{26}/, 'a zip archive', UNPACK],
  [/^BZh[1-9](1AY&SY|\x17rE8P)/, 'compressed with bzip2 (.bz2)', 'Unpack it with bunzip2, or pipe bzcat into -'],
  [/^\xfd7zXZ\0/, 'compressed with xz', 'Unpack it with unxz, or pipe xzcat into -'],
  [/^\x28\xb5\x2f\xfd/, 'compressed with Zstandard', 'Unpack it with unzstd, or pipe zstdcat into -'],
  [/^7z\xbc\xaf/, 'a 7-Zip archive', UNPACK],
  [/^[^]{257}ustar[\0 ][0 ]/, 'a tar archive', UNPACK],
  [/^\x89HDF/, 'an HDF5 file', EXPORT],
  [/^MATLAB \d\.\d MAT-file/, 'a MATLAB .mat file', EXPORT],
  [/^PAR1\x15/, 'a Parquet file', EXPORT],
  [/^ARROW1\0/, 'an Arrow file', EXPORT],
  [/^(RDX\d\n)?X\n\0\0\0/, 'an R data file', EXPORT],
  [/^\x80[\x02-\x05]/, 'a Python pickle', EXPORT],
];
/* eslint-enable no-control-regex */

export function refuseForeign(source: Source): void {
  const opening = firstBytes(source, 512).toString('latin1');
  const [, name, remedy] = FORMATS.find(([signature]) => signature.test(opening)) ?? [];
  if (name) throw new InputError(`${source.file} is ${name}, which is not read. ${remedy}`);
}
