import { Reason } from '../codes';
import { Flags, Vector } from '../linalg/views';
import { mark, rewind } from '../memory';
import { EPSILON } from '../tolerances';
import { Face } from './face';
import { Tally } from './tally';

/**
 * The active-set method of Lawson and Hanson. From a feasible α that is best on its face, admit one
 * generator and walk toward the best point of the larger face, dropping each generator whose
 * coefficient reaches zero on the way. The distance falls at every iteration, so no face comes back.
 *
 * `System` keeps the least-squares problem of the face, and has:
 *   admit(target): i32   takes in a generator that lowers the distance, writes the new least-squares
 *                        coefficients to `target` and returns the generator; or returns −1
 *   drop(j)              takes generator j out
 *   solve(target)        writes the least-squares coefficients, zero off the face
 *   distance: f64        of the last solution
 */
export function descend<System>(system: System, face: Face, alpha: Vector, free: Flags, tally: Tally): Reason {
  const scratch = mark();
  const target = Vector.allocate(face.total);
  let reason = Reason.Done;
  let nearest = Infinity;
  let fruitless = 0;
  for (let entering = system.admit(target); entering >= 0; entering = system.admit(target)) {
    // Gains too small to show in the distance are real, but only rounding could make them endless.
    if (tally.exhausted || fruitless > 3 * face.total + 30) {
      reason = tally.exhausted ? Reason.Limit : Reason.Stalled;
      break;
    }
    face.inside[entering] = true;
    face.list();
    let changes = 1;
    for (let leaving = walk(alpha, target, face, free); leaving >= 0; leaving = walk(alpha, target, face, free)) {
      face.inside[leaving] = false;
      face.list();
      system.drop(leaving);
      system.solve(target);
      changes++;
    }
    tally.record(changes);
    fruitless++;
    if (system.distance < nearest * (1 - 64 * EPSILON)) {
      nearest = system.distance;
      fruitless = 0;
    }
  }
  rewind(scratch);
  return reason;
}

/** Moves α toward the target as far as it stays feasible. Returns the generator that stops it, or −1. */
function walk(alpha: Vector, target: Vector, face: Face, free: Flags): i32 {
  let share = Infinity;
  let blocking = -1;
  for (let i = 0; i < face.size; i++) {
    const j = face.members[i];
    if (target[j] > 0 || free[j]) continue;
    const reach = alpha[j] > 0 ? alpha[j] / (alpha[j] - target[j]) : 0;
    if (reach < share) {
      share = reach;
      blocking = j;
    }
  }
  if (blocking < 0) {
    alpha.copy(target, face.total);
    return -1;
  }
  for (let j = 0; j < face.total; j++) alpha[j] += share * (target[j] - alpha[j]);
  alpha[blocking] = 0;
  return blocking;
}
