// Each proof is handed a right answer, and then answers that only one of its conditions can tell from a right one.

import { init } from 'simplicial-cone';
import { beforeAll, describe, expect, test } from 'vitest';
import { Proof, Reason, Route, Verdict, verdictOf } from '../../assembly/codes.js';
import { list } from '../support/dense.js';
import { identity } from '../support/judges/program.js';
import {
  acceptsPools,
  bestOf,
  isClear,
  isRay,
  isCertificate,
  judgeEstimate,
  proofOf,
  proofsCore,
  reportedError,
  startOf,
} from '../support/proofs.js';

beforeAll(async () => init(await proofsCore()));

const rows = (...lines) => lines;

/** The Gram matrix of two opposite generators. It is zero along (1, 1). */
const SINGULAR = rows([1, -1], [-1, 1]);

describe('the pools of an increasing fit', () => {
  test('are accepted if they are the best', () =>
    expect(acceptsPools([2, 0, 3], [1, 1, 1], [0, 2], [1, 3])).toBe(true));

  test.each([
    ['fall', [2, 1], [1, 1], [0, 1], [2, 1]],
    ['begin below their mean, beside heavy nodes', [0, 2, 0], [1, 1e30, 1e30], [0], [1]],
    ['end above their mean, beside heavy nodes', [2, 0, 2], [1e30, 1e30, 1], [0], [1]],
    ['miss their mean, beside a huge value', [2, 0, 1e30], [1, 1, 1], [0, 2], [1.000001, 1e30]],
  ])('are refused if they %s', (_, y, weights, starts, means) => {
    expect(acceptsPools(y, weights, starts, means)).toBe(false);
  });
});

describe('a status', () => {
  test.each([
    [Reason.Settled, Verdict.Inaccurate],
    [Reason.Stalled, Verdict.Inaccurate],
    [Reason.Unbounded, Verdict.Inaccurate],
    [Reason.Enough, Verdict.Inaccurate],
    [Reason.Limit, Verdict.Limit],
    [Reason.Loop, Verdict.Loop],
  ])('makes a claim only with a proof, and else tells reason %i', (reason, verdict) => {
    expect(verdictOf(Proof.None, 0, 1e-12, reason)).toBe(verdict);
    expect(verdictOf(Proof.Optimal, 1e-12, 1e-12, reason)).toBe(Verdict.Optimal);
    expect(verdictOf(Proof.Infeasible, 0, 1e-12, reason)).toBe(Verdict.Infeasible);
    expect(verdictOf(Proof.Unbounded, 0, 1e-12, reason)).toBe(Verdict.Unbounded);
  });

  test('is not optimal with an error above the tolerance', () => {
    for (const error of [2e-12, NaN])
      expect(verdictOf(Proof.Optimal, error, 1e-12, Reason.Settled)).toBe(Verdict.Inaccurate);
  });

  test('is not infeasible with a certificate that has overflowed', () => {
    expect(verdictOf(Proof.Infeasible, 1, 1e-12, Reason.Settled)).toBe(Verdict.Inaccurate);
  });
});

/** A quarter of a plane in space. */
const a = rows([1, 0], [0, 1], [0, 0]);

