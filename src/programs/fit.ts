// Posing least squares under constraints as a program in x and the residuals.

import { Watch } from '../core/watch.js';
import type { Workspace } from '../core/workspace.js';
import type { Generators } from '../input/generators.js';
import { copyRows, linedUp, snapshot, type Table } from '../input/matrix.js';
import { type Program, programOf, squareOf } from '../input/program.js';
import type { Vector } from '../input/types.js';
import { readVector } from '../input/vector.js';

/** Rows that have the same least squares as the user's, but for a constant. */
export interface Fit {
  table: Table;
  b: Vector;
  weights?: Vector;
  /** Whether the rows are a square triangular factor. */
  isTriangle: boolean;
}

/** A sparse matrix stays as it is. Nothing if the time runs out. */
export function fitOf(
  { core, solver }: Workspace,
  generators: Generators,
  b: Vector,
  deadline: number,
): Fit | undefined {
  const { table, columns: n, sparse, terms } = generators;
  if (sparse) return { table, b: readVector('b', b), weights: terms.weights, isTriangle: false };
  const scratch = core.call.mark();
  let out = 0;
  if (!core.inTime(new Watch(deadline), () => (out = core.call.reduceFit(solver)))) return undefined;
  const [rows] = core.peek(out, 1);
  const source = core.read(out + 8, rows * (n + 1));
  core.call.rewind(scratch);
  const get = (i: number, j: number): number => source[i * (n + 1) + j];
  return {
    table: { name: 'a', rows, columns: n, columnMajor: false, form: 'getter', source: { get } },
    b: Array.from({ length: rows }, (_, i) => get(i, n)),
    isTriangle: rows === n,
  };
}

/** The constraints, with an unknown and an equation more for each row of the fit. Those unknowns have this unit. */
export function withResiduals(
  { dimension: n, normals, limits }: Program,
  { table, b, weights }: Fit,
  unit: number,
): Program {
  const [m, count] = [normals.columns, table.rows];
  const [rowStarts, columnIndices, values] = [[0], [], []] as number[][];
  const line = new Float64Array(n);
  for (const [given, isFit] of [
    [normals.table, false],
    [table, true],
  ] as const) {
    const rows = linedUp(snapshot(given), false);
    for (let i = 0; i < rows.rows; i++) {
      if (rows.form === 'sparse') {
        const { source } = rows;
        for (let at = source.starts[i]; at < source.starts[i + 1]; at++) put(source.indices[at], source.values[at]);
      } else {
        copyRows(rows, i, 1, line, 0);
        line.forEach((value, j) => value && put(j, value));
      }
      if (isFit) put(n + i, -unit);
      rowStarts.push(values.length);
    }
  }
  function put(j: number, value: number): void {
    columnIndices.push(j);
    values.push(value);
  }

  const size = n + count;
  const places = Array.from({ length: count }, (_, i) => n + i);
  const diagonal = weights ?? places.map(() => 1);
  const p = squareOf('p', { rows: size, columns: size, rowIndices: places, columnIndices: places, values: diagonal });
  const program = programOf(
    { matrix: { rows: m + count, columns: size, rowStarts, columnIndices, values } },
    p,
    size,
    '',
  );
  for (const side of [0, 1]) {
    const [from, to] = [side * (m + n), side * (m + count + size)];
    program.limits.set(limits.subarray(from, from + m), to);
    program.limits.set(b, to + m);
    program.limits.set(limits.subarray(from + m, from + m + n), to + m + count);
  }
  return program;
}
