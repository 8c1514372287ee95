// What the command doubts or leaves out, it says.

import { describe, expect, test } from 'vitest';
import { transpose, unflat } from '../support/dense.js';
import {
  A,
  B,
  BANDS,
  G,
  GENES,
  IDS,
  laidOut,
  P,
  reads,
  refusalOf,
  reversed,
  tabbed,
  table,
  valuesOf,
  warns,
} from '../support/laboratory.js';
import { denseOf } from '../support/sparse.js';

describe('numbers that the other file cannot confirm as data', () => {
  const uneven = [0.3, 0.302, 0.82, 5.1];
  const [rowsOfA, rowsOfB] = [transpose(A), transpose(B)];
  const both = '--generators rows --points rows';
  const small = [17, 4, 250, 31];
  warns([
    [table('T,NK,um', transpose([...rowsOfA, uneven])), table('', B), '--drop "um"'],
    [table('', A, uneven), table('', B), '--row-labels yes,no'],
    [table('', A), table('lam,s,t', B, uneven.toReversed()), '--row-labels no,yes'],
    [table('band,mid,T,NK', A, GENES, uneven), P, '--row-labels 2,1'],
    [table(`Class,${uneven}`, rowsOfA, ['soil', 'grass']), table('', rowsOfB), '--header yes,no', both],
    [table('', A), table(`${uneven}`, rowsOfB), '--header no,yes', '--points rows'],
    [table(`${small}`, rowsOfA), table('', B), '--header yes,no', '--generators rows'],
    [table('ref,T,NK', A, small), table('s,t', B), '--row-labels yes,no'],
    [G, table('gene,ref,s,t', B, GENES, [17, 4, 250, 31]), '--row-labels 1,2'],
    [G, table('gene,s,t,ref', transpose([...rowsOfB, IDS]), GENES), '--drop "ref"'],
  ]);

  test('wavelengths below a header are pointed out', () => {
    const library = table('name,a,b,c,d', [uneven, ...rowsOfA], ['Wavelength', 'soil', 'grass']);
    expect(laidOut(library, table('', B), '--generators rows').warnings.join()).toContain('the row of wavelengths');
  });

  test('an axis may step back, and ids may stand beside counts', () => {
    const counts = Array.from({ length: 60 }, (_, i) => [(i * i) % 23, (7 * i) % 11]);
    const axis = counts.map((_, i) => 0.4 + (i - 3 * (i > 30)) / 100);
    const ids = counts.map((_, i) => (17 * i) % 61);
    const warningsOf = (...labels) => laidOut(table('', counts, ...labels), table('', counts)).warnings.length;
    expect([warningsOf(axis), warningsOf(ids), warningsOf()]).toEqual([1, 1, 0]);
  });

  test.each([
    [G, P, ''],
    [table('', A), table('', B), ''],
    [table('', rowsOfA), table('', rowsOfB), both],
    [table('', A, uneven), table('', B), '--row-labels no'],
    [table('nm,rising,T,NK', A, BANDS, uneven), table('nm,s,t', B, BANDS), ''],
    [table(`${uneven}`, rowsOfA), table('', rowsOfB), `${both} --header no`],
  ])('says nothing about %j and %j with %j', (generators, points, flags) => {
    expect(laidOut(generators, points, flags).warnings).toEqual([]);
  });
});

