import { output, ROOT } from './process.js';

const PRELUDE = `
  import { Cone, nnlsMany, project } from 'simplicial-cone';
  let state = 1;
  const random = () => (state = (state * 48271) % 2147483647) / 2147483647 - 0.5;
  const vector = (length) => { const v = new Float64Array(length); for (let i = 0; i < length; i++) v[i] = random(); return v; };
  const matrix = (rows, columns) => ({ data: vector(rows * columns), rows, columns });
  const peakMegabytes = () => process.resourceUsage().maxRSS / 1000;
  const print = (...values) => console.log(JSON.stringify(values));
`;

/** Runs a script on the built package, in a new process with these flags. Returns the values that it gives to `print`. */
export function run(source: string, ...flags: string[]): unknown[] {
  return JSON.parse(output(PRELUDE + source, ROOT, flags));
}
