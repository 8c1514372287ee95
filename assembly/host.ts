// The two calls from WebAssembly back to JavaScript. Either may throw.

/** Tells an observer of one iteration. Called only when there is an observer. */
export declare function onIteration(iteration: i32, changes: i32): void;

/** Throws: the memory cannot grow to this many bytes. */
export declare function outOfMemory(bytes: f64): void;
