import { Reason } from '../codes';
import { Interior } from './interior';
import { swapOnKkt } from './swaps';
import { KktSystem } from './system';
import { FAR_LIMIT } from './tolerances';

/** The errors at which a face is tried. */
const GOALS = memory.data<f64>([1e-8, 1e-10, 1e-12, 1e-15, 1e-20]);
const TRIES: i32 = 5;

/** A problem hears of multipliers that diverge each time that they have grown by this factor. */
const GROWTH: f64 = 1e3;

/**
 * The interior method guesses the face, and swaps finish from there. If they cannot, it goes on from the same point for
 * more digits. The result is Settled if the problem has all that it needs, and else Stalled or Limit.
 *
 * `Problem` is what the system stands for, and has:
 *   takeIterate()            hears of the system's point, where the solve may be cut short or its face may fail
 *   takeFace(reason): bool   hears how swaps have ended, and says whether that is all that it needs
 * It may also have:
 *   takeDivergence(): bool   hears that the multipliers have grown huge, and says whether they prove the set empty
 */
export function guessFace<Problem>(problem: Problem, kkt: KktSystem): Reason {
  const tally = kkt.tally;
  if (tally.exhausted) return Reason.Limit;
  const interior = Interior.of(kkt);
  let huge = FAR_LIMIT;
  for (let tries = 0; tries < TRIES && !interior.isStuck; tries++) {
    for (let goesOn = true; goesOn;) {
      if (tally.exhausted) return Reason.Limit;
      goesOn = interior.advance(load<f64>(GOALS + 8 * tries));
      if (tally.isWatched || (!goesOn && (tries > 0 || interior.isStuck))) problem.takeIterate();
      tally.record(interior.changes);
      if (isDefined(problem.takeDivergence) && interior.sizeOfY > huge) {
        if (problem.takeDivergence()) return Reason.Settled;
        huge = GROWTH * interior.sizeOfY;
      }
    }
    if (!interior.isNear) return Reason.Stalled;
    const reason = swapOnKkt(kkt);
    if (problem.takeFace(reason) && reason != Reason.Limit) return Reason.Settled;
    if (reason == Reason.Limit) return reason;
  }
  if (kkt.isProgram) interior.restore(); // how far it went tells the next correction its units
  return Reason.Stalled;
}