describe.each([
  ['Cholesky', Route.Cholesky],
  ['QR', Route.Orthogonal],
  ['a corrected residual', Route.Corrected],
])('the proof of a projection by %s', (_, route) => {
  test('takes the right coefficients', () => {
    expect(proofOf({ a, b: [3, -2, 5], x: [3, 0] }, route)).toBe(Proof.Optimal);
    expect(proofOf({ a, b: [3, 2, 0], x: [3, 2] }, route)).toBe(Proof.Optimal);
  });

  test('refuses a coefficient past a bound, though every slope is zero', () => {
    expect(proofOf({ a, b: [3, -2, 5], x: [3, -2] }, route)).toBe(Proof.None);
    expect(proofOf({ a, b: [3, -1e-12, 5], x: [3, -1e-12] }, route)).toBe(Proof.None);
    expect(proofOf({ a, b: [3, 2, 5], options: { upper: 2.5 }, x: [3, 2] }, route)).toBe(Proof.None);
  });

  test('refuses a face that leaves out a generator whose slope points inward', () => {
    expect(proofOf({ a, b: [3, 2, 5], x: [3, 0] }, route)).toBe(Proof.None);
  });

  test('refuses a gain that a tiny error hides along nearly parallel generators', () => {
    const proposal = { a: rows([1, 1], [0, 1e-7]), b: [1, 5e-9], x: [1, 0] };
    expect(reportedError(proposal, route)).toBeLessThan(1e-15);
    expect(proofOf(proposal, route)).toBe(Proof.None);
  });
});

describe('the proof of a projection with no factor to refine by', () => {
  const route = Route.Corrected;

  test.each([2.5, 3 + 1e-12])('refuses a slope on the face, at a coefficient of %d in place of 3', (value) => {
    expect(proofOf({ a, b: [3, -2, 5], x: [value, 0] }, route)).toBe(Proof.None);
  });

  test('refuses coefficients that cancel until the point is lost in their rounding', () => {
    const problem = { a: rows([1, -1], [0, 0]), b: [1, 1] };
    expect(proofOf({ ...problem, x: [2, 1] }, route)).toBe(Proof.Optimal);
    expect(proofOf({ ...problem, x: [2 ** 60, 2 ** 60] }, route)).toBe(Proof.None);
  });

  test('refuses a z that has run away where the complementarity problem has no solution', () => {
    const problem = { a: SINGULAR, isGram: true };
    expect(proofOf({ ...problem, b: [-1, 1], x: [2, 1] }, route)).toBe(Proof.Optimal);
    for (const far of [2 ** 50, 2 ** 60])
      expect(proofOf({ ...problem, b: [-1, -1], x: [far, far] }, route)).toBe(Proof.None);
  });
});

test('a z that has run away is refused with a factor too', () => {
  const proposal = { a: SINGULAR, isGram: true, b: [-1, -1], x: [2 ** 60, 2 ** 60] };
  expect(proofOf(proposal, Route.Cholesky)).toBe(Proof.None);
});

describe('refinement', () => {
  test('is spared where every sign is clear', () => {
    expect(isClear({ a, b: [3, -2, 5], x: [3, 0] }, Route.Cholesky)).toBe(true);
  });

  test.each([
    ['its step would move the point', [3, -2, 5], [3 + 1e-12, 0]],
    ['the residual is short', [3, -1e-5, 0], [3, 0]],
    ['a member is past its bound', [3, -2, 5], [3, -2]],
    ['a member is within one step of its bound', [3, -1e-17, 5], [3, 1e-17]],
    ['a slope points inward', [3, 2, 5], [3, 0]],
    ['a slope is within rounding of zero', [3, -1e-16, 5], [3, 0]],
  ])('is not spared where %s', (_, b, x) => {
    expect(isClear({ a, b, x }, Route.Cholesky)).toBe(false);
  });

  test('is not spared where a member is past its upper bound', () => {
    expect(isClear({ a, b: [3, -2, 5], options: { upper: 2.5 }, x: [3, 0] }, Route.Cholesky)).toBe(false);
  });
});

test('the error counts a sum that is missed, though every slope points outward', () => {
  const errorWith = (sum) =>
    reportedError({ a, b: [3, -2, 5], options: { upper: 1, sum }, x: [1, 0], face: [] }, Route.Corrected);
  expect(errorWith(1)).toBe(0);
  expect(errorWith(1.5)).toBeCloseTo(0.5 / 2.5, 12);
});

test('a warm start keeps its coefficients, unless they are huge beside the point', () => {
  const opposite = rows([1, -1], [0, 0]);
  expect(startOf(opposite, [1, 1], [101, 100])).toEqual([101, 100]);
  expect(startOf(opposite, [1, 1], [1e6 + 1, 1e6])).toEqual([0, 0]);
});

