// Large problems and first calls, each in a new process.

import { inNewProcess } from './process.js';
import { duration, printTable, progress } from './timing.js';

/** Too large for the judge's nested arrays, so the package's own status is the check. */
function timeNormal(n: number, calls: number): { milliseconds: number; bytes: number } {
  progress(`n = ${n} in a new process`);
  const printed = inNewProcess(`
    import { project } from 'simplicial-cone';
    const normal = (length) => {
      const values = new Float64Array(length);
      for (let i = 0; i < length; i++) values[i] = Math.sqrt(-2 * Math.log(1 - Math.random())) * Math.cos(2 * Math.PI * Math.random());
      return values;
    };
    const [e, x] = [{ data: normal(${n * n}), rows: ${n}, columns: ${n} }, normal(${n})];
    let milliseconds = Infinity;
    for (let call = 0; call < ${calls}; call++) {
      const start = performance.now();
      if (project(e, x).status !== 'optimal') throw new Error('not optimal');
      milliseconds = Math.min(milliseconds, performance.now() - start);
    }
    console.log(JSON.stringify({ milliseconds, bytes: 1024 * process.resourceUsage().maxRSS }));`);
  return JSON.parse(printed) as { milliseconds: number; bytes: number };
}

export function benchScale(): void {
  const [first, small, large, huge] = [
    timeNormal(10, 1),
    timeNormal(400, 200),
    timeNormal(4000, 3),
    timeNormal(8000, 1),
  ];
  printTable(
    'Scale.',
    ['case', 'time', 'note'],
    [
      ['first call in a process, n = 10', duration(first.milliseconds), 'compilation included'],
      ['n = 400', duration(small.milliseconds), ''],
      [
        'n = 4000',
        duration(large.milliseconds),
        `${(large.milliseconds / small.milliseconds).toFixed(0)}× the time of n = 400`,
      ],
      [
        'n = 8000, first call',
        duration(huge.milliseconds),
        `process peaks at ${(huge.bytes / (8 * 8000 ** 2)).toFixed(1)}× the memory of E`,
      ],
    ],
  );
}