describe('a square matrix', () => {
  const square = (names, labels = names) =>
    table(
      `,${names}`,
      [
        [1, 0.3],
        [0.02, 1],
      ],
      labels,
    );
  const events = '30,100\n100,2\n130,102';
  const channels = ['FL1', 'FL2'];

  test.each([
    [square(channels), `FL1,FL2\n${events}`],
    [square(['V1', 'V2']), `V1,V2\n${events}`],
    ['FL1,FL2\n1,0.3\n0.02,1', `FL2,FL1\n${events}`],
  ])('%j is asked about beside %j', (generators, points) => {
    expect(refusalOf(generators, points, '--points rows').message).toContain('--generators rows');
  });

  test.each([
    [square(channels), events, '--points rows', '--generators'],
    [square(channels), '30\n100', '', '--generators'],
    [square(channels), 'FL1,30\nFL2,100', '', '--generators'],
    ['V1,V2\n1,0.3\n0.02,1', `V1,V2\n${events}`, '--points rows', '--generators'],
    ['1,0.3\n0.02,1', events, '--points rows', '--generators'],
    ['1,0.3\n0.02,1\n0.5,0.5', '1,2\n4,3', '--generators rows', '--points'],
  ])('%j is warned about beside %j', (generators, points, flags, option) => {
    const warningsOf = (more) => laidOut(generators, points, `${flags} ${more}`).warnings;
    expect([warningsOf(''), warningsOf(`${option} columns`)]).toEqual([
      [expect.stringContaining(`${option} rows`)],
      [],
    ]);
  });

  test.each([
    [square(['a', 'b'], channels), `FL1,FL2\n${events}`, '--points rows'],
    [',a,b\na,2,1\nb,1,2', events, '--points rows'],
    [square([0, 1]), '30\n100', ''],
    ['1,0.3\n0.02,1', '30\n100', ''],
  ])('%j is in no doubt beside %j', (generators, points, flags) => {
    expect(laidOut(generators, points, flags).warnings).toEqual([]);
  });
});

describe('missing values', () => {
  const holed = [A, [B[0], [NaN, 0.1], B[2], B[3]]];
  const marked = (marker) => P.replace('0.62', marker);

  test.each([
    ['-1.2300000e+034', '-1.23e34', ''],
    ['9.969209968386869e+36', '9.96921e36', ''],
    ['-3.4028235e38', '-3.40282e38', ''],
    ['-9999.0', '-9999', '--missing skip'],
    ['1e20', '1e20', '--missing skip'],
  ])('asks about %s', (cell, marker, flags) => {
    expect(refusalOf(G, marked(cell), flags).message).toMatch(
      `p, line 3: ${marker} may mark a missing value. Pass --missing-value ${marker},`,
    );
    expect(valuesOf(G, marked(cell), `--missing-value ${marker}`)).toEqual(holed);
    expect(valuesOf(G, marked(cell), '--missing-value none')[1][1][0]).toBe(Number(cell));
    expect(valuesOf(G, `${P}\nALK,1,${cell}`, `${flags} --extra-rows skip`)).toEqual([A, B]);
  });

  test.each(['-9999', '-99', '65535', '-999.25', '1e30'])('warns about %s', (marker) => {
    expect(laidOut(G, marked(marker)).warnings).toEqual([expect.stringContaining(`--missing-value ${marker},`)]);
    expect(laidOut(G, marked(marker), '--missing-value none').warnings).toEqual([]);
  });

  test('large data are no markers', () => {
    expect(laidOut(G, marked('-1.23e34').replace('0.7', '2e33'), '--missing skip').warnings).toEqual([]);
  });

  test('a marker may be a word, and is refused where holes are', () => {
    expect(valuesOf(G, marked('n.d.'), '--missing-value n.d. --missing-value -1')).toEqual(holed);
    expect(refusalOf(G, marked('-1'), '--missing-value -1 --missing error').message).toContain('p, line 3: -1 marks');
  });

  reads([
    [G.replace('\n', '\nMYC,NA,1\n'), `${P}\nMYC,1,1`, '--missing skip'],
    [`${G}\nMYC,-9999,1`, `${P}\nMYC,1,1`, '--missing-value -9999'],
    [table('', [[1, ''], ...A]), table('', [[1, 1], ...B]), '--missing skip'],
    [table('', A).replace('\n', '\n,\n'), table('', B).replace('\n', '\n1,1\n'), '--missing skip'],
    [table('', transpose([...A, [1, NaN]])), table('', [...B, [1, 1]]), '--missing skip --generators rows'],
    [`An atlas,of,two,cell,types\n\n${G.replaceAll('\n', ',,\n')},,`, P, '--missing skip'],
  ]);

  test('a hole in the generators takes its row out of sparse points too, and is reported', () => {
    const sparse = '%%MatrixMarket matrix coordinate real general\n3 1 2\n1 1 5\n3 1 7';
    const { points, readings } = laidOut('NA\n1\n2', sparse, '--missing skip');
    expect([denseOf(points.data), readings[1]]).toEqual([
      [[0], [7]],
      expect.stringContaining('1 row left out for missing values in g'),
    ]);
    expect(refusalOf('1,NA\nNA,2', '1\n2', '--missing skip').message).toBe('every row of g has a missing value');
  });
});

