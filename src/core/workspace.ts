import { type Reason, type Route, Start } from '../../assembly/codes.js';
import type { Generators } from '../input/generators.js';
import { copyLines, firstBadEntry, lineCount, lineLength } from '../input/matrix.js';
import { copyVector, firstBadNumber, isNumberArray } from '../input/vector.js';
import type { Vector } from '../types.js';
import type { Core } from './bridge.js';
import type { Address, Exports } from './exports.js';
import { CAPACITY, finisherBytes, matrixBytes } from './limits.js';

/** Numbers copied in or out at a time: they are still in cache when WebAssembly moves them on. */
export const STAGED_NUMBERS = 1 << 16;

const LARGEST_INT32 = 2 ** 31 - 1;

/** A cone in WebAssembly memory, with one projection in progress. These are the steps of the policy. */
export class Workspace {
  readonly address: Address;
  private readonly call: Exports;
  /** Points projected so far, or about to be in a batch. */
  uses = 0;
  /** Whether conjugate gradients have been given up on this cone. */
  gradientsFailed = false;
  /** Cold starts in a row on which swaps led nowhere. */
  swapFailures = 0;
  hasGram = false;
  hasPolarGram = false;
  hasLu = false;
  /** Room for a chunk of a batch, once there has been one. */
  batch: Address | undefined;

  constructor(
    readonly core: Core,
    readonly rows: number,
    readonly columns: number,
    free: Uint8Array | undefined,
    weights?: Float64Array,
  ) {
    const call = (this.call = core.call);
    this.address = call.newCone(rows, columns, Number(weights !== undefined));
    if (free) core.bytes.set(free, call.freeFlags(this.address) >>> 0);
    if (weights) core.doubles.set(weights, call.weights(this.address) >>> 3);
  }

  static load(core: Core, { table, transposed, rows, columns, free, weights }: Generators): Workspace {
    const workspace = new Workspace(core, rows, columns, free, weights);
    const lines = lineCount(table);
    const step = Math.min(lines, Math.ceil(STAGED_NUMBERS / 8 / lineLength(table)) * 8);
    const stage = core.call.allocateDoubles(step * lineLength(table));
    for (let first = 0; first < lines; first += step) {
      const count = Math.min(step, lines - first);
      copyLines(table, first, count, core.doubles, stage >>> 3);
      core.call.copyLines(workspace.address, stage, first, count, Number(table.columnMajor !== transposed));
    }
    core.call.dropScratch();
    if (!core.call.normalizeCone(workspace.address)) throw firstBadEntry(table);
    return workspace;
  }

  setPoint(name: string, x: Vector, sign: number): void {
    const offset = this.call.pointInput(this.address) >>> 3;
    if (isNumberArray(x)) this.core.doubles.set(x, offset);
    else copyVector(name, x, this.core.doubles, offset);
    if (!this.call.acceptPoint(this.address, sign)) throw firstBadNumber(name, x);
  }

  /** Whether this many more n × n matrices and copies of E leave room for the finisher. */
  hasRoomFor(squares: number, copies = 0): boolean {
    const { rows, columns } = this;
    const more = squares * matrixBytes(columns, columns) + copies * matrixBytes(rows, columns);
    return (this.call.mark() >>> 0) + more + finisherBytes(rows, columns) <= CAPACITY;
  }

  formGram(): void {
    this.call.formGram(this.address);
    this.hasGram = true;
  }

  formPolarGram(): void {
    this.call.formPolarGram(this.address);
    this.hasPolarGram = true;
  }

  /** Flops that the polar's Gram matrix would have saved so far. */
  get polarSavings(): number {
    return this.call.polarSavings(this.address);
  }

  /** An estimate of ‖E⁻¹‖ for unit generators, or Infinity for dependent ones. The first call factors E. */
  inverseNorm(): number {
    if (this.columns > this.rows) return Infinity;
    const estimate = this.call.inverseNorm(this.address);
    this.hasLu = true;
    return estimate;
  }

  isSubdual(): boolean {
    return this.call.subdual(this.address) === 1;
  }

  /** Zeroes the counts. A `warm` projection keeps the factors of the last one. */
  begin(maxIterations: number, keepsIncumbent: boolean, warm: boolean): void {
    const observed = Number(this.core.observer !== undefined);
    this.call.begin(
      this.address,
      Math.min(maxIterations, LARGEST_INT32),
      observed,
      Number(keepsIncumbent),
      Number(warm),
    );
  }

  startFrom(start: Start): void {
    this.call.startFrom(this.address, start);
  }

  /** Starts from the flagged generators, or from the others. */
  startFromFlags(flags: Uint8Array, complement: boolean): void {
    const { bytes } = this.core;
    const offset = this.call.faceFlags(this.address) >>> 0;
    for (let j = 0; j < flags.length; j++) bytes[offset + j] = flags[j] ^ Number(complement);
    this.startFrom(Start.Given);
  }

  /** The face, as one flag a generator. */
  flags(): Uint8Array {
    const offset = this.call.faceFlags(this.address) >>> 0;
    return this.core.bytes.slice(offset, offset + this.columns);
  }

  get faceSize(): number {
    return this.call.faceSize(this.address);
  }

  face(complement: boolean): Int32Array {
    const offset = this.call.faceList(this.address, Number(complement)) >>> 2;
    const face = new Int32Array(complement ? this.columns - this.faceSize : this.faceSize);
    const { integers } = this.core;
    for (let i = 0; i < face.length; i++) face[i] = integers[offset + i];
    return face;
  }

  /** From 1 or less for unrelated generators in the face, to the size of the face for parallel ones. */
  bunching(): number {
    return this.call.bunching(this.address);
  }

  /** The shortcut for a point inside a square cone. It leaves the face as all the generators. */
  liesInside(): boolean {
    return this.inverseNorm() < Infinity && this.call.liesInside(this.address) === 1;
  }

  swap(route: Route, patience: number, stepsPerDigit = 0): Reason {
    return this.call.swap(this.address, route, Math.min(patience, LARGEST_INT32), stepsPerDigit);
  }

  /** The wrong signs of the best face in the last run of swaps. */
  get fewestWrong(): number {
    return this.call.fewestWrong(this.address);
  }

  exhaust(): Reason {
    return this.call.exhaust(this.address, Number(this.isSubdual()));
  }

  finish(largestFace = LARGEST_INT32): Reason {
    return this.call.finish(this.address, largestFace);
  }

  /** Falls back on the best point of the cone seen so far. */
  settle(): void {
    this.call.settle(this.address);
  }

  /** Fixes the numbers that the user will get. */
  finalize(returnsCoefficients: boolean): void {
    this.call.finalize(this.address, Number(returnsCoefficients));
  }

  /** Makes the polar's half of the answer its apex. */
  zeroResidual(): void {
    this.call.zeroResidual(this.address);
  }

  get error(): number {
    return this.call.error(this.address);
  }

  /** Whether the coefficients are so large that their rounding blurs the point. */
  isBlurred(): boolean {
    return this.call.isBlurred(this.address) === 1;
  }
}
