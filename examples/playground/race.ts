import { find, say } from './dom.js';
import type { Finish } from './racer.js';

export function showRace(section: HTMLElement): void {
  const size = find<HTMLInputElement>(section, 'input');
  const button = find(section, 'button');
  const lanes = [...section.querySelectorAll<HTMLElement>('.lane')];
  let worker: Worker | undefined;
  let finishes: Finish[] = [];
  let isWarm = false;

  function draw(): void {
    const slowest = Math.max(...finishes.map(({ milliseconds }) => milliseconds));
    lanes.forEach((lane, k) => {
      const finish = finishes.find(({ lane: name }) => name === lane.dataset.lane);
      const waiting = worker && !isWarm ? 'warming up…' : worker && k === finishes.length ? 'running…' : '–';
      find(lane, 'output').textContent = finish ? `${Number(finish.milliseconds.toPrecision(3))} ms` : waiting;
      lane.style.setProperty('--share', `${finish ? (100 * finish.milliseconds) / slowest : 0}%`);
    });
    button.textContent = worker ? 'Stop' : 'Race';
    size.disabled = worker !== undefined;
  }

  function stop(message: string): void {
    worker?.terminate();
    worker = undefined;
    say(section, 'result', message);
    draw();
  }

  function start(): void {
    finishes = [];
    isWarm = false;
    worker = new Worker(new URL('./racer.ts', import.meta.url), { type: 'module' });
    worker.onerror = (event) => stop(`The race failed: ${event.message}`);
    worker.onmessage = ({ data }: MessageEvent<Finish | 'warm'>) => {
      isWarm = true;
      if (data === 'warm' || finishes.push(data) < lanes.length) draw();
      else stop(summary(size.valueAsNumber, finishes));
    };
    worker.postMessage(size.valueAsNumber);
    say(section, 'result', '');
    draw();
  }

  button.onclick = () => (worker ? stop('Stopped.') : start());
}

function summary(n: number, finishes: Finish[]): string {
  const [auto, heuristic, reference] = finishes;
  const agree = finishes.every(
    ({ status, distance }) => status === 'optimal' && Math.abs(distance - auto.distance) < 1e-9,
  );
  if (!agree)
    return `The solvers differ: ${finishes.map(({ status, distance }) => `${status} at ${distance}`).join(', ')}.`;
  const [best, same] = [auto, heuristic].map(({ milliseconds }) => (reference.milliseconds / milliseconds).toFixed(1));
  return `At n = ${n} all three find the distance ${auto.distance.toFixed(6)}. WebAssembly is ${best}× as fast, and ${same}× on the same steps.`;
}