describe('the proof of a program', () => {
  const p = identity(2);
  const q = [-1, -1];
  const ZERO = rows([0, 0], [0, 0]);

  test('refuses a gradient that nothing balances, though it leaves no duality gap', () => {
    expect(judgeEstimate({ p, q }, [1, 1])).toBe('proved');
    expect(judgeEstimate({ p, q }, [1, 0])).toBe('refused');
    expect(judgeEstimate({ p, q }, [1, 1 + 3e-14])).toBe('refused');
  });

  test.each([1, 1e-14, 1e14])('refuses a broken row, with an objective in units of %d', (unit) => {
    const objective = { p: rows([unit, 0], [0, unit]), q: [-unit, -unit] };
    const judgeAt = (limits) => judgeEstimate({ ...objective, limits: { matrix: [[1, 1]], ...limits } }, [1, 1], [0]);
    expect(judgeAt({ atMost: 2 })).toBe('proved');
    expect(judgeAt({ atMost: 2 - 3e-14 })).toBe('refused');
    expect(judgeAt({ atLeast: 3 })).toBe('refused');
  });

  test('refuses a zero row whose limits exclude 0', () => {
    const judgeAt = (atLeast) => judgeEstimate({ p, q, limits: { matrix: [[0, 0]], atLeast } }, [1, 1], [0]);
    expect([judgeAt(1e-14), judgeAt(1e-13)]).toEqual(['proved', 'refused']);
  });

  test('excuses a row by less than 1e-15 of the largest terms, and less than 1e-12', () => {
    const judgeAt = (size, atLeast) =>
      judgeEstimate({ p, q: [0, -size], limits: { matrix: [[1, 0]], atLeast } }, [0, size], [0]);
    expect([judgeAt(1, 5e-16), judgeAt(1e9, 5e-13)]).not.toContain('refused');
    expect([judgeAt(1, 1e-15), judgeAt(1e9, 1e-12)]).toEqual(['refused', 'refused']);
  });

  test('excuses an entry of the gradient by as little', () => {
    const judgeAt = (size, slope) => judgeEstimate({ p, q: [slope, -size] }, [0, size]);
    expect([judgeAt(1, 1e-15), judgeAt(1e9, 5e-13)]).toEqual(['proved', 'proved']);
    expect([judgeAt(1, 2e-15), judgeAt(1e9, 1e-12)]).toEqual(['refused', 'refused']);
  });

  test('lets a cost that a bound takes up excuse no other entry', () => {
    const judgeAt = (slope) => judgeEstimate({ p, q: [slope, 1], limits: { lower: [-1, 0] } }, [0, 0]);
    expect([judgeAt(0), judgeAt(1e-20)]).toEqual(['proved', 'refused']);
  });

  test('counts terms that plain addition would lose', () => {
    const many = 1000;
    const matrix = [[...list(4, () => 1), ...list(many, () => 2 ** -53)]];
    const [x, ones] = [list(many + 4, () => 1), identity(many + 4)];
    const judgeAt = (atMost) => judgeEstimate({ p: ones, q: x.map(() => -1), limits: { matrix, atMost } }, x, [0]);
    expect([judgeAt(4 + many * 2 ** -53), judgeAt(4), judgeAt(4 + 2 ** -50)]).toEqual(['proved', 'refused', 'refused']);
  });

  test('refuses a multiplier on a row that does not bind, though the duality gap is tiny', () => {
    const judgeAt = (limits) => judgeEstimate({ p, q, limits: { matrix: [[1, 1]], ...limits } }, [2, 2], [1]);
    expect(judgeAt({ atLeast: 4 })).toBe('proved');
    expect(judgeAt({ atLeast: 4 - 1e-9 })).toBe('refused');
  });

  test('refuses a multiplier with the sign of the other limit', () => {
    expect(judgeEstimate({ p, q, limits: { matrix: [[1, 1]], atMost: 4 } }, [2, 2], [1])).toBe('refused');
    expect(judgeEstimate({ p, q, limits: { lower: [0, -9] } }, [0, 1], [], [1, 0])).toBe('refused');
  });

  test('refuses a multiplier on a bound that does not bind', () => {
    expect(judgeEstimate({ p, q, limits: { lower: [2, 0] } }, [2, 1], [], [1, 0])).toBe('proved');
    expect(judgeEstimate({ p, q, limits: { lower: [2, 0] } }, [2, 2], [], [1, 1])).toBe('refused');
  });

  test('judges x on the bound that has a multiplier, wherever a stage has left it', () => {
    for (const x of [1.5, 2.5])
      expect(judgeEstimate({ p, q, limits: { lower: [2, 0] } }, [x, 1], [], [1, 0])).toBe('proved');
  });

  test('refuses numbers that are not finite', () => {
    for (const x of [NaN, Infinity]) expect(judgeEstimate({ p, q }, [1, x])).toBe('refused');
    expect(judgeEstimate({ p: rows([1, 0], [0, 1]), q: [-1e200, 0] }, [1e200, 0])).toBe('refused');
  });

  test('sees a duality gap behind multipliers that cancel', () => {
    const limits = { matrix: rows([1, 1], [1, 1]), atLeast: [2, -Infinity], atMost: [Infinity, 2] };
    const [y, singular] = [[2 ** 50, -(2 ** 50)], rows([1, 0], [0, 0])];
    expect(judgeEstimate({ p: singular, q: [-2, 0], limits }, [2, 0], [0, 0])).toBe('proved');
    expect(judgeEstimate({ p: singular, q: [-2, 0], limits }, [1, 1], y)).toBe('refused');
    expect(judgeEstimate({ p, q: [-3, 0], limits }, [2.5, -0.5], [0, -0.5])).toBe('proved');
    expect(judgeEstimate({ p, q: [-3, 0], limits }, [1, 1], y)).toBe('doubted');
  });

  test('sees one behind multipliers that cancel in twice the precision too', () => {
    const limits = { matrix: rows([0.1, 0.1], [0.1, 0.1]), atLeast: [0.2, -Infinity], atMost: [Infinity, 0.2] };
    expect(judgeEstimate({ p, q: [-3, 0], limits }, [1, 1], [1e60, -1e60])).toBe('doubted');
  });

  test('sees one behind the rounding of rows with huge multipliers', () => {
    const judgeAt = (width) => {
      const limits = { matrix: rows([1, 1], [1, 1]), atLeast: [2 - width, -Infinity], atMost: [Infinity, 2 + width] };
      return judgeEstimate({ p: ZERO, q: [1, 1], limits }, [1, 1], [2 ** 40 + 1, -(2 ** 40)]);
    };
    expect([judgeAt(0), judgeAt(2 ** -50)]).toEqual(['proved', 'refused']);
  });

  test.each([2 ** 50, 2 ** 120])(
    'refuses an x that has run away to %d, where q is lost in the rounding of Px',
    (far) => {
      expect(judgeEstimate({ p: SINGULAR, q }, [far, far])).toBe('refused');
      expect(judgeEstimate({ p: SINGULAR, q, limits: { upper: 4 * far } }, [far, far])).toBe('refused');
    },
  );

  test('takes such an x where the limits force it, or where it has gone downhill to a limit', () => {
    const far = 2 ** 60;
    const limits = { matrix: [[1, 0]], atLeast: -far, atMost: far };
    expect(judgeEstimate({ p: SINGULAR, q: [1, 1], limits: { ...limits, atLeast: far } }, [far, far], [0])).not.toBe(
      'refused',
    );
    expect(judgeEstimate({ p: SINGULAR, q, limits }, [far, far], [0])).not.toBe('refused');
    expect(judgeEstimate({ p: SINGULAR, q, limits }, [-far, -far], [0])).toBe('refused');
  });

  test('doubts an x whose rounding could hide that the program is unbounded', () => {
    const x = [2 ** 30 + 1, 2 ** 30];
    expect(judgeEstimate({ p: SINGULAR, q: [-1, 1], limits: { lower: 2 ** 30 } }, x)).toBe('proved');
    expect(judgeEstimate({ p: SINGULAR, q: [-1, 1 - 2 ** -30], limits: { lower: 2 ** 30 } }, x)).toBe('doubted');
  });

  test('doubts an x that has stopped halfway down a valley, though another entry is as far out', () => {
    const [far, p] = [2 ** 60, rows([1, -1, 0], [-1, 1, 0], [0, 0, 0])];
    const limits = { lower: [-Infinity, -Infinity, far], upper: far };
    expect(judgeEstimate({ p, q: [-1, -1, 0], limits }, [far / 8, far / 8, far])).toBe('doubted');
  });

  test('refuses an x that fits b only by its own rounding', () => {
    const limits = { matrix: [[1, -1, -1]], atLeast: 1, atMost: 1 };
    const fit = { p: rows([0, 0, 0], [0, 0, 0], [0, 0, 1]), q: [0, 0, 0], limits, fitRows: 1 };
    expect(judgeEstimate(fit, [3, 2, 0], [0])).toBe('proved');
    expect(judgeEstimate(fit, [2 ** 60, 2 ** 60, 0], [0])).toBe('refused');
  });

  test('judges a short column of a fit by its own length, in its condition and in the rows', () => {
    const judgeAt = (b, x, y) =>
      [undefined, [1e-18, 1]].map((lengths) => {
        const limits = { matrix: [[1e-18, -1]], atLeast: b, atMost: b };
        return judgeEstimate({ p: rows([0, 0], [0, 1]), q: [0, 0], limits, fitRows: 1, lengths }, x, [y]) === 'refused';
      });
    expect(judgeAt(-1, [0, 1], -1)).toEqual([false, true]);
    expect(judgeAt(1e-3 + 1e-13, [1e15, 0], 0)).toEqual([false, true]);
  });

  test('doubts a small clash, whatever other limits there are', () => {
    const matrix = rows([1, -1, 0], [1, -1, 0]);
    const limits = { matrix, atLeast: [1, -Infinity], atMost: [Infinity, 0.999], lower: [0, 0, 2 ** 40] };
    const x = [2 ** 40 + 1, 2 ** 40, 2 ** 40];
    expect(judgeEstimate({ p: identity(3), q: x.map((value) => -value), limits }, x, [0, 0])).toBe('doubted');
  });

  test('doubts an x so far out that the parts of a row cancel, or twice the precision is too little', () => {
    const limits = { matrix: rows([3, -3, 3, -3], [-3, 3, -3, 3]), atLeast: [-1, 2] };
    for (const far of [2 ** 130 / 3, 2 ** 200 / 7]) {
      const x = [far, far / 1e9, far / 1e9, far];
      expect(judgeEstimate({ p: identity(4), q: x.map((value) => -value), limits }, x, [0, 0])).toBe('doubted');
    }
  });

  test('doubts an x that meets a row, if even twice the precision could hide a clash there', () => {
    const limits = { matrix: [[1, -1]], atLeast: 0, lower: 1 };
    const judgeAt = (far) => judgeEstimate({ p, q: [-far, -far], limits }, [far, far], [0]);
    expect([2 ** 40, 2 ** 200].map(judgeAt)).toEqual(['proved', 'doubted']);
  });

  test('doubts an x whose rounding could hide that the set is empty', () => {
    const far = 2 ** 50;
    const limits = { matrix: rows([1, -1], [1, -1]), atLeast: [1, -Infinity], atMost: [Infinity, 0] };
    expect(judgeEstimate({ p, q: [-far, -far], limits }, [far, far], [0, 0])).toBe('doubted');
  });
});

