import { Reason } from '../codes';
import { Indices } from '../linalg/views';
import { Tally } from '../problem/tally';
import { isRepeated } from './history';

/**
 * The heuristic of Ekárt, Németh and Németh, from the current face: solve, move every index with a wrong sign to the
 * other side, and repeat. It stalls when more than `patience` solves in a row fail to lower the record of wrong signs.
 *
 * `Faces` solves them, and has:
 *   solve(again): bool     solves the face, or sharpens the last solve; false if the face is beyond it
 *   listWrong(wrong): i32  lists the indices with a wrong sign, beyond rounding
 *   isExact: bool          whether solving the face again would change nothing
 *   noteBest(count)        hears that this face has the fewest wrong signs so far
 *   flip(wrong, count)     moves those indices to the other side
 *   digest(): u64          tells one face from another
 *   mayRepeat: bool        whether a face may come back and then hold, as it may while inexact solves sharpen
 */
export function swapSigns<Faces>(faces: Faces, size: i32, tally: Tally, patience: i32): Reason {
  const wrong = Indices.allocate(size + 1);
  let fewest = size + 1;
  let fruitless = 0;
  let changes = -1;
  let swaps = 0;
  faces.noteBest(fewest);
  while (faces.solve(changes == 0)) {
    changes = faces.listWrong(wrong);
    if (changes == 0 && !faces.isExact) continue;
    if (changes < fewest) {
      fruitless = 0;
      faces.noteBest((fewest = changes));
    } else if (++fruitless > patience) {
      return Reason.Stalled;
    }
    if (changes == 0) return Reason.Settled;
    if (tally.exhausted) return Reason.Limit;

    if (swaps++ == 0) isRepeated(faces.digest(), 0);
    faces.flip(wrong, changes);
    tally.record(changes);
    if (!faces.mayRepeat && isRepeated(faces.digest(), swaps)) return Reason.Loop;
  }
  return Reason.Singular;
}
