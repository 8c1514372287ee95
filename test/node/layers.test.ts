import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/process.js';

test.each([
  [
    'assembly',
    'linalg sparse matrix problem swap kkt face search proof geometry few batch shape simplex programs derivative exports'.split(
      ' ',
    ),
  ],
  ['src', ['input', 'core', 'solve', 'projections', 'programs', 'api', 'parallel', 'reference', 'cli']],
])('in %s/, a folder imports only from those before it', (top, layers) => {
  const upward = layers.flatMap((layer, k) =>
    readdirSync(join(ROOT, top, layer), { recursive: true })
      .filter((file) => file.endsWith('.ts'))
      .flatMap((file) =>
        [...readFileSync(join(ROOT, top, layer, file), 'utf8').matchAll(/from '(?:\.\.\/)+(\w+)\//g)].map(
          ([, target]) => [layer, file, target],
        ),
      )
      .filter(([, , target]) => layers.indexOf(target) > k),
  );
  const folders = readdirSync(join(ROOT, top), { withFileTypes: true }).filter((entry) => entry.isDirectory());
  expect(folders.map(({ name }) => name).sort()).toEqual(layers.toSorted());
  expect(upward).toEqual([]);
});

test('only matrix/, problem/ and exports/ ask how the generators are stored', () => {
  const asking = readdirSync(join(ROOT, 'assembly'), { recursive: true })
    .filter((file) => file.endsWith('.ts') && !/^(matrix|problem|exports)[\\/]/.test(file))
    .flatMap((file) =>
      [
        ...readFileSync(join(ROOT, 'assembly', file), 'utf8').matchAll(
          /(?<!\bthis|\bbatch)\.(isGram|isSparse|dense|sparse)\b/g,
        ),
      ].map(([member]) => `${file}: ${member}`),
    );
  expect(asking).toEqual([]);
});

test('no files of src/ import in a circle', () => {
  const importsOf = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/from '(\.[^']*)\.js'/g)]
      .map(([, target]) => join(dirname(file), `${target}.ts`))
      .filter((target) => target.startsWith(join(ROOT, 'src')));
  const cleared = new Set();
  const visit = (file, path) => {
    expect(path, file).not.toContain(file);
    if (!cleared.has(file)) for (const target of importsOf(file)) visit(target, [...path, file]);
    cleared.add(file);
  };
  visit(join(ROOT, 'src', 'index.ts'), []);
});
