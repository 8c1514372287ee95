// The WebAssembly instance: made on first use, entered by one call at a time.

import { instantiateSync } from '@assemblyscript/loader';
import binary from '../../build/binary.js';
import type { Address, Exports } from '../../build/exports.js';
import { gigabytes } from '../input/capacity.js';
import { describe } from '../input/describe.js';
import { TimeUp, type Watch } from './watch.js';

export type { Address, Exports };

export class OutOfMemory extends RangeError {}

/** The smallest module with a function that takes a v128. */
const SIMD_PROBE = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 1, 123, 0];

/** V8 keeps a typed array of up to this many doubles among its ordinary objects, where it costs next to nothing. */
const FEW_NUMBERS = 8;

const SHORT_LOOP = 64;

export class Core {
  readonly call: Exports;
  /** Writes over a vector its product with the operator of the call in progress. */
  applyOperator: ((vector: Address, transposed: boolean) => void) | undefined;
  private watch: Watch | undefined;
  private view = new Float64Array(0);
  private integerView = new Int32Array(0);
  private byteView = new Uint8Array(0);

  constructor(readonly module: WebAssembly.Module) {
    const host = {
      onIteration: (iteration: number, changes: number): void => this.watch?.onIteration(iteration, changes),
      onPulse: (): void => this.watch?.onPulse(),
      applyOperator: (vector: Address, transposed: number): void => {
        this.watch?.onPulse(); // a product may take any time
        this.applyOperator!(vector, transposed !== 0);
      },
      notTransposes: (): never => {
        throw new RangeError('a.multiplyTransposed is not the transpose of a.multiply, or they are not linear');
      },
      outOfMemory: (bytes: number): never => {
        throw new OutOfMemory(`this call needs ${gigabytes(bytes)} of WebAssembly memory, past the limit of this host`);
      },
    };
    this.call = { ...instantiateSync(module, { host }).instance.exports } as unknown as Exports;
  }

  /** Runs a job under a watch, if there is one. Returns false if the time ran out, and leaves the job's scratch then. */
  inTime(watch: Watch | undefined, job: () => void): boolean {
    if (!watch) return (job(), true);
    this.watch = watch;
    try {
      return (job(), true);
    } catch (error) {
      if (error instanceof TimeUp) return false;
      throw error;
    } finally {
      this.watch = undefined;
    }
  }

  // All of memory. Growing it empties the views, so none may be held across a call that allocates.

  get doubles(): Float64Array {
    return this.view.length > 0 ? this.view : (this.view = new Float64Array(this.call.memory.buffer));
  }

  get integers(): Int32Array {
    return this.integerView.length > 0
      ? this.integerView
      : (this.integerView = new Int32Array(this.call.memory.buffer));
  }

  get bytes(): Uint8Array {
    return this.byteView.length > 0 ? this.byteView : (this.byteView = new Uint8Array(this.call.memory.buffer));
  }

  /** A view, to be copied from at once. */
  peek(address: Address, length: number): Float64Array {
    return this.doubles.subarray(address >>> 3, (address >>> 3) + length);
  }

  /** A copy, which the user may keep. */
  read(address: Address, length: number): Float64Array<ArrayBuffer> {
    if (length > FEW_NUMBERS) return this.doubles.slice(address >>> 3, (address >>> 3) + length);
    return this.readInto(new Float64Array(length), address);
  }

  /** Fills an array. A short one is filled by a loop, which is quicker than making a view and leaves no garbage. */
  readInto<T extends Float64Array>(target: T, address: Address): T {
    const { doubles } = this;
    const { length } = target;
    if (length > SHORT_LOOP) target.set(this.peek(address, length));
    else for (let i = 0, first = address >>> 3; i < length; i++) target[i] = doubles[first + i];
    return target;
  }

  /** A copy of a list of indices. It is written to `room` if that is just as long. */
  readIndices(address: Address, length: number, room?: Int32Array<ArrayBuffer>): Int32Array<ArrayBuffer> {
    const list = room instanceof Int32Array && room.length === length ? room : new Int32Array(length);
    const { integers } = this;
    for (let i = 0, first = address >>> 2; i < length; i++) list[i] = integers[first + i];
    return list;
  }

  /** Copies numbers into scratch. */
  write(values: Float64Array): Address {
    const address = this.call.allocateDoubles(values.length);
    this.doubles.set(values, address >>> 3);
    return address;
  }
}

let current: Core | undefined;
let busy = false;

function compile(): WebAssembly.Module {
  if (typeof WebAssembly !== 'object' || !WebAssembly.validate(new Uint8Array(SIMD_PROBE))) {
    throw new Error(
      "simplicial-cone needs WebAssembly SIMD, which this host lacks; 'simplicial-cone/reference' does not",
    );
  }
  try {
    return new WebAssembly.Module(binary);
  } catch (cause) {
    const remedy =
      "Under a Content Security Policy, add 'wasm-unsafe-eval' to script-src. " +
      "On a server that only forbids compiling from bytes, pass init() the module 'simplicial-cone/core.wasm'";
    throw new Error(`simplicial-cone could not compile its WebAssembly SIMD core. ${remedy}`, { cause });
  }
}

function refuseReentry(): void {
  if (busy)
    throw new TypeError("simplicial-cone cannot be called from inside onIteration, a matrix's get or an operator");
}

/**
 * Supplies the compiled `simplicial-cone/core.wasm`. Only a host that forbids compiling WebAssembly
 * from bytes needs this, before its first projection.
 *
 * @param module - A `WebAssembly.Module`.
 */
export function init(module: object): void {
  refuseReentry();
  if (!(module instanceof WebAssembly.Module)) {
    throw new TypeError(`module must be a WebAssembly.Module, but is ${describe(module)}`);
  }
  if (!WebAssembly.Module.exports(module).some(({ name }) => name === 'newSolver')) {
    throw new TypeError("module must be compiled from 'simplicial-cone/core.wasm'");
  }
  current = new Core(module);
}

/** The core, even while a call has it. That is only for exports that touch no memory. */
export function sharedCore(): Core {
  return (current ??= new Core(compile()));
}

/** Takes the core for one call, which must end with `leaveCore`. */
export function enterCore(): Core {
  refuseReentry();
  const core = sharedCore();
  busy = true;
  return core;
}

export function leaveCore(core: Core): void {
  busy = false;
  core.applyOperator = undefined;
  core.call.dropScratch();
}

/** Runs a job with the core to itself, and leaves the core usable however the job ends. */
export function withCore<T>(job: (core: Core) => T): T {
  const core = enterCore();
  try {
    return job(core);
  } finally {
    leaveCore(core);
  }
}
