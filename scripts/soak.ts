// Usage: npm run soak -- [COUNT [FIRST]]
// Solves problems FIRST to FIRST + COUNT − 1 of an endless seeded series, and judges every answer.

import { Cone, project, type Projection } from 'simplicial-cone';
import { bruteForce, faultOf } from '../test/support/judge.js';
import { KINDS, Random } from '../test/support/problems.js';

const MOST_FOR_BRUTE_FORCE = 7;
const [count = 1_000_000, first = 0] = process.argv.slice(2).map(Number);
const names = Object.keys(KINDS);

/** Mostly tiny, where ties are common, with enough large ones to take every route. */
function sizeOf(random: Random): number {
  const draw = random.uniform();
  if (draw < 0.0005) return random.integer(201, 300);
  if (draw < 0.006) return random.integer(41, 130);
  return draw < 0.15 ? random.integer(9, 40) : random.integer(1, 8);
}

function trial(seed: number): { result: Projection; fault?: string; milliseconds: number } {
  const random = new Random(seed);
  const name = names[seed % names.length];
  const { e, x, planted } = KINDS[name](sizeOf(random), random);
  const n = e[0].length;
  const free = random.uniform() < 0.15 ? random.subset(n, 0.3) : [];
  const warmStart = random.uniform() < 0.25 ? random.subset(n, random.uniform()) : undefined;

  const start = performance.now();
  const cone = random.uniform() < 0.3 ? new Cone(e, { free }) : undefined;
  cone?.project(random.vector(x.length)); // leaves factors of another face behind
  const result = cone ? cone.project(x, { warmStart }) : project(e, x, { free, warmStart });
  const milliseconds = performance.now() - start;

  // A warm start takes another path, so the cold answer is a rival where nothing better is known.
  const cold = (): Float64Array | undefined => warmStart && project(e, x, { free }).coefficients;
  const rival = n <= MOST_FOR_BRUTE_FORCE ? bruteForce(e, x, free) : (planted ?? cold());
  const fault =
    result.status === 'optimal'
      ? faultOf({ e, x, coefficients: result.coefficients, free, rival })
      : `the status is '${result.status}', with error ${result.error}`;
  return { result, milliseconds, fault: fault && `${name}, ${e.length} × ${n}: ${fault}` };
}

const seen = { faults: 0, finished: 0, error: 0, iterations: 0, milliseconds: 0 };
for (let seed = first; seed < first + count; seed++) {
  const { result, fault, milliseconds } = trial(seed);
  if (fault) console.log(`problem ${seed}, ${fault}`);
  seen.faults += Number(fault !== undefined);
  seen.finished += Number(result.stats.usedFinisher);
  seen.error = Math.max(seen.error, result.error);
  seen.iterations = Math.max(seen.iterations, result.stats.iterations);
  seen.milliseconds = Math.max(seen.milliseconds, milliseconds);
  if (process.stderr.isTTY && seed % 1000 === 0) process.stderr.write(`${seed - first} of ${count}\r`);
}
console.log(
  `${count} problems of ${names.length} kinds: ${seen.faults} faults; ${seen.finished} used the finisher; ` +
    `largest error ${seen.error.toExponential(1)}; most iterations ${seen.iterations}; slowest ${seen.milliseconds.toFixed(0)} ms`,
);
process.exitCode = seen.faults > 0 ? 1 : 0;
