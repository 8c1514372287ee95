// The judges accept answers that are right by construction and reject spoilt ones. The solver takes no part.

import { describe, expect, test } from 'vitest';
import { add, apply, dot, entrywise, largest, list, norm, total } from '../support/dense.js';
import { forAll } from '../support/expect.js';
import { lcpLapse } from '../support/judges/complementarity.js';
import { errorOf } from '../support/judges/cone.js';
import { denseFit, errorRange, fitLapse, nearestZero, sparseFit } from '../support/judges/fit.js';
import { plainOf } from '../support/judges/least-squares.js';
import { certificateFault, directionFault, identity, programFault, programLapse } from '../support/judges/program.js';
import { LARGE_POLYHEDRA } from '../support/large.js';
import { planted, Random } from '../support/problems.js';
import { SPARSE_PROGRAMS } from '../support/programs/sparse.js';
import { inUnits, withClash, withRay, withSpecks } from '../support/programs/variants.js';
import { wholeProgram } from '../support/programs/whole.js';
import { denseOf, diagonal, times, transposed, widths } from '../support/sparse.js';
import { complaintOf } from '../support/trials/trial.js';

const optimal = (multipliers, boundMultipliers) => ({ status: 'optimal', multipliers, boundMultipliers });
const unbounded = (direction, message = 'the objective is unbounded') =>
  Object.assign(new RangeError(message), { direction: Float64Array.from(direction) });

/** With no objective, every feasible point is optimal. */
function feasibilityFault({ limits, inner }) {
  const zeros = inner.map(() => 0);
  return programFault(
    diagonal(zeros),
    zeros,
    limits,
    inner,
    optimal(
      limits.atLeast.map(() => 0),
      zeros,
    ),
  );
}

describe('the judge of programs', () => {
  test('accepts a planted solution, dense or sparse, in any units and with rounding', () => {
    forAll(400, 12, (n, random) => {
      const { planted, ...given } = wholeProgram(n, random);
      if (!planted) return;
      const [unit, objective] = [random.power(100), random.power(100)];
      const ofRows = widths(given.limits.matrix).map((width) => (width > 0 ? random.power(100) : 1));
      const { p, q, limits, inner } = inUnits(given, { ofColumns: list(n, () => unit), ofRows, objective });
      const answer = optimal(
        planted.multipliers.map((y, i) => ((y * objective) / ofRows[i]) * (1 + 1e-15 * random.uniform())),
        planted.boundMultipliers.map((y) => y * objective * unit),
      );
      expect(programFault(p, q, limits, inner, answer)).toBeUndefined();
      expect(programFault(denseOf(p), q, { ...limits, matrix: denseOf(limits.matrix) }, inner, answer)).toBeUndefined();
      expect(programLapse(p, q, limits, inner, { ...answer, error: 0 })).toBeUndefined();
    });
  });

  test('rejects a planted solution once q or a limit has moved a little', () => {
    forAll(400, 12, (n, random) => {
      const { p, q, limits, inner, planted } = wholeProgram(n, random);
      if (!planted) return;
      const answer = { status: 'optimal', ...planted };
      const [i, j] = [random.integer(0, limits.matrix.rows - 1), random.integer(0, n - 1)];
      const otherQ = q.with(j, q[j] + 1e-7);
      expect(programFault(p, otherQ, limits, inner, answer)).toMatch(/of the gradient/);
      expect(programLapse(p, otherQ, limits, inner, { ...answer, error: 0 })).toMatch(/the error is given as 0/);
      const atLeast = limits.atLeast.with(i, times(limits.matrix, inner)[i] + 1e-8);
      const atMost = limits.atMost.with(i, Infinity);
      expect(programFault(p, q, { ...limits, atLeast, atMost }, inner, answer)).toMatch(`row ${i} `);
      const [lower, upper] = [limits.lower.with(j, inner[j] + 1e-15), limits.upper.with(j, Infinity)];
      expect(programFault(p, q, { ...limits, lower, upper }, inner, answer)).toMatch(`x[${j}]`);
    });
  });

  test('lets neither a tiny P nor a row of another scale excuse a broken row', () => {
    const p = diagonal([1e-14, 1e-14]);
    const box = { lower: 0, upper: 1 };
    const answer = optimal([0], [-1, -1]);
    expect(programFault(p, [-1, -1], { ...box, matrix: [[1, 1]], atLeast: 2 }, [1, 1], answer)).toBeUndefined();
    expect(programFault(p, [-1, -1], { ...box, matrix: [[1, 1]], atLeast: 3 }, [1, 1], answer)).toMatch(/is broken/);
    const limits = { ...box, matrix: diagonal([1e-30, 1e30]), atLeast: [2e-30, 0], atMost: 1e300 };
    expect(programFault(p, [-1, -1], limits, [1, 1], optimal([0, 0], [-1, -1]))).toMatch(/row 0 is broken/);
  });

  test('takes the rounding of x for a limit of 0, but lets a huge entry excuse no other limit', () => {
    const faultOf = (x, atLeast) =>
      programFault(identity(2), [0, -x[1]], { matrix: [[1, 0]], atLeast }, x, optimal([0], [0, 0]));
    expect(faultOf([-1e-17, 1], 0)).toBeUndefined();
    expect(faultOf([-2e-15, 1], 0)).toMatch(/is broken/);
    expect(faultOf([0, 1e20], 1)).toMatch(/is broken/);
  });

  test('rejects the smallest multiplier on a limit that does not bind, and NaN', () => {
    const faultOf = (x, y, z) => programFault([[1]], [-1], { matrix: [[1]], atLeast: 0, lower: 0 }, x, optimal(y, z));
    expect(faultOf([1], [0], [0])).toBeUndefined();
    expect(faultOf([1], [1e-300], [0])).toMatch(/has a multiplier/);
    expect(faultOf([1], [-1e-300], [0])).toMatch(/has a multiplier/);
    expect(faultOf([1], [0], [1e-300])).toMatch(/has a multiplier/);
    expect([faultOf([NaN], [0], [0]), faultOf([1], [NaN], [0]), faultOf([1], [0], [NaN])]).not.toContain(undefined);
  });

  test('rejects an x or multipliers that have run so far that q is lost', () => {
    const p = [
      [1, -1],
      [-1, 1],
    ];
    expect(programFault(p, [1, 1], { lower: 0 }, [0, 0], optimal([], [1, 1]))).toBeUndefined();
    expect(programFault(p, [1, 1], { lower: 0 }, [1e14, 1e14], optimal([], [0, 0]))).toMatch(/duality gap/);
    const twice = {
      matrix: [
        [1, -1],
        [1, -1],
      ],
      atLeast: 0,
      atMost: 0,
      lower: 0,
    };
    expect(programFault(diagonal([0, 0]), [1, 1], twice, [1, 1], optimal([1e14, -1e14], [0, 0]))).toMatch(
      /duality gap/,
    );
  });
});

