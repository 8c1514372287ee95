import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, openSync, readdirSync, readFileSync, rmSync, truncateSync, watch, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { PassThrough } from 'node:stream';
import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { afterAll, expect, test } from 'vitest';
import { run as runCommand } from '../../src/cli/run.js';
import { node, ROOT } from '../support/process.js';

const folder = mkdtempSync(join(tmpdir(), 'cone-'));
process.chdir(folder);
afterAll(() => {
  process.chdir(ROOT);
  rmSync(folder, { recursive: true });
});

const FILES = {
  'g.csv': 'axis,east,north\nx,1,0\ny,0,2\n',
  'p.csv': 'axis;=HYPERLINK("x");"a;@b"\ny;4;-3\nx;-1;0,5\n',
  'bad.csv': '1,2\n3,\n',
  'large.csv': '',
  'empty.csv': 'axis,one,two,three\nx,NA,1,\ny,,NA,NaN',
  'marked.csv': 'x,3\ny,-9999',
  'holes.csv.gz': gzipSync('axis,one,two\nx,2,NA\ny,2,1\n'),
  'cut.csv.gz': gzipSync('1,2\n3,4\n').subarray(0, 15),
  'sparse.mtx': '%%MatrixMarket matrix coordinate real general\n200000 200000 1\n7 7 2\n',
  'unit.mtx': '%%MatrixMarket matrix coordinate real general\n200000 1 1\n7 1 3\n',
  'tiny.txt': '1e-300',
  'huge.txt': '1e300',
};
for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);

truncateSync(join(folder, 'large.csv'), 540e6);

const CLI = join(ROOT, 'dist/cli.js');

/** Runs the command in this process. Only what concerns a process itself is tested on the built one, which is slower. */
async function run(line) {
  const streams = [new PassThrough(), new PassThrough()];
  const texts = streams.map((stream) => text(stream));
  const status = await runCommand(line.split(' ').filter(Boolean), ...streams);
  for (const stream of streams) stream.end();
  return { status, stdout: await texts[0], stderr: await texts[1] };
}

const contents = (name) => readFileSync(join(folder, name), 'utf8');

test('writes CSV with labels, keeping formulas as text', async () => {
  const { status, stdout, stderr } = await run('project g.csv p.csv');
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
  expect(node([CLI, 'project', 'g.csv', '-', '--output', 'out.json'], folder, '3 -4')).toMatchObject({
    status: 0,
    stdout: '',
  });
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
  ['project g.csv p.csv -o kept.csv --fast', "Unknown option '--fast'. For the options, pass --help\n"],
  ['project g.csv p.csv -o kept.csv --missing skip', 'an option of nnls'],
  ['nnls g.csv p.csv -o kept.csv --header maybe', 'yes, no or a count'],
  ['nnls g.csv p.csv -o kept.csv --lines 5', 'a range such as'],
  ['nnls g.csv p.csv -o kept.csv --drop-row z', 'has such a row'],
  ['project g.csv p.csv -o kept.csv --time-limit 5s', 'a number of milliseconds'],
  ['nnls g.csv p.csv -o kept.csv --time-limit -1', 'a number of milliseconds'],
  ['nnls g.csv cut.csv.gz -o kept.csv', 'cannot read cut.csv.gz: unexpected end of file'],
  ['nnls g.csv tiny.txt -o kept.csv', 'tiny.txt: 1 row × 1 column, no header, no labels'],
  ['project g.csv -o kept.csv', 'two files'],
  ['project g.csv kept.csv -o kept.csv', 'one of the input files'],
  ['project g.csv p.csv -o absent/out.csv', 'cannot write absent/out.csv'],
])('%s exits with 2 and changes no file', async (line, message) => {
  writeFileSync(join(folder, 'kept.csv'), '1 2');
  const before = readdirSync(folder);
  const { status, stdout, stderr } = await run(line);
  expect([status, stdout, stderr]).toEqual([2, '', expect.stringContaining(message)]);
  expect([contents('kept.csv'), readdirSync(folder)]).toEqual(['1 2', before]);
});

test('a result that is not optimal exits with 3', async () => {
  const { status, stdout } = await run('project tiny.txt huge.txt');
  expect([status, stdout]).toEqual([3, expect.stringContaining('inaccurate')]);
});

test('has help and a version', async () => {
  expect((await run('--help')).stdout).toMatch(/^Usage: simplicial-cone project/);
  expect((await run('--version')).stdout.trim()).toBe(
    JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version,
  );
});

test('npm start shows a small fit, a large one and the command for files', () => {
  const { stdout } = node([join(ROOT, 'scripts/start.js')]);
  expect(stdout).toMatch(/portions .*optimal.*1000 dimensions.*optimal.*time.*npm start --silent -- nnls A.csv B.csv/s);
});