test('an unproved point with a small error is kept as the best, unless it lies both higher and far further out', () => {
  const program = { p: SINGULAR, q: [1, -1] };
  const [rough, fine, drifted] = rows([0, 1.01], [2, 3 + 1e-8], [1e9 + 3, 1e9]);
  expect([bestOf(program, [rough, fine]), bestOf(program, [rough, drifted])]).toEqual([fine, rough]);
});

describe('a certificate', () => {
  /** Whether (1, −1) proves that first · x ≥ least and second · x ≤ most clash. */
  const clash = (first, least, second, most, bounds = {}, x = undefined) =>
    isCertificate(
      { matrix: [first, second], atLeast: [least, -Infinity], atMost: [Infinity, most], ...bounds },
      [1, -1],
      x,
    );

  test('proves the set empty if its rows cancel and its limits do not', () => {
    expect([clash([1, 1], 3, [1, 1], 1), clash([1, 1], 1 + 1e-13, [1, 1], 1)]).toEqual([true, true]);
  });

  test('proves nothing if its rows do not quite cancel, even in an entry that is tiny beside the others', () => {
    expect(clash([1, 1], 3, [1, 1 + 5e-14], 1)).toBe(false);
    expect(clash([1, 1e-30], 3, [1, 0], 1)).toBe(false);
  });

  test('gives what is left to a bound on the right side, and counts that limit', () => {
    expect(clash([1, 1], 3, [1, 0], 1, { upper: 1 })).toBe(true);
    expect(clash([1, 1], 3, [1, 0], 1, { upper: 2 })).toBe(false);
    expect(clash([1, 1], 3, [1, 0], 1, { lower: 1 })).toBe(false);
  });

  test('proves nothing if its limits leave room, or just meet', () => {
    expect([clash([1, 1], 1, [1, 1], 3), clash([1, 1], 0, [1, 1], 0)]).toEqual([false, false]);
  });

  test('proves nothing by a multiplier on the side where there is no limit, or one that is not a number', () => {
    const limits = { matrix: rows([1, 1], [1, 1]), atLeast: [3, -Infinity], atMost: [Infinity, 1] };
    expect(rows([-1, 1], [1, NaN]).map((y) => isCertificate(limits, y))).toEqual([false, false]);
  });

  test('proves nothing if its limits differ by their own rounding', () => {
    expect(clash([1, 1], 1 + 8 * Number.EPSILON, [1, 1], 1)).toBe(false);
  });

  test('is sharpened where its multipliers are right to twelve digits', () => {
    const limits = { matrix: rows([1, 1], [1, 1]), atLeast: [3, -Infinity], atMost: [Infinity, 1] };
    expect(isCertificate(limits, [1, -1 - 1e-12])).toBe(true);
  });

  test('counts however large x is, unless what is left of its rows there could close the clash', () => {
    const far = [2 ** 50, 2 ** 50];
    expect(clash([1, -1], 1, [1, -1], 0, {}, far)).toBe(true);
    expect(clash([1, -1], 1, [1, -1 - 2 ** -50], 0, {}, far)).toBe(false);
    expect(clash([1, -1], 1, [1, -1 - 2 ** -50], 0)).toBe(true);
  });

  test('must outlast the rounding of rows that are rounded themselves, even where they happen to cancel', () => {
    const row = [0.3, -0.7];
    expect(
      [
        [0, 0],
        [7e6, 3e6],
      ].map((x) => clash(row, 1 + 1e-9, row, 1, {}, x)),
    ).toEqual([true, false]);
  });

  test('takes a limit that is zero but for rounding only at the second attempt, and never against an optimum', () => {
    const limits = {
      matrix: rows([1, 0], [1, 0]),
      atLeast: [1e-14, -Infinity],
      atMost: [Infinity, 0],
      lower: [0, 1e3],
    };
    const provesWith = (options) => isCertificate(limits, [1, -1], [0, 1e3], options);
    expect([{}, { isStrict: false }, { optimum: [0, 1e3] }].map(provesWith)).toEqual([true, false, false]);
  });

  test('proves nothing if its limits clash by little more than what is left of its rows near the set', () => {
    const provesWith = (least) => clash([1, 1], least, [1, 1 + 2 ** -46], 2, {}, [1, 1]);
    expect([provesWith(2 + 2 ** -36), provesWith(2 + 2 ** -44)]).toEqual([true, false]);
  });

  test('overturns an optimum whose rounding hides a clash, unless the clash is slight and the rows have met there', () => {
    const provesWith = (tilt, most, y = [1, -1]) => {
      const limits = { matrix: rows([1, -1], [1, -1 - tilt]), atLeast: [1, -Infinity], atMost: [Infinity, most] };
      return [undefined, [2 ** 40 + 1, 2 ** 40]].map((optimum) => isCertificate(limits, y, [0, 0], { optimum }));
    };
    const slight = 1 - 2 ** -25;
    expect([provesWith(0, slight), provesWith(0, slight, [1, -1 - 2 ** -50])].flat()).not.toContain(false);
    expect(provesWith(2 ** -50, slight)).toEqual([true, false]);
    expect(provesWith(2 ** -50, 0.999)).toEqual([true, true]);
  });
});

