import { Reason } from '../codes';
import { Interior } from './interior';
import { swapOnKkt } from './swaps';
import { KktSystem } from './system';

/** The errors at which a face is tried. */
const GOALS = memory.data<f64>([1e-8, 1e-10, 1e-12, 1e-15, 1e-20]);
const TRIES: i32 = 5;

/**
 * The interior method guesses the face, and swaps finish from there. If they cannot, it goes on from the same point for
 * more digits. The result is Settled if the problem has taken a face, and else Stalled or Limit.
 *
 * `Problem` is what the system stands for, and has:
 *   takeIterate()            hears of the system's point, where the solve may be cut short or its face may fail
 *   takeFace(reason): bool   hears how swaps have ended, and says whether that is all that it needs
 */
export function guessFace<Problem>(problem: Problem, kkt: KktSystem): Reason {
  const tally = kkt.tally;
  if (tally.exhausted) return Reason.Limit;
  const interior = Interior.of(kkt);
  for (let tries = 0; tries < TRIES && !interior.isStuck; tries++) {
    for (let goesOn = true; goesOn;) {
      if (tally.exhausted) return Reason.Limit;
      goesOn = interior.advance(load<f64>(GOALS + 8 * tries));
      if (tally.isWatched || (!goesOn && (tries > 0 || interior.isStuck))) problem.takeIterate();
      tally.record(interior.changes);
    }
    if (!interior.isNear) return Reason.Stalled;
    const reason = swapOnKkt(kkt);
    if (problem.takeFace(reason) && reason != Reason.Limit) return Reason.Settled;
    if (reason == Reason.Limit) return reason;
  }
  return Reason.Stalled;
}
