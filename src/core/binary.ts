// The core's binary, from the text that the build has inlined.

import { binary, decoder, size } from '../../build/binary.js';

interface Decoder {
  memory: WebAssembly.Memory;
  decode(locals: number, out: number, size: number): void;
}

const PAGE = 2 ** 16;

/** Audio worklets have none. */
declare const TextEncoder: (new () => { encodeInto?(text: string, bytes: Uint8Array): unknown }) | undefined;

/** The text is named only once, because a minifier may put a copy of it at each mention. */
export function decodeBinary(text = binary): Uint8Array<ArrayBuffer> {
  const instance = new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(decoder)));
  const exports = instance.exports as unknown as Decoder;
  exports.memory.grow(Math.ceil((text.length + size) / PAGE) + 1);
  const bytes = new Uint8Array(exports.memory.buffer);
  if (typeof TextEncoder !== 'function' || !new TextEncoder().encodeInto?.(text, bytes))
    for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  exports.decode(text.indexOf('!') + 1, text.length, size);
  return bytes.subarray(text.length, text.length + size);
}
