import { Reason } from '../codes';
import { Vector } from '../linalg/views';
import { Coefficients } from '../problem/coefficients';
import { isRepeated } from '../swap/history';
import { Snapshot } from './snapshot';

/** The objective falls at every iteration, so only rounding brings a face back, or makes them this many for each generator. */
const MOST_REPEATS: i32 = 20;
const MOST_ITERATIONS: i32 = 50;

/**
 * The active-set method of Lawson and Hanson, with generators entering in blocks. From a feasible α that
 * is best on its face, admit some generators and find the best point of the larger face. If that is out of
 * bounds, drop all that are astray until none is, and stay there if the objective fell. Otherwise
 * walk toward it, dropping each generator as it meets its bound, which is slower but cannot fail.
 *
 * `System` solves the faces, and has:
 *   admit(target): bool   adds generators to the face and solves it; or returns false and sets `ending`
 *   solve(target): bool   writes the best coefficients of the face as it stands, or fails
 *   hasGained(): bool     takes α as the last solution, and says whether it is better than before `admit`
 *   dropsAtOnce: bool     whether dropping all that are astray is worth trying
 *   conclude(changes)     hears how many generators the iteration moved
 *
 * The caller frees the scratch.
 */
export function descend<System>(system: System, state: Coefficients): Reason {
  const n = state.face.total;
  const target = Vector.allocate(n);
  const before = Snapshot.allocate(state);
  const widened = Snapshot.allocate(state);
  let steps = 0;
  let repeats = 0;
  while (true) {
    before.take();
    if (!system.admit(target)) return system.ending;
    if (state.tally.exhausted || repeats > MOST_REPEATS || steps / MOST_ITERATIONS > n) {
      before.restore();
      return state.tally.exhausted ? Reason.Limit : Reason.Stalled;
    }
    let landed = false;
    let solved = true;
    if (system.dropsAtOnce) {
      widened.take();
      landed = dropAstray(system, state, target) && system.hasGained();
      if (!landed) {
        widened.restore();
        solved = system.solve(target);
      }
    }
    if (!landed) {
      while (solved && !walk(state, target)) solved = system.solve(target);
      if (!solved) return Reason.Singular;
      system.hasGained();
    }
    const changes = before.changes();
    system.conclude(changes);
    repeats += <i32>(isRepeated(state.digest(), steps++) && changes > 0);
    if (changes > 0) state.tally.record(changes);
  }
}

/** Sends every member that is astray to its bound and solves again, until α is the target. False if that fails. */
export function dropAstray<System>(system: System, state: Coefficients, target: Vector): bool {
  const face = state.face;
  do {
    let astray = 0;
    for (let i = 0; i < face.size; i++) {
      const j = face.members[i];
      const bound = state.clamp(j, target[j]);
      if (bound == target[j]) continue;
      state.alpha[j] = bound;
      face.inside[j] = false;
      astray++;
    }
    if (astray == 0) {
      state.alpha.copy(target, face.total);
      return true;
    }
    face.list();
  } while (system.solve(target));
  return false;
}

/** Moves α toward the target as far as it stays feasible. Returns true if it arrives, and else drops what stopped it. */
export function walk(state: Coefficients, target: Vector): bool {
  const face = state.face;
  const alpha = state.alpha;
  let share = Infinity;
  let blocking = -1;
  for (let i = 0; i < face.size; i++) {
    const j = face.members[i];
    const bound = state.clamp(j, target[j]);
    if (bound == target[j] || (state.hasSum && face.size == 1)) continue;
    const reach = (bound - alpha[j]) / (target[j] - alpha[j]);
    if (reach < share) {
      share = reach;
      blocking = j;
    }
  }
  for (let i = 0; i < face.size; i++) {
    const j = face.members[i];
    alpha[j] = state.clamp(j, blocking < 0 || j == blocking ? target[j] : alpha[j] + share * (target[j] - alpha[j]));
  }
  if (blocking < 0) return true;
  face.inside[blocking] = false;
  face.list();
  return false;
}