describe('what stands around a table', () => {
  const geo = tabbed(
    `!Series_title,"x"\n\n!Sample_taxid_ch1,"9606","9606"\n!series_matrix_table_begin\n${P}\n!series_matrix_table_end`,
  );
  test.each([
    [geo, 'all but lines 5 to 9 left out'],
    [`Boxcar: 3\n>>>>>Begin Spectral Data<<<<<\n${P}\n>>>>>End Spectral Data<<<<<`, 'all but lines 3 to 7 left out'],
    [`${P}\nEND`, 'the text from line 6 on left out'],
    [`${P}\n,,\nSource: the atlas,,\nsee,the,paper`, 'the text from line 7 on left out'],
    [P.replace('\n', '\ngene_id,count,count\n'), 'header in line 1, labels in column 1, line 2 left out'],
    [P.replace('\n', '\n,mg,g\nkind,a,a\n'), 'header in line 1, labels in column 1, lines 2 and 3 left out'],
    [P.replace('\n', '\n,-,-\n'), 'line 2 left out'],
    [table('s1,s2\n-,-', B), 'line 2 left out'],
    [`group,ill,ill\n${P}`, 'header in line 2'],
    [P.replace('\n', '\ngene_id,count,count\n').replaceAll(',', ' '), 'header in line 1'],
  ])('is left out of %j, with a note', (text, note) => {
    const { points, readings } = laidOut(G, text);
    expect([unflat(points), points.columnLabels, readings[1]]).toEqual([
      B,
      ['s1', 's2'],
      expect.stringContaining(note),
    ]);
  });
});

describe('labels', () => {
  const rowsOfB = table(`sample,${GENES},`, transpose([...B, [1, 1]]), ['s1', 's2']);
  reads([
    ...['\u00a0', '\u202f', '  ', ' \u200b'].map((blank) => [
      G.replace('TP53', 'TP 53'),
      reversed(P.replace('TP53', `TP${blank}53`)),
    ]),
    [G, `${P}\n,1,1\n,2,2`, '--extra-rows skip'],
    [G.replace('\n', '\n,1,1\n'), `${P}\n,1,1`, '--rows common'],
    [G, rowsOfB, '--points rows --extra-rows skip'],
  ]);

  test('may be empty only where they are left out', () => {
    expect(refusalOf(G, `${P}\n,1,1`).message).toContain('p, line 6, column 1: the cell is empty');
    expect(refusalOf(`${G}\n,1,1`, `${P}\n,1,1`, '--rows common').message).toContain('the cell is empty');
  });

  test.each([
    [G, rowsOfB.replace('KRAS,', 'KRAS,ALK'), '', 'the column "ALK" is not in g. To leave out such columns'],
    [G, rowsOfB.replace('KRAS,', 'RET,ALK'), '', 'only the 3 labels that both have'],
    [G, table('', transpose(B)), '--rows common', 'matches columns by their labels'],
  ])('of a file that is read by rows are called columns: %#', (generators, points, flags, message) => {
    expect(refusalOf(generators, points, `--points rows ${flags}`).message).toContain(message);
  });
});