describe('the programs of the trials', () => {
  const kinds = Object.entries({ 'whole numbers': wholeProgram, ...SPARSE_PROGRAMS, ...LARGE_POLYHEDRA });
  const forKind = (name, kind, property) =>
    name === 'whole numbers'
      ? forAll(300, 12, (n, random) => property(kind(n, random), random))
      : forAll(8, 300, (n, random) => property(kind(70 + n, random), random));

  test.each(kinds)('%s: the point is feasible, and to rounding with specks for zeros', (name, kind) => {
    forKind(name, kind, (program, random) => {
      expect(feasibilityFault(program)).toBeUndefined();
      expect(feasibilityFault(withSpecks(program, random))).toBeUndefined();
    });
  });

  test.each(kinds)('%s: a clash has an exact certificate, which the judge tells from spoilt ones', (name, kind) => {
    forKind(name, kind, (program, random) => {
      const { limits, certificate } = withClash(program, random);
      const { multipliers: y, boundMultipliers: z } = certificate;
      const faultOf = (changes, given = limits) =>
        certificateFault(given, { status: 'infeasible', ...certificate, ...changes });
      expect(largest(add(times(transposed(limits.matrix), y), z))).toBe(0);
      expect(faultOf({})).toBeUndefined();
      expect(faultOf({ boundMultipliers: z.with(0, z[0] + 1e-6) })).toMatch(/do not cancel/);
      expect(faultOf({ multipliers: y.map(() => 0), boundMultipliers: z.map(() => 0) })).toMatch(/proves nothing/);
      expect(faultOf({}, { ...limits, atMost: limits.atMost.with(-1, 1e9) })).toMatch(/proves nothing/);
    });
  });

  test.each(kinds)('%s: a ray is an exact direction, which the judge tells from spoilt ones', (name, kind) => {
    forKind(name, kind, (given, random) => {
      const program = withRay(given, random);
      const { p, q, limits, ray } = program;
      expect([feasibilityFault(program), largest(times(p, ray))]).toEqual([undefined, 0]);
      expect(directionFault(p, q, limits, unbounded(ray))).toBeUndefined();
      expect(directionFault(p, q, limits, unbounded(ray.map((value) => -value)))).toMatch(/does not fall/);
      expect(directionFault(p, q, limits, unbounded(ray.map(() => 0)))).toMatch(/does not fall/);
      expect(directionFault(diagonal(q.map(() => 1e-18)), q, limits, unbounded(ray))).toMatch(/P is not zero/);
      expect(directionFault(p, q, { ...limits, upper: 1e9 }, unbounded(ray))).toMatch(/leaves constraint/);
      expect(directionFault(p, q, { matrix: [ray], atMost: 1 }, unbounded(ray))).toMatch(/leaves constraint 0/);
      expect(directionFault(p, q, limits, unbounded(ray, 'p is singular'))).toMatch(/not a RangeError that says/);
      expect(directionFault(p, q, limits, new RangeError('unbounded'))).toMatch(/not a Float64Array/);
    });
  });
});

