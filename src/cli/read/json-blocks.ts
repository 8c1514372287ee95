// JSON as rectangular blocks of cells. The parser streams, and a number is kept in eight bytes, so that a large file
// takes little memory. Unlike JSON.parse, this also keeps names such as "430" and "420" in the order of the file.

import { getManyValues, none } from 'stream-chain/defs.js';
import { type JsoncToken as Token, jsoncParser } from 'stream-json/core/jsonc/parser.js';
import { InputError } from '../errors.js';
import { FENCE, type Text } from './text.js';

/** A table nests three levels deep. What stands beside it, such as the schema of pandas, may nest this deep. */
const DEEPEST = 100;

const PAGE = 2 ** 16;

/** One level of nesting. Its lists or records all have this length, and records have these names at these places. */
export interface Level {
  length?: number;
  names?: Map<string, number>;
}

/** A value whose cells lie one after another from `start` on. It has no level if it is a single cell. */
export interface Block {
  start: number;
  levels: Level[];
  /** Why it is no table, if it is none. That matters only if it is needed. */
  fault?: string;
}

export class JsonBlocks {
  private readonly tokens: Iterator<Token, undefined>;
  private readonly pages: Float64Array[] = [];
  private readonly texts = new Map<number, string>();
  private length = 0;

  constructor(private readonly text: Text) {
    this.tokens = tokensOf(text);
  }

  /** Reads the file. It gives its value, or the value of each of its fields if it is an object. */
  readRoot(): Block | Map<string, Block> {
    const first = this.take();
    const root = first.name === 'startObject' ? this.readFields() : this.readBlock(first, []);
    this.tokens.next(); // The parser refuses anything after the value.
    return root;
  }

  cell(at: number): string {
    const value = this.pages[Math.floor(at / PAGE)][at % PAGE];
    return Number.isNaN(value) ? (this.texts.get(at) ?? 'null') : String(value);
  }

  private take(): Token {
    return this.tokens.next().value!;
  }

  /** The fields of a schema are listed with the others. Records that follow each other share their names. */
  private readFields(fields = new Map<string, Block>(), prefix = ''): Map<string, Block> {
    let last: Level[] = [];
    for (let key = this.take(); key.name === 'keyValue'; key = this.take()) {
      const [name, first] = [prefix + key.value, this.take()];
      if (fields.has(name)) throw new InputError(`${this.text.file}: the name ${JSON.stringify(name)} stands twice`);
      if (first.name === 'startObject' && name === 'schema') {
        this.readFields(fields, 'schema.');
        continue;
      }
      const block = this.readBlock(first, first.name === 'startObject' && last[0]?.names ? last : []);
      fields.set(name, block);
      last = block.levels;
    }
    return fields;
  }

  private readBlock(first: Token, levels: Level[]): Block {
    const block = { start: this.length, levels };
    this.read(first, block, 0, this.length);
    return block;
  }

  /** Reads the value that begins with this token. If it is a cell, it goes to the place `at`. */
  private read(token: Token, block: Block, depth: number, at: number): void {
    if ('value' in token) {
      if (depth < block.levels.length) block.fault ??= 'a single value stands among lists or records';
      const value = token.name === 'numberValue' ? Number(token.value) : NaN;
      (this.pages[Math.floor(at / PAGE)] ??= new Float64Array(PAGE))[at % PAGE] = value;
      if (Number.isNaN(value) && token.value !== null) this.texts.set(at, String(token.value).trim());
      this.length++;
      return;
    }
    if (depth === block.levels.length && this.length > block.start) block.fault ??= 'a list stands among single values';
    const isRecord = token.name === 'startObject';
    const level = (block.levels[depth] ??= { names: isRecord ? new Map() : undefined });
    if (isRecord === !level.names) block.fault ??= 'lists and records are mixed';
    const [start, seen] = [this.length, [] as boolean[]];
    let count = 0;
    for (let next = this.take(); !next.name.startsWith('end'); next = this.take(), count++) {
      let k: number | undefined = count;
      if (next.name === 'keyValue') {
        if (level.length === undefined && !level.names?.has(next.value)) level.names?.set(next.value, count);
        k = level.names?.get(next.value);
        if (k === undefined || seen[k]) block.fault ??= `the name ${JSON.stringify(next.value)} is new or stands twice`;
        seen[(k ??= count)] = true;
        next = this.take();
      }
      this.read(next, block, depth + 1, start + k);
    }
    if (count !== (level.length ??= count))
      block.fault ??= `one list or record has ${count} entries, but the first has ${level.length}`;
  }
}

/** The parser is given a line at a time, so that a refusal can name the line. */
function* tokensOf(text: Text): Generator<Token, undefined> {
  const unwanted = { streamValues: false, streamWhitespace: false, streamComments: false, packComments: false };
  const parse = jsoncParser({ ...unwanted, maxDepth: DEEPEST });
  let line = 1;
  const tokensIn = (part: string | typeof none): Token[] => {
    try {
      const tokens = parse(part as string);
      return tokens === none ? [] : getManyValues(tokens);
    } catch (error) {
      const cause = error instanceof RangeError ? 'nested past the limit of 3 levels' : 'not valid JSON';
      const remedy = part !== none && part.includes('NaN') ? '. JSON has no NaN, so write null' : '';
      throw new InputError(`${text.file}, line ${line}: this is ${cause} (${(error as Error).message})${remedy}`);
    }
  };
  for (const piece of text.pieces()) {
    for (const part of piece.replace(FENCE, '').split(/(?<=\n)/)) {
      yield* tokensIn(part);
      if (part.endsWith('\n')) line++;
    }
  }
  yield* tokensIn(none);
}