describe('a ray', () => {
  const program = { p: SINGULAR, q: [-1, -1] };

  test('is not one where its product with a row only underflows', () => {
    const p = list(3, () => [0, 0, 0]);
    const limits = { matrix: [[0, 1e-140, 1]], atMost: 1, lower: 0 };
    expect(isRay({ p, q: [-1, -1, 0], limits }, [1, 0, 0])).toBe(true);
    expect(isRay({ p, q: [0, -1, 0], limits }, [1, 1e-200, 0])).toBe(false);
  });

  test('is a direction that P does not see, that no limit stops, and along which q falls', () => {
    expect(isRay(program, [1, 1])).toBe(true);
    expect(isRay({ ...program, limits: { matrix: rows([1, 2], [1, -1]), atLeast: -5, lower: 0 } }, [1, 1])).toBe(true);
  });

  test('must go down, and by more than the rounding of q', () => {
    expect(isRay(program, [-1, -1])).toBe(false);
    expect(isRay(program, [0, 0])).toBe(false);
    expect(isRay({ ...program, q: [-1, 1 - 1e-14] }, [1, 1])).toBe(false);
  });

  test('must not bend the objective, even in an entry that is tiny beside the others', () => {
    expect(isRay(program, [1, 1 + 3e-14])).toBe(false);
    expect(isRay({ ...program, p: rows([0, 0], [0, 1]) }, [1, 1e-30])).toBe(false);
  });

  test.each([
    ['the upper limit of a row', { matrix: [[1, -1 + 3e-14]], atMost: 5 }],
    ['the lower limit of a row', { matrix: [[1, -1 - 3e-14]], atLeast: -5 }],
    ['a bound', { upper: [Infinity, 1e200] }],
  ])('must not meet %s, however far out', (_, limits) => {
    expect(isRay({ ...program, limits }, [1, 1])).toBe(false);
  });

  test('must not meet a row whose terms are tiny beside the rest of it', () => {
    const linear = { p: rows([0, 0], [0, 0]), q: [-1, 0], limits: { matrix: [[0, 1]], atMost: 1 } };
    expect([isRay(linear, [1, 0]), isRay(linear, [1, 1e-30])]).toEqual([true, false]);
  });

  test('proves nothing until the set is known to have a point', () => {
    const limits = { matrix: [[1, -1]], atLeast: 1 };
    expect([isRay({ ...program, limits }, [1, 1], [1, 0]), isRay({ ...program, limits }, [1, 1])]).toEqual([
      true,
      false,
    ]);
  });
});
