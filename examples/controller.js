// A predictive controller parks a cart. At each step it plans the next 30 forces, within limits on force and
// speed, and applies the first. P and the matrix never change, so one QuadraticProgram keeps its factors.

import { QuadraticProgram } from 'simplicial-cone';

const dt = 0.2;
const [mostForce, mostSpeed] = [1, 1.5];
const effort = 0.05;
const steps = Array.from({ length: 30 }, (_, k) => k);

// What a unit force in step j adds to the speed and to the position after step k.
const speeds = steps.map((k) => steps.map((j) => (j <= k ? dt : 0)));
const positions = steps.map((k) => steps.map((j) => (j <= k ? (k - j + 0.5) * dt ** 2 : 0)));

/** @param {(k: number) => number} term */
const sum = (term) => steps.reduce((total, k) => total + term(k), 0);

// The cost is half of Σ position² + effort · Σ force².
const p = steps.map((i) => steps.map((j) => sum((k) => positions[k][i] * positions[k][j]) + (i === j ? effort : 0)));
const planner = new QuadraticProgram(p, { matrix: speeds, lower: -mostForce, upper: mostForce });

export const states = [[-8, 0]];
/** @type {number[]} */
export const forces = [];
/** @type {string[]} */
export const statuses = [];

/** @type {import('simplicial-cone').QpResult | undefined} */
let plan;
for (let step = 0; step < 60; step++) {
  const [position, speed] = states[step];
  const q = steps.map((j) => sum((k) => positions[k][j] * (position + (k + 1) * dt * speed)));
  plan = planner.solve(q, { atLeast: -mostSpeed - speed, atMost: mostSpeed - speed, warmStart: plan });
  const [force] = plan.x;
  forces.push(force);
  statuses.push(plan.status);
  states.push([position + dt * speed + (dt ** 2 / 2) * force, speed + dt * force]);
  if (step % 6 === 0)
    console.log(
      ['position', position, 'speed', speed, 'force', force]
        .map((cell) => (typeof cell === 'string' ? cell : cell.toFixed(2).padStart(5)))
        .join(' '),
    );
}
