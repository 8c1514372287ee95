import { basename, relative } from 'node:path';
import { nnls, project } from 'simplicial-cone';
import { normalVector, uniformSource } from '../solve/random.js';

const DIMENSION = 1000;

/** What the command shows when it has no arguments. */
export function example(): string {
  return `${smallFit()}
${largeFit()}
To fit your own tables, with an ingredient in each column of A.csv and a mixture in each of B.csv:
  ${commandName()} nnls A.csv B.csv
For the options:
  ${commandName()} --help
`;
}

function smallFit(): string {
  const foods = ['oats', 'milk', 'nuts'];
  const grams = { protein: [13, 3, 20], fat: [7, 4, 50], carbohydrate: [60, 5, 10] };
  const wanted = [20, 12, 80];
  const { x, residualNorm, status } = nnls(Object.values(grams), wanted);
  const row = (name: string, cells: (string | number)[]): string =>
    `  ${name.padEnd(12)}${cells.map((cell) => String(cell).padStart(8)).join('')}`;
  const nutrients = Object.entries(grams).map(([name, cells], i) => row(name, [...cells, wanted[i]]));
  const portions = Array.from(x, (amount) => amount.toFixed(2));
  return `How many portions of each food come nearest to the wanted grams? None may be negative.
${[row('', [...foods, 'wanted']), ...nutrients, row('portions', portions)].join('\n')}
This fit is ${status}, and misses by ${residualNorm.toFixed(2)} grams.
`;
}

/** The command as it was called. Without --silent, npm would write its banner into the results. */
function commandName(): string {
  const name = basename(process.argv[1]);
  if (name === 'start.js') return 'npm start --silent --';
  if (process.env.npm_command === 'exec') return 'npx simplicial-cone';
  return name === 'cli.js' ? `node ${relative('.', process.argv[1])}` : 'simplicial-cone';
}

/** Projects a seeded random point onto a seeded random cone. */
function largeFit(): string {
  const uniform = uniformSource(1);
  const generators = { data: normalVector(DIMENSION ** 2, uniform), rows: DIMENSION, columns: DIMENSION };
  const x = normalVector(DIMENSION, uniform);
  const start = performance.now();
  const { status, distance, face, stats, error } = project(generators, x);
  const milliseconds = performance.now() - start;
  return `The same with ${DIMENSION} unknowns, which projects a random point onto a cone in ${DIMENSION} dimensions:
  status      ${status}
  distance    ${distance.toFixed(6)}
  face size   ${face.length}
  iterations  ${stats.iterations}
  error       ${error.toExponential(1)}
  time        ${milliseconds.toFixed(1)} ms, compilation included
`;
}
