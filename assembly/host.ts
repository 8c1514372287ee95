// The calls from WebAssembly back to JavaScript. Each may throw, so whatever is cached must be whole when it is made.

/** Tells of one iteration. It is called only if the solve is watched. */
export declare function onIteration(iteration: i32, changes: i32): void;

/** Lets the host look at its clock in the middle of a long computation. */
export declare function onPulse(): void;

/** Throws, because the memory cannot grow to this many bytes. */
export declare function outOfMemory(bytes: f64): void;

/** Writes over a vector its product with the user's operator, or with the transpose. It has room for the longer of the two. */
export declare function applyOperator(vector: usize, transposed: bool): void;

/** Throws, because the two products of the operator do not belong together. */
export declare function notTransposes(): void;
