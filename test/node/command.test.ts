import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { afterAll, expect, test } from 'vitest';
import { node, ROOT } from '../support/process.js';

const folder = mkdtempSync(join(tmpdir(), 'cone-'));
afterAll(() => rmSync(folder, { recursive: true }));

const FILES = {
  'g.csv': 'axis,east,north\nx,1,0\ny,0,2\n',
  'p.csv': 'axis;=HYPERLINK("x");"a;@b"\ny;4;-3\nx;-1;0,5\n',
  'bad.csv': '1,2\n3,\n',
  'tiny.txt': '1e-300',
  'huge.txt': '1e300',
};
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);

const run = (line, input?) => node([join(ROOT, 'dist/cli.js'), ...line.split(' ').filter(Boolean)], folder, input);
const contents = (name) => readFileSync(join(folder, name), 'utf8');

test('writes CSV with labels, keeping formulas as text', () => {
  const { status, stdout, stderr } = run('project g.csv p.csv');
  expect([status, stderr]).toEqual([0, '']);
  expect(parse(stdout)).toEqual([
    ['point', 'status', 'distance', 'coefficient east', 'coefficient north', 'projection x', 'projection y'],
    [`'=HYPERLINK("x")`, 'optimal', '1', '0', '2', '0', '4'],
    ["a;'@b", 'optimal', '3', '0.5', '0', '0.5', '0'],
  ]);
});

test('reads standard input and writes JSON to a file', () => {
  expect(run('project g.csv - --output out.json', '3 -4').stdout).toBe('');
  expect(JSON.parse(contents('out.json'))).toEqual({
    generators: ['east', 'north'],
    coordinates: ['x', 'y'],
    results: [{ point: '1', status: 'optimal', distance: 4, coefficients: [3, 0], projection: [3, 0] }],
  });
});

test.each([
  ['project g.csv bad.csv -o kept.csv', 'bad.csv, line 2, column 2'],
  ['project g.csv absent.csv -o kept.csv', 'cannot read absent.csv'],
  ['project g.csv p.csv -o kept.csv --format xml', '--format must be csv or json'],
  ['project g.csv p.csv -o kept.csv --fast', '--fast'],
  ['project g.csv -o kept.csv', 'two files'],
  ['project g.csv kept.csv -o kept.csv', 'one of the input files'],
  ['project g.csv p.csv -o absent/out.csv', 'cannot write absent/out.csv'],
])('%s exits with 2 and changes no file', (line, message) => {
  writeFileSync(join(folder, 'kept.csv'), '1 2');
  const before = readdirSync(folder);
  const { status, stdout, stderr } = run(line);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(message)]);
  expect([contents('kept.csv'), readdirSync(folder)]).toEqual(['1 2', before]);
});

test('a result that is not optimal exits with 3', () => {
  const { status, stdout } = run('project tiny.txt huge.txt');
  expect([status, stdout]).toEqual([3, expect.stringContaining('inaccurate')]);
});

test('has help, a version and a built-in example', () => {
  expect(run('--help').stdout).toMatch(/^Usage: simplicial-cone project/);
  expect(run('--version').stdout.trim()).toBe(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version);
  expect(run('').stdout).toMatch(/1000 dimensions.*optimal.*distance.*face size.*iterations.*error.*time/s);
});
