import jsonc from 'jsonc-parser';
import { type Place, problem } from '../table.js';
import type { Text } from './decode.js';

/** The scanner's SyntaxKind, which it declares as a const enum and so does not export. */
export const TOKEN = {
  openObject: 1,
  closeObject: 2,
  openList: 3,
  closeList: 4,
  comma: 5,
  colon: 6,
  string: 10,
  number: 11,
  word: 16,
  end: 17,
};
const TRIVIA = { first: 12, last: 15 };

/** The tokens of a JSON text, scanned a piece at a time. Comments are passed over. */
export class Tokens {
  kind = 0;
  private readonly pieces: Iterator<string>;
  private scanner = jsonc.createScanner('');
  private piece = '';
  private isLast = false;
  /** Where the piece begins. */
  private origin: Place = { line: 1, column: 1 };

  constructor(private readonly text: Text) {
    this.pieces = text.pieces()[Symbol.iterator]();
    this.next();
  }

  next(): void {
    do {
      this.kind = this.scanner.scan();
      // A token that reaches the end of the piece may go on in the next.
      if (!this.isLast && this.scanner.getPosition() >= this.piece.length) this.refill();
      else if (this.kind === TOKEN.word && this.value.startsWith('```')) this.kind = TRIVIA.first;
    } while (this.kind >= TRIVIA.first && this.kind <= TRIVIA.last);
    if (this.scanner.getTokenError()) throw this.invalid('a string or a number is broken');
  }

  /** Of a string without its quotes, and of a number or a word as it stands. */
  get value(): string {
    return this.scanner.getTokenValue();
  }

  get place(): Place {
    const line = this.scanner.getTokenStartLine();
    return {
      line: this.origin.line + line,
      column: (line === 0 ? this.origin.column : 1) + this.scanner.getTokenStartCharacter(),
    };
  }

  /** Calls `item` at each item of the list or object that opens here, and moves past its end. */
  each(item: () => void): void {
    const close = this.kind + 1;
    for (this.next(); this.kind !== close;) {
      item();
      if (this.kind === TOKEN.comma) this.next();
      else if (this.kind !== close)
        throw this.invalid(this.kind === TOKEN.end ? 'the file ends too soon' : 'a comma should stand here');
    }
    this.next();
  }

  /** Reads the name of a property and its colon. */
  name(): string {
    const { kind, value } = this;
    if (kind !== TOKEN.string) throw this.invalid('a name in double quotes should stand here');
    this.next();
    if (this.kind !== TOKEN.colon) throw this.invalid('a colon should stand here');
    this.next();
    return value;
  }

  invalid(cause: string): Error {
    return problem(this.text.file, this.place, `this is not valid JSON: ${cause}`);
  }

  private refill(): void {
    this.origin = this.place;
    this.piece = this.piece.slice(this.scanner.getTokenOffset());
    for (const wanted = 2 * this.piece.length; !this.isLast && this.piece.length <= wanted;) {
      const next = this.pieces.next();
      if (next.done) this.isLast = true;
      else this.piece += next.value;
    }
    this.scanner = jsonc.createScanner(this.piece);
    this.kind = TRIVIA.first;
  }
}
