// The TypeScript declarations of the exports of core.wasm, from the compiler's own view of the program.

/** @type {Record<string, string>} */
const NUMBERS = { i32: 'number', f64: 'number', void: 'void' };

/**
 * @param {import('assemblyscript').Program} program
 * @returns {string} The source of a module that exports the types `Address` and `Exports`.
 */
export function declarationsOf(program) {
  const files = [...program.filesByName.values()];
  const codes = [...(program.filesByName.get('assembly/codes')?.exports?.keys() ?? [])];
  const used = new Set();

  /**
   * @param {any} node A type as the source has it. Any class, like `usize`, crosses as an address.
   * @param {string} bool What a boolean is in this direction.
   */
  function typeOf(node, bool) {
    const name = node.name.identifier.text;
    if (codes.includes(name)) return (used.add(name), name);
    return name === 'bool' ? bool : (NUMBERS[name] ?? 'Address');
  }

  /**
   * @param {import('assemblyscript').File} file
   * @returns {[string, any][]}
   */
  const exportsOf = (file) => [...(file.exports ?? []), ...(file.exportsStar ?? []).flatMap(exportsOf)];

  const entry = files.find((file) => file.internalName === 'assembly/index');
  if (!entry) throw new Error('assembly/index.ts was not compiled');
  const lines = exportsOf(entry).map(([name, { declaration }]) => {
    const { parameters, returnType } = declaration.signature;
    const list = parameters.map((/** @type {any} */ { name, type }) => `${name.text}: ${typeOf(type, 'boolean')}`);
    return `  ${name}(${list.join(', ')}): ${typeOf(returnType, '0 | 1')};\n`;
  });
  return `// Written by the build, from assembly/index.ts.

import type { ${[...used].join(', ')} } from '../assembly/codes.js';

/** A place in WebAssembly memory, or 0 for null. Above 2 GiB it arrives negative, so it is shifted with \`>>>\`. */
export type Address = number;

export interface Exports {
  memory: { buffer: ArrayBuffer };
${lines.join('')}}
`;
}