test('a doubt is a refusal, and its option settles it', async () => {
  const doubted = await run('nnls g.csv marked.csv');
  expect(doubted).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining('line 2, column 2: -9999') });
  const { stdout } = await run('nnls g.csv marked.csv --missing-value -9999');
  expect(parse(stdout)[1]).toEqual(['1', 'optimal', '0', '3', '0']);
});

test('project reads empty cells as zeros', async () => {
  const { stdout } = await run('project g.csv bad.csv --missing zero -f json');
  expect(JSON.parse(stdout).results.map(({ coefficients }) => coefficients)).toEqual([
    [1, 1.5],
    [2, 0],
  ]);
});

test('nnls takes bounds, a sum and missing cells, and writes tabs to a .tsv file', async () => {
  expect(
    (await run('nnls g.csv holes.csv.gz --lower -1,0 --upper inf,0.5 --sum 1 --missing skip -o out.tsv')).status,
  ).toBe(0);
  const [header, ...rows] = parse(contents('out.tsv'), { delimiter: '\t', cast: true });
  expect(header).toEqual(['sample', 'status', 'residual', 'coefficient east', 'coefficient north']);
  const near = (...values) => values.map((value) => expect.closeTo(value, 12));
  expect(rows).toEqual([
    ['one', 'optimal', ...near(Math.sqrt(3.25), 0.5, 0.5)],
    ['two', 'optimal', ...near(0, 0.5, 0.5)],
  ]);
});

test('names the samples that have no value', async () => {
  const { status, stderr } = await run('nnls g.csv empty.csv --missing skip --sum 1');
  expect([status, stderr]).toEqual([0, expect.stringContaining('samples "one" and "three" have no value at all')]);
});

test.each(['nnls', 'project'])('%s writes every result when the time is up, and exits with 3', async (command) => {
  const statusesWithin = async (milliseconds) => {
    const { status, stdout } = await run(`${command} g.csv p.csv --time-limit ${milliseconds}`);
    return [status, ...parse(stdout, { columns: true }).map((row) => row.status)];
  };
  expect(await statusesWithin(0)).toEqual([3, 'iteration-limit', 'iteration-limit']);
  expect(await statusesWithin(60_000)).toEqual([0, 'optimal', 'optimal']);
});

test('results keep their order across the parts of a long batch', async () => {
  const [rows, count] = [127, 8300];
  const entries = Array.from({ length: count }, (_, j) => j + 1);
  writeFileSync(join(folder, 'first.txt'), `1\n${'0\n'.repeat(rows - 1)}`);
  writeFileSync(join(folder, 'long.csv'), `${entries}\n${entries}\n${`${entries.map(() => 0)}\n`.repeat(rows - 2)}`);
  const results = parse((await run('nnls first.txt long.csv --header no --row-labels no')).stdout, { from: 2 });
  const isRight = ([name, status, ...numbers], j) =>
    status === 'optimal' && [name, ...numbers].every((cell) => Math.abs(cell - entries[j]) < 1e-6);
  expect([results.length, results.findIndex((row, j) => !isRight(row, j))]).toEqual([count, -1]);
});

test('a coordinate file stays sparse', async () => {
  expect((await run('nnls sparse.mtx unit.mtx -o out.json')).stderr).toContain('200000 rows × 200000 columns, sparse');
  expect(JSON.parse(contents('out.json')).results[0].coefficients[6]).toBe(1.5);
});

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
  writeFileSync(join(folder, 'many.txt'), `${'1.1 '.repeat(60_000)}\n`.repeat(2));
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

test.runIf(process.platform === 'linux' && process.arch === 'x64')(
  'too little address space exits with 1, and names a flag that helps',
  () => {
    const limited = (...flags) =>
      spawnSync(
        'sh',
        ['-c', 'ulimit -v 4000000; exec "$@"', 'sh', process.execPath, ...flags, CLI, 'nnls', 'g.csv', 'p.csv'],
        {
          cwd: folder,
          encoding: 'utf8',
        },
      );
    const { status, stderr } = limited();
    // A version of Node that does without the reservation just succeeds.
    if (status !== 0)
      expect([status, stderr]).toEqual([1, expect.stringContaining('node --disable-wasm-trap-handler')]);
    expect(limited('--disable-wasm-trap-handler').status).toBe(0);
  },
);

test('a reader that has left is no error', async () => {
  const child = spawn(process.execPath, [CLI, '--help']);
  child.stdout.destroy();
  const [messages, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
  expect([status, messages]).toEqual([0, []]);
});
