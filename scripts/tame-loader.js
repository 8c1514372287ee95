// @assemblyscript/loader runs two statements at import. One needs TextDecoder, which jsdom and audio worklets lack;
// the other assigns to Object, which throws where built-ins are frozen. The bundles get a copy without them.

export const LOADER = /@assemblyscript[\\/]loader[\\/]index\.js$/;

/** @type {[RegExp, string][]} */
const CHANGES = [
  [/^const utf16 = (new TextDecoder\(.*?\));/m, 'const utf16 = { decode: (units) => $1.decode(units) };'],
  [/^Object\.hasOwn = [^]*?^};/m, ''],
];

/** @param {string} source */
export function tame(source) {
  return CHANGES.reduce((text, [statement, replacement]) => {
    if (!statement.test(text)) throw new Error(`the loader has changed: it no longer matches ${statement}`);
    return text.replace(statement, replacement);
  }, source);
}
