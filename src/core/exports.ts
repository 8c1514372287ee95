import type { Flaw, Reason, Route, Start } from '../../assembly/codes.js';

/** A place in WebAssembly memory. Above 2 GiB it arrives negative, so it is shifted with `>>>`. */
export type Address = number;

/** Booleans cross as numbers. */
type Bit = number;

/** The functions of assembly/index.ts, where they are explained. */
export interface Exports {
  memory: WebAssembly.Memory;
  allocateDoubles(count: number): Address;
  mark(): Address;
  release(to: Address): void;
  dropScratch(): void;

  newCone(rows: number, columns: number, weighted: Bit): Address;
  copyLines(p: Address, lines: Address, first: number, count: number, areColumns: Bit): void;
  freeFlags(p: Address): Address;
  weights(p: Address): Address;
  normalizeCone(p: Address): Bit;
  formGram(p: Address): void;
  formPolarGram(p: Address): void;
  polarSavings(p: Address): number;
  inverseNorm(p: Address): number;
  subdual(p: Address): Bit;
  polarRows(p: Address, out: Address, first: number, count: number, sign: number): void;

  pointInput(p: Address): Address;
  acceptPoint(p: Address, sign: number): Bit;
  begin(p: Address, limit: number, observed: Bit, keepsIncumbent: Bit, warm: Bit): void;
  startFrom(p: Address, start: Start): void;
  bunching(p: Address): number;
  liesInside(p: Address): Bit;
  swap(p: Address, route: Route, patience: number, stepsPerDigit: number): Reason;
  exhaust(p: Address, subdual: Bit): Reason;
  finish(p: Address, largestFace: number): Reason;
  settle(p: Address): void;
  finalize(p: Address, returnsCoefficients: Bit): void;
  zeroResidual(p: Address): void;
  splitAlongFace(p: Address): Bit;

  publish(p: Address, leastBeta: number): Address;
  publishCoefficients(p: Address, leastBeta: number): Address;
  faceFlags(p: Address): Address;
  faceList(p: Address, complement: Bit): Address;
  faceSize(p: Address): number;
  fewestWrong(p: Address): number;
  distanceOf(p: Address, polar: Bit): number;
  relativeDistance(p: Address, polar: Bit): number;
  error(p: Address): number;
  isBlurred(p: Address): Bit;
  iterations(p: Address): number;
  changes(p: Address): number;
  increases(p: Address): number;

  newBatch(p: Address, capacity: number): Address;
  batchPoints(batch: Address): Address;
  batchCoefficients(batch: Address): Address;
  batchDistances(batch: Address): Address;
  batchErrors(batch: Address): Address;
  acceptBatch(batch: Address, count: number, sign: number, polar: Bit): Bit;
  runBatch(batch: Address, first: number, patience: number, tolerance: number): number;
  selectPoint(batch: Address, k: number): void;
  storePoint(batch: Address, k: number): void;

  newLcp(n: number): Address;
  lcpMatrix(problem: Address): Address;
  lcpOffset(problem: Address): Address;
  reduceLcp(problem: Address): Flaw;
  lcpAsymmetry(problem: Address): number;
  lcpRank(problem: Address): number;
  lcpGenerators(problem: Address): Address;
  lcpPoint(problem: Address): Address;
  concludeLcp(problem: Address, p: Address, solved: Bit): number;
  lcpSolution(problem: Address): Address;

  fitShape(
    fit: Address,
    t: Address,
    n: number,
    nodeOf: Address,
    y: Address,
    w: Address,
    count: number,
    sign: number,
    increasing: Bit,
    convex: Bit,
  ): Reason;
}
