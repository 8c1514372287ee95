import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openSync, readdirSync, readFileSync, rmSync, truncateSync, watch, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { afterAll, expect, test } from 'vitest';
import { node, ROOT } from '../support/process.js';

const folder = mkdtempSync(join(tmpdir(), 'cone-'));
afterAll(() => rmSync(folder, { recursive: true }));

const FILES = {
  'g.csv': 'axis,east,north\nx,1,0\ny,0,2\n',
  'p.csv': 'axis;=HYPERLINK("x");"a;@b"\ny;4;-3\nx;-1;0,5\n',
  'bad.csv': '1,2\n3,\n',
  'large.csv': '',
  'holes.csv.gz': gzipSync('axis,one,two\nx,2,NA\ny,2,1\n'),
  'sparse.mtx': '%%MatrixMarket matrix coordinate real general\n200000 200000 1\n7 7 2\n',
  'unit.mtx': '%%MatrixMarket matrix coordinate real general\n200000 1 1\n7 1 3\n',
  'tiny.txt': '1e-300',
  'huge.txt': '1e300',
};
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);

truncateSync(join(folder, 'large.csv'), 540e6);

const run = (line, input?) => node([join(ROOT, 'dist/cli.js'), ...line.split(' ').filter(Boolean)], folder, input);
const contents = (name) => readFileSync(join(folder, name), 'utf8');

test('writes CSV with labels, keeping formulas as text', () => {
  const { status, stdout, stderr } = run('project g.csv p.csv');
  expect([status, ...stderr.split('\n')]).toEqual([
    0,
    'simplicial-cone: g.csv: 2 rows × 2 columns, header in line 1, labels in column 1',
    'simplicial-cone: p.csv: 2 rows × 2 columns, header in line 1, labels in column 1, decimal commas',
    '',
  ]);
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
  ['project g.csv p.csv -o kept.csv --format xml', '--format must be csv or tsv or json'],
  ['project g.csv p.csv -o kept.csv --sum 1', 'an option of nnls'],
  ['project g.csv p.csv -o kept.csv --drop west', 'has such a column'],
  ['nnls g.csv p.csv -o kept.csv --upper 1 --sum 3', 'no x can meet sum'],
  ['nnls g.csv bad.csv -o kept.csv', '--missing skip'],
  ['project g.csv large.csv -o kept.csv', 'large.csv is past the limit of 512 MiB'],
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

test('nnls takes bounds, a sum and missing cells, and writes tabs to a .tsv file', () => {
  expect(run('nnls g.csv holes.csv.gz --lower -1,0 --upper inf,0.5 --sum 1 --missing skip -o out.tsv').status).toBe(0);
  const [header, ...rows] = parse(contents('out.tsv'), { delimiter: '\t', cast: true });
  expect(header).toEqual(['sample', 'status', 'residual', 'coefficient east', 'coefficient north']);
  const near = (...values) => values.map((value) => expect.closeTo(value, 12));
  expect(rows).toEqual([
    ['one', 'optimal', ...near(Math.sqrt(3.25), 0.5, 0.5)],
    ['two', 'optimal', ...near(0, 0.5, 0.5)],
  ]);
});

test('a coordinate file stays sparse', () => {
  expect(run('nnls sparse.mtx unit.mtx -o out.json').stderr).toContain('200000 rows × 200000 columns, sparse');
  expect(JSON.parse(contents('out.json')).results[0].coefficients[6]).toBe(1.5);
});

const CLI = join(ROOT, 'dist/cli.js');

test('the output may not be the file that is standard input', () => {
  writeFileSync(join(folder, 'kept.csv'), '1 2');
  const stdio = [openSync(join(folder, 'kept.csv'), 'r'), 'pipe', 'pipe'];
  const { status } = spawnSync(process.execPath, [CLI, 'project', 'g.csv', '-', '-o', 'kept.csv'], {
    cwd: folder,
    stdio,
  });
  expect([status, contents('kept.csv')]).toEqual([2, '1 2']);
});

test('an interrupt leaves no draft behind', async () => {
  writeFileSync(join(folder, 'many.txt'), `${'1.1 '.repeat(400_000)}\n`.repeat(2));
  const before = readdirSync(folder);
  const child = spawn(process.execPath, [CLI, 'project', 'g.csv', 'many.txt', '-o', 'never.csv'], {
    cwd: folder,
    stdio: 'ignore',
  });
  const watcher = watch(folder, () => child.killed || child.kill('SIGINT'));
  const [, signal] = await once(child, 'exit');
  watcher.close();
  expect([signal, readdirSync(folder)]).toEqual(['SIGINT', before]);
});

test('a reader that has left is no error', async () => {
  const child = spawn(process.execPath, [CLI, '--help']);
  child.stdout.destroy();
  const [messages, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
  expect([status, messages]).toEqual([0, []]);
});
