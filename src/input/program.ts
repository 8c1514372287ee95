// The constraints of a polyhedron, with or without the matrix of a quadratic program.

import { checkFits, matrixBytes } from './capacity.js';
import { checkNames } from './checks.js';
import { type Generators, generatorsIn, owned } from './generators.js';
import { type Table, tableOf } from './matrix.js';
import { sparseIfMostlyZero } from './mostly-zero.js';
import type { Constraints, Limits } from './types.js';
import { isList, readPerEntry } from './vector.js';

export const LIMIT_OPTIONS = ['atLeast', 'atMost', 'lower', 'upper'];
const NAMES = ['matrix', ...LIMIT_OPTIONS];

export interface Sizes {
  dimension: number;
  /** Why the dimension is that, for a message. */
  reason: string;
  normals: { columns: number };
  metric?: { sparse: boolean };
  /** Whether it will be solved many times. */
  isPrepared?: boolean;
}

export interface Program extends Sizes {
  /** The rows of the constraints. */
  normals: Generators;
  /** P, or nothing for the identity. */
  metric: Generators | undefined;
  /** The lower limits of the rows and of x, then the upper ones. */
  limits: Float64Array;
  bytes: number;
}

export function checkConstraints(constraints: unknown): void {
  checkNames(constraints, NAMES, 'constraints');
}

export function squareOf(name: string, matrix: unknown): Table {
  const table = tableOf(name, matrix);
  if (table.rows !== table.columns)
    throw new RangeError(`${name} must be square, but is ${table.rows} × ${table.columns}`);
  return table;
}

/** Without a `matrix` or a P, the constraints are bounds alone, on a point of this dimension. */
export function programOf(constraints: Constraints, p: Table | undefined, dimension: number, reason: string): Program {
  const { matrix } = constraints;
  if (matrix === undefined && (constraints.atLeast ?? constraints.atMost) !== undefined) {
    throw new TypeError(
      'atLeast and atMost limit matrix · x, but there is no matrix. The bounds on x are lower and upper',
    );
  }
  const table = tableOf('matrix', matrix === undefined ? [] : matrix, dimension);
  if (table.columns !== dimension) throw new RangeError(`matrix has ${table.columns} columns, but ${reason}`);
  const normals = generatorsIn(table, undefined, true);
  const metric = p && generatorsIn(p, undefined, false);
  let bytes = 2 * normals.bytes + 400 * dimension + 2 * (metric?.bytes ?? 0);
  if (metric && !metric.sparse) {
    bytes =
      5 * matrixBytes(dimension, dimension) + (normals.sparse ? normals.bytes : 3 * matrixBytes(dimension, table.rows));
    checkFits(table.rows > dimension ? table : metric.table, bytes);
  }
  const limits = new Float64Array(2 * (table.rows + dimension));
  limits.fill(-Infinity).fill(Infinity, limits.length / 2);
  const program = { dimension, reason, normals, metric, limits, bytes };
  readLimits(limits, constraints, program);
  program.normals = sparseIfMostlyZero(normals);
  program.metric &&= sparseIfMostlyZero(program.metric);
  return program;
}

/** The same program, on private copies of its matrices. */
export function ownedProgram(program: Program): Program {
  return {
    ...program,
    normals: owned(program.normals),
    metric: program.metric && owned(program.metric),
    isPrepared: true,
  };
}

/** Overwrites the limits that are given, and checks that none cross. */
export function readLimits(
  limits: Float64Array,
  given: Limits,
  { normals: { columns: rows }, dimension, reason }: Program,
): void {
  const count = rows + dimension;
  const ofRows = `matrix has ${rows} rows`;
  if (given.atLeast !== undefined) readPerEntry(limits.subarray(0, rows), 'atLeast', given.atLeast, ofRows, -Infinity);
  if (given.lower !== undefined) readPerEntry(limits.subarray(rows, count), 'lower', given.lower, reason, -Infinity);
  if (given.atMost !== undefined)
    readPerEntry(limits.subarray(count, count + rows), 'atMost', given.atMost, ofRows, Infinity);
  if (given.upper !== undefined) readPerEntry(limits.subarray(count + rows), 'upper', given.upper, reason, Infinity);
  for (let i = 0; i < count; i++) {
    const [least, most] = [limits[i], limits[count + i]];
    if (least <= most) continue;
    // The two sides of an equation may have been rounded differently.
    if (i < rows && least - most <= 4 * Number.EPSILON * Math.abs(most)) limits[i] = most;
    else if (i < rows)
      throw new RangeError(`the limits of row ${i} cross: atLeast[${i}] is ${least}, but atMost[${i}] is ${most}`);
    else
      throw new RangeError(
        `the bounds of x[${i - rows}] cross: lower[${i - rows}] is ${least}, but upper[${i - rows}] is ${most}`,
      );
  }
}

/**
 * Copies constraints that come with no P of their own size, and gives their program for a point of some length. Bounds that
 * are single numbers fit any. `metricOf` gives P for a dimension, or nothing for the identity.
 */
export function ofAnyLength(
  constraints: Constraints,
  metricOf: (length: number) => Table | undefined,
): (length: number) => Program {
  // A list of no rows has no width either, and the user may fill it later.
  const isEmpty = isList(constraints.matrix) && constraints.matrix.length === 0;
  const given = { ...constraints, ...(isEmpty && { matrix: [] }) };
  const [length, reason] = dimensionOf(given);
  let program = ownedProgram(programOf(given, metricOf(length ?? 1), length ?? 1, reason));
  if (length !== undefined) return fixed(program);
  return (wanted) =>
    wanted === program.dimension
      ? program
      : (program = programOf(given, metricOf(wanted), wanted, `x has length ${wanted}`));
}

/** Apart from its callers, so that it holds on to nothing of the user's. */
export function fixed(program: Program): () => Program {
  return () => program;
}

function dimensionOf({ matrix, lower, upper }: Constraints): [number | undefined, string] {
  const table = matrix === undefined ? undefined : tableOf('matrix', matrix, -1);
  if (table && table.columns >= 0) return [table.columns, `matrix has ${table.columns} columns`];
  if (isList(lower)) return [lower.length, `lower has length ${lower.length}`];
  return isList(upper) ? [upper.length, `upper has length ${upper.length}`] : [undefined, ''];
}