describe('the promises that hold whatever the status', () => {
  test('the error of a cone is recomputed, and one that is off either way is rejected', () => {
    forAll(100, 10, (n, random) => {
      const { e, x, planted: alpha } = planted(random, n + 1, n, 100);
      const fit = denseFit(plainOf(e, x, {}));
      expect(fitLapse(fit, alpha, { status: 'optimal', error: 0 })).toBeUndefined();
      expect(fitLapse(fit, alpha.with(0, -1e-300), { status: 'optimal', error: 0 })).toMatch(/outside/);
      const coefficients = alpha.map((value) => value + 1e3);
      const error = errorOf({ e, x, coefficients });
      expect(fitLapse(fit, coefficients, { status: 'inaccurate', error: error / 2 })).toMatch(/at least/);
      expect(fitLapse(fit, coefficients, { status: 'inaccurate', error: error * 2 })).toMatch(/at most/);
      const isWorse = norm(add(apply(e, coefficients), x, -1)) > norm(x);
      expect(fitLapse(fit, coefficients, { status: 'inaccurate', error }) ?? '').toMatch(
        isWorse ? /nearest zero/ : /^$/,
      );
    });
  });

  test('a sparse matrix has the error of its largest entries, and a sum counts', () => {
    const ones = list(100, () => 1);
    const [a, x] = [diagonal(ones), ones.with(7, 3)];
    expect(errorRange(sparseFit(a, ones, {}), x)).toEqual([0.5, 0.5]);
    expect(errorRange(denseFit(plainOf(denseOf(a), ones, {})), x)[0]).toBeCloseTo(2 / 112, 14);
    expect(errorRange(sparseFit(a, ones, { sum: 300 }), ones)[0]).toBeCloseTo(0.5, 12);
    expect(errorRange(sparseFit(a, ones, { sum: 102 }), x)[0]).toBeGreaterThan(1e-4);
    expect(fitLapse(sparseFit(a, ones, { sum: 300 }), ones, { status: 'inaccurate', error: 1 })).toMatch(/the sum/);
  });

  test('the feasible point nearest zero is feasible, and no other is nearer', () => {
    forAll(100, 10, (n, random) => {
      const other = random.vector(n);
      const [lower, upper] = [-1, 1].map((side) => other.map((value) => value + side * random.pick([0, 1, Infinity])));
      const x = nearestZero({ lower, upper, sum: total(other) });
      expect(total(x)).toBeCloseTo(total(other), 12);
      expect(x.every((value, j) => value >= lower[j] && value <= upper[j])).toBe(true);
      expect(dot(x, add(other, x, -1))).toBeGreaterThan(-1e-12);
    });
  });

  test('complementarity has the error of its worst row, and may not be worse than zero', () => {
    const q = new Random(1).vector(5).with(0, -1);
    const z = q.map((value) => Math.max(-value, 0));
    const lapseOf = (factor, status, error) =>
      lcpLapse(identity(5), q, entrywise(z, [factor, 1, 1, 1, 1]), { status, error });
    expect([lapseOf(1, 'optimal', 0), lapseOf(0.5, 'iteration-limit', 1 / 3)]).toEqual([undefined, undefined]);
    expect(lapseOf(0.5, 'iteration-limit', 0.1)).toMatch(/at least/);
    expect(lapseOf(99, 'iteration-limit', 0.98)).toMatch(/worse than zero/);
    expect(lapseOf(-1, 'iteration-limit', 1)).toMatch('z[0]');
  });

  test('a wrong claim is called false, and only a limited run may stop', () => {
    const complaint = (status, rest) => complaintOf({ name: 'it', result: { status, error: 0 }, ...rest });
    expect([complaint('optimal', {}), complaint('iteration-limit', { mayStop: true })]).toEqual([undefined, undefined]);
    expect(complaint('optimal', { expected: 'infeasible' })).toMatch(/FALSE/);
    expect(complaint('optimal', { fault: 'wrong', mayStop: true })).toMatch(/FALSE/);
    expect(complaint('iteration-limit', { lapse: 'wrong', mayStop: true })).toMatch(/FALSE/);
    expect(complaint('iteration-limit', {})).toMatch(/the status is/);
  });
});
