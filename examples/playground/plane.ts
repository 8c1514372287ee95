// Drawing in the plane of the cone figure. Arguments are in the plane's units, with y upward.

import { type Point, pointerIn, svg } from './dom.js';

export const UNIT = 60;
const CENTRE: Point = [240, 240];
const FAR = 40;

/** How far a handle may go: left and right, down, and up. */
const BOUNDS = { x: 3.65, below: -2.65, above: 3.65 };

export const ORIGIN: Point = [0, 0];

export function times([x, y]: Point, factor: number): Point {
  return [factor * x, factor * y];
}

export function ofLength(vector: Point, length: number): Point {
  return times(vector, length / (Math.hypot(...vector) || 1));
}

function onScreen([x, y]: Point): Point {
  return [CENTRE[0] + UNIT * x, CENTRE[1] - UNIT * y];
}

export function line(className: string, ...points: Point[]): SVGElement {
  return svg('polyline', { class: `stroke ${className}`, points: points.map(onScreen).join(' ') });
}

export function arrow(className: string, [x, y]: Point): SVGElement {
  const [dx, dy] = ofLength([x, y], Math.min(0.15, Math.hypot(x, y)));
  const barbs = [0.55, -0.55].map((side): Point => [x - dx + side * dy, y - dy - side * dx]);
  return line(className, ORIGIN, [x, y], barbs[0], [x, y], barbs[1]);
}

/** The cone between two vectors. */
export function region(className: string, [a, b]: Point[]): SVGElement {
  const [first, last] = [ofLength(a, FAR), ofLength(b, FAR)];
  const middle = ofLength([first[0] + last[0], first[1] + last[1]], FAR);
  return svg('polygon', {
    class: `region ${className}`,
    points: [ORIGIN, first, middle, last].map(onScreen).join(' '),
  });
}

export function dot(className: string, at: Point, r = 5.5): SVGElement {
  const [cx, cy] = onScreen(at);
  return svg('circle', { class: `dot ${className}`, cx, cy, r });
}

/** Text beside a point, on the side toward `direction`. */
export function label(className: string, text: string, at: Point, direction: Point): SVGElement {
  const [dx, dy] = ofLength(direction, 0.32);
  const [x, y] = onScreen([at[0] + dx, at[1] + dy]);
  return svg('text', { class: className, x, y }, text);
}

/** A knob that moves `point`, in place, by pointer or arrow keys. */
export function handle(
  figure: SVGSVGElement,
  className: string,
  name: string,
  point: Point,
  onMove: () => void,
): SVGElement {
  const parts = [
    svg('circle', { class: 'reach', r: 30 }),
    svg('circle', { class: 'knob', r: 15 }),
    svg('text', {}, name),
  ];
  const description = `${name}: drag it, or use the arrow keys`;
  const knob = svg(
    'g',
    { class: `handle ${className}`, tabindex: 0, role: 'button', 'aria-label': description },
    ...parts,
  );
  const place = (): void => knob.setAttribute('transform', `translate(${onScreen(point).join()})`);
  const moveTo = (x: number, y: number): void => {
    // To whole hundredths: steps that are added up miss 0, and would leave a generator of length 1e-16.
    point[0] = Math.round(100 * Math.min(Math.max(x, -BOUNDS.x), BOUNDS.x)) / 100;
    point[1] = Math.round(100 * Math.min(Math.max(y, BOUNDS.below), BOUNDS.above)) / 100;
    place();
    onMove();
  };
  knob.addEventListener('touchstart', (event) => event.preventDefault()); // not every browser heeds touch-action in SVG
  knob.addEventListener('pointerdown', (event) => knob.setPointerCapture(event.pointerId));
  knob.addEventListener('pointermove', (event) => {
    const [x, y] = pointerIn(figure, event);
    if (knob.hasPointerCapture(event.pointerId)) moveTo((x - CENTRE[0]) / UNIT, (CENTRE[1] - y) / UNIT);
  });
  knob.addEventListener('keydown', (event) => {
    const step = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowDown: [0, -1], ArrowUp: [0, 1] }[event.key];
    if (!step) return;
    event.preventDefault();
    moveTo(point[0] + step[0] / 10, point[1] + step[1] / 10);
  });
  place();
  return knob;
}
