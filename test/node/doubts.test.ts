// What the command doubts it refuses, with the option that settles it. What it leaves out, it says.

import { describe, expect, test } from 'vitest';
import { list, transpose } from '../support/dense.js';
import {
  A,
  asks,
  B,
  G,
  GENES,
  IDS,
  laidOut,
  numbersOf,
  P,
  read,
  reads,
  refusalOf,
  reversed,
  tabbed,
  table,
  valuesOf,
} from '../support/laboratory.js';

const [rowsOfA, rowsOfB] = [transpose(A), transpose(B)];
const BOTH = '--generators rows --points rows';

describe('numbers that may be labels or names', () => {
  const small = [17, 4, 250, 31];
  asks([
    [table('', A, [0, 0.5, 1, 1.5]), table('', B), '--row-labels "1,"'],
    [table('', A), table('lam,s,t', B, [5100, 820, 302, 300]), '--row-labels ",1"'],
    [table('Class,365.93,375.59,385.26,394.94', rowsOfA, ['soil', 'grass']), table('', rowsOfB), '--header "1,"', BOTH],
    [table(`${small}`, rowsOfA), table('', B), '--header "1,"', '--generators rows'],
    [G, table('gene,ref,s,t', B, GENES, small), '--row-labels ",2"'],
    [G, table('gene,s,t,ref', transpose([...rowsOfB, IDS]), GENES), '--drop ref'],
    [table('', A), table('', transpose([...rowsOfB, IDS])), '--drop ",3"'],
    [
      table('mz,T,NK', A, [0.301, 0.152, 0.944, 0.275]),
      reversed(table('m,s,t', B, [0.301, 0.152, 0.944, 0.275])),
      '--row-labels 1',
    ],
    [table('site,depth,T,NK', A, 'aabb', [0.5, 0.1, 0.5, 0.1]), table('', B), '--row-labels "2,"'],
    [table('type,T,B\ndose,0.5,0.1', A, GENES), table('type,u,v\ndose,0.5,0.1', B, GENES), '--header 2'],
    [table('type,T,B\ndose,0.5,0.5\ngene,,', A, GENES), P, '--header "2,"'],
    [table('0,1', A), table('0,1', B), '--header 1'],
    [table('', A), table('3,1', B), '--header ",1"'],
    [table('gene,11,12', A, GENES), table('gene,2019,2020', B, GENES), '--header 1'],
    [G, table('symbol,2019,2020', B, GENES), '--header ",1"', '--extra-rows skip'],
    [table('type,T,B\nrep,1,1', A, GENES), table('type,u,u\nrep,1,2', B, GENES), '--header 2'],
    [table('site,rep,T,NK', A, 'aabb', '1212'), table('site,rep,s,t', B, 'aabb', '1212'), '--row-labels 2'],
    [table('site,rep,T,NK', A, 'aabb', '0101'), table('', B), '--row-labels "2,"'],
    [table(',site,rep,T,NK', A, '0123', 'aabb', '1221'), table('', B), '--row-labels "3,"'],
  ]);
  const digits = [3, 1, 0, 1, 3, 3].map((value, i) => [value, (5 * i) % 7]);
  asks(
    [[table('site,rep,T,NK', digits, 'aabbcc', '121212'), table('', digits), '--row-labels "2,"']],
    [digits, digits],
  );
  reads([
    [G, table('gene,2019,2020', B, GENES)],
    [G, table('gene,10%,20%', B, GENES)],
    [table(',11,12', A, IDS), reversed(table(',2019,2020', B, IDS))],
    [table(',,T,NK', A, 'aabb', '1212'), reversed(table(',,s,t', B, 'aabb', '1212'))],
    [table(',x,x\n,1,2', A, GENES), table('type,u,u\nrep,a,b\ngene,,', B, GENES)],
    [tabbed(table('11,12', A, IDS)), tabbed(table('s,t', B, IDS))],
  ]);

  const counts = list(60, (i) => [(i * i) % 23, (7 * i) % 11]);
  asks(
    [
      list(60, (i) => 0.4 + (i - 3 * (i > 30)) / 100),
      list(60, (i) => 0.25 * Math.floor(i / 3)),
      list(60, (i) => 0.001 * 1.2 ** i),
      list(60, (i) => 100 + ((17 * i) % 61) * 50),
    ].map((labels) => [table('', counts, labels), table('', counts), '--row-labels "1,"']),
    [counts, counts],
  );

  test('the other answer makes data of them', () => {
    const files = [table('', A, [1, 2, 3, 4]), table('', B)];
    expect(refusalOf(...files)).toContain('For data, pass --row-labels "0,"');
    expect(valuesOf(...files, '--row-labels "0,"')[0]).toEqual(A.map((row, i) => [i + 1, ...row]));
  });

  const ramps = list(4, (i) => list(5, (j) => (1 + i + 3 * j) / 8));
  const decays = table(
    '',
    list(20, (i) => [2, 5, 11].map((time) => Math.exp(-i / time))),
  );
  const blur = table(
    '',
    list(20, (i) => [0, 9, 19].map((j) => Math.exp(-((i - j) ** 2) / 50))),
  );
  test.each([
    ['1,0\n0,1\n1,1', '1\n2\n3'],
    ['1,2,3\n4,5,6\n7,8,10', '1\n2\n3'],
    ['1,0\n2,1\n3,0', '1,0\n2,1\n3,0'],
    ['1,0\n2,1\n3,0', '2,5\n3,1\n7,0'],
    ['1,0.5\n1,0.7\n1,0.2\n1,0.9\n1,0.4\n1,0.1', '2\n3\n5\n6\n7\n9'],
    ['1,0,0\n0,1,0\n0,0,1\n1,1,1', '1\n2\n3\n6'],
    ['# my data\n1 0\n0 1', '1 2\n3 4'],
    [decays, blur],
    ['1\n0\n2\n7', table('gene,a,b,c,d,e', ramps, GENES)],
  ])('all of %j and %j is data', (generators, points) => {
    expect(valuesOf(generators, points)).toEqual([generators, points].map((text) => read(text).values));
  });
});

describe('the way round', () => {
  const spillover = [
    [1, 0.3],
    [0.02, 1],
  ];
  const square = (names, labels = names) => table(`,${names}`, spillover, labels);
  const events = '30,100\n100,2\n130,102';
  const channels = ['FL1', 'FL2'];

  test.each([
    [square(channels), `FL1,FL2\n${events}`, '--points rows'],
    [square(['V1', 'V2']), `V1,V2\n${events}`, '--points rows'],
    ['FL1,FL2\n1,0.3\n0.02,1', `FL2,FL1\n${events}`, '--points rows'],
    [square(channels), events, '--points rows'],
    [square(channels), '30\n100', ''],
    [square(channels), 'FL1,30\nFL2,100', ''],
    [table('', spillover, ['dyeA', 'dyeB']), 's1,100,25', ''],
  ])('of %j is in doubt beside %j', (generators, points, flags) => {
    expect(refusalOf(generators, points, flags)).toMatch(/--generators rows.*--generators columns/);
    const ways = ['rows', 'columns'].map((way) => valuesOf(generators, points, `${flags} --generators ${way}`)[0]);
    expect(ways).toEqual([transpose(spillover), spillover]);
  });

  test.each([
    [square(['a', 'b'], channels), `FL1,FL2\n${events}`, '--points rows'],
    [square([0, 1]), '30\n100', ''],
    ...['Var1,Var2', 'Column1,Column2', 'x1,x2'].map((names) => [table(names, spillover), table(names, spillover), '']),
    [table('', spillover), '30\n100', ''],
    [table('', spillover), events, '--points rows'],
  ])('of %j is in no doubt beside %j', (generators, points, flags) => {
    expect(valuesOf(generators, points, flags)[0]).toEqual(spillover);
  });

  test('does not matter for a symmetric matrix', () => {
    expect(valuesOf(',a,b\na,2,1\nb,1,2', events, '--points rows')[0]).toEqual([
      [2, 1],
      [1, 2],
    ]);
  });

  asks(
    [['dyeA,1,0.3\ndyeB,0.02,1', 's1,1,0.3\ns2,0.02,1', '--points rows', '--generators rows']],
    [transpose(spillover), transpose(spillover)],
  );
  asks([
    [table(`${GENES}`, rowsOfA), table(`${GENES}`, rowsOfB), BOTH],
    [G, table(`sample,${GENES}`.toLowerCase(), rowsOfB, ['s1', 's2']), '--points rows'],
    [table('', A), table('', rowsOfB), '--points rows'],
  ]);
  reads(
    [`${rowsOfB[0]}`, `${GENES.toReversed()}\n${rowsOfB[0].toReversed()}`].map((row) => [G, row]),
    [A, B.map(([first]) => [first])],
  );
  reads([[G, 'kras,brca1,egfr,tp53\n4,3,2,1', '--points rows']], [A, [[1], [2], [3], [4]]]);
});

describe('totals', () => {
  const withTotals = (rows) => rows.map((row) => [...row, row.reduce((sum, value) => sum + value).toFixed(2)]);
  const [belowA, belowB] = [rowsOfA, rowsOfB].map((rows) => transpose(withTotals(rows)));
  const labels = (last) => [...GENES, last];
  asks([
    [table('gene,T,NK,Summe', withTotals(A), GENES), P, '--drop Summe'],
    [G, table('gene,s,t,both', withTotals(B), GENES), '--drop both'],
    [table('', belowA, labels('Gesamt')), table('', belowB, labels('Gesamt')), '--drop-row Gesamt'],
    [table('', belowA), table('s,t', belowB), '--drop-row "5," --drop-row ",6"'],
    [`${G}\nTotal (%),99,98`, `${P}\nTotal (%),100,97`, '--drop-row "Total (%)"'],
    [`${G}\nTotal oxides,99,98`, `${P}\nTotal oxides,100,97`, '--drop-row "Total oxides"'],
    [`${G}\navg,0.48,0.48`, `${P}\navg,0.48,0.48`, '--drop-row avg'],
    [G, `${P}\nTotal,1.9,1.9`, '--extra-rows skip'],
    [
      table(`phase,${labels('Total')}`, withTotals(rowsOfA), 'ab'),
      table(`rock,${labels('Total')}`, withTotals(rowsOfB), 'cd'),
      '--drop Total',
      BOTH,
    ],
    [
      table('gene,T,NK,All', withTotals(belowA.map((row) => row.map(Number))), labels('All')),
      `${P}\nAll,1.9,1.9`,
      ['--drop-row All', '--drop All'],
    ],
  ]);

  test('may be data, and a lone sample may have that name', () => {
    const files = [`${G}\nTotal,5,6`, `${P}\nTotal,7,8`];
    expect(refusalOf(...files)).toContain('--totals none');
    expect(valuesOf(...files, '--totals none')).toEqual([
      [...A, [5, 6]],
      [...B, [7, 8]],
    ]);
    expect(valuesOf(G, P.replace('s2', 'Total'))).toEqual([A, B]);
  });
});

describe('missing values', () => {
  const withCell = (value) => [A, B.with(1, [value, 0.1])];
  const marked = (marker) => P.replace('0.62', marker);

  test.each([
    ['-1.2300000e+034', '-1.23e34'],
    ['9.969209968386869e+36', '9.96921e36'],
    ['-3.4028235e38', '-3.40282e38'],
    ['-9999.0', '-9999'],
    ...['1e20', '-99', '65535', '-999.25', '-7777', '-200', '-6999'].map((marker) => [marker, marker]),
  ])('asks about %s', (cell, marker) => {
    expect(refusalOf(G, marked(cell))).toContain(`p, line 3, column 2: ${marker} may mark a missing value`);
    expect(valuesOf(G, marked(cell), `--missing-value ${marker}`)).toEqual(withCell(NaN));
    expect(valuesOf(G, marked(cell), '--missing-value none')).toEqual(withCell(Number(cell)));
    expect(valuesOf(G, `${P}\nALK,1,${cell}`, '--extra-rows skip')).toEqual([A, B]);
  });

  asks(
    [
      ['-9999', '-8888'],
      ['-1e34', '-9999'],
      ['-9999', '9999'],
      ['1e30', '1e20'],
    ].map(([first, second]) => [
      G,
      marked(first).replace(/0\.2$/, second),
      `--missing-value ${first} --missing-value ${second}`,
    ]),
    [A, B.with(1, [NaN, 0.1]).with(3, [0.51, NaN])],
  );
  asks(
    [
      [G, marked('<0.005'), '--missing-value "<0.005" --missing skip'],
      [G, marked('NA'), '--missing skip'],
    ],
    withCell(NaN),
  );
  asks(
    [
      [G, marked('n.d.'), '--missing-value "n.d." --missing zero'],
      [G, marked(''), '--missing zero'],
    ],
    withCell(0),
  );

  test('a first row with blanks that mean zero is data, however large its numbers', () => {
    const minerals = 'mineral,SiO2,CaO,MgO\nquartz,100,,\nx,1.5,2,7\ny,4,,1';
    expect(valuesOf(minerals, 'rock,SiO2,CaO,MgO\nr,4,5,', `${BOTH} --missing zero`)).toEqual([
      transpose([
        [100, 0, 0],
        [1.5, 2, 7],
        [4, 0, 1],
      ]),
      [[4], [5], [0]],
    ]);
  });

  test('large data are no markers', () => {
    const large = list(12, (i) => [((7 * i) % 12) * 1.37e33]);
    expect(valuesOf(table('', large), table('', large))).toEqual([large, large]);
  });

  test('NA is not zero, and a marker is refused where holes are', () => {
    expect(refusalOf(G, marked('NA'), '--missing zero')).toContain('--missing-value NA --missing zero');
    expect(refusalOf(G, marked('-1'), '--missing-value -1 --missing error')).toContain('line 3, column 2: "-1" marks');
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
    const readings = [];
    expect([valuesOf('NA\n1\n2', sparse, '--missing skip', readings)[1], readings[1]]).toEqual([
      [[0], [7]],
      expect.stringContaining('1 row left out for missing values in g'),
    ]);
    expect(refusalOf('1,NA\nNA,2', '1\n2', '--missing skip')).toBe('every row of g has a missing value');
  });

  test('an empty row is a missing value where the sizes say so, and else spacing', () => {
    expect(valuesOf('1\n2\n3', '3\n\n5', '--missing skip')[1]).toEqual([[3], [NaN], [5]]);
    expect(valuesOf('1\n2\n3', 'y\n\n4\n5', '--missing zero')[1]).toEqual([[0], [4], [5]]);
    expect(refusalOf('1\n2\n3', '1\n\n3')).toContain('p, line 2, column 1: the cell is empty');
    expect(valuesOf('1\n\n2\n3', '3\n\n4\n5')[1]).toEqual([[3], [4], [5]]);
  });
  asks([[table('', A).replace('\n', '\n,\n'), table('', B).replace('\n0.51', '\n,\n0.51'), '--empty-rows skip']]);
});

describe('what stands around a table', () => {
  const geo = tabbed(
    `!Series_title,"x"\n\n!Sample_taxid_ch1,"9606","9606"\n!series_matrix_table_begin\n${P}\n!series_matrix_table_end`,
  );
  test.each([
    [geo, 'only lines 5 to 9 read'],
    [`Boxcar: 3\n>>>>>Begin Spectral Data<<<<<\n${P}\n>>>>>End Spectral Data<<<<<`, 'only lines 3 to 7 read'],
    [`${P}\nend of table`, 'the text from line 6 on left out'],
    [`${P}\n,,\nSource: the atlas,,\nsee,the,paper`, 'the text from line 7 on left out'],
    [P.replace('\n', '\ngene_id,count,count\n'), 'header in lines 1 and 2'],
    [P.replace('\n', '\n,mg,\n'), 'line 2 left out'],
    [P.replace('\n', '\n,-,-\n'), 'line 2 left out'],
    [table('s1,s2\n-,-', B), 'line 2 left out'],
    [`group,ill,ill\n${P}`, 'header in lines 1 and 2'],
    [`Runs,5,\nUser,Ann,\n${P}`, 'header in line 3'],
    [P.replace('\n', '\ngene_id,count,count\n').replaceAll(',', ' '), 'header in lines 1 and 2'],
    [P.replace(/$/gm, ',ok'), 'column 4 left out'],
  ])('is left out of %j, with a note', (text, note) => {
    const readings = [];
    const [, points] = laidOut(G, text, '', readings);
    expect([numbersOf(points), points.columns.names, readings[1]]).toEqual([
      B,
      ['s1', 's2'],
      expect.stringContaining(note),
    ]);
  });

  asks([
    [G, `${P}\n\nScans,32`, '--lines ",1-6"'],
    [G, `Range,0.4,0.7\n${P}`.replace('\n', '\nKRAS,1,1\n'), '--lines ",3-"'],
    [G, `${P}\n#ALK,1,1`, '--comments ",yes"'],
    [G, `${P}\ndtype:,float64,float64`, '--lines ",1-5"'],
  ]);

  const printed = table('', B, GENES).replaceAll(',', '  ');
  reads(['___  ___\n', '<dbl>  <dbl>'].map((below) => [G, `     s1  s2\n     ${below}\n${printed}`]));

  test("MATLAB's common factor is no title", () => {
    expect(refusalOf(G, `B =\n\n   1.0e+03 *\n\n${printed}`)).toContain('line 3, column 1: this factor scales');
  });

  test('beside decimal commas, a column of pairs may be numbers', () => {
    const files = ['1,5;0\n0;1', '1,5\n2,5'];
    expect(refusalOf(...files)).toContain('p, line 1, column 1: "1,5" is ambiguous');
    expect(valuesOf(...files, '--decimal comma')[1]).toEqual([[1.5], [2.5]]);
  });
});

describe('labels', () => {
  const inRows = table(`sample,${GENES},`, transpose([...B, [1, 1]]), ['s1', 's2']);
  reads([
    ...['\u00a0', '\u202f', '  ', ' \u200b'].map((blank) => [
      G.replace('TP53', 'TP 53'),
      reversed(P.replace('TP53', `TP${blank}53`)),
    ]),
    [G, reversed(P.toLowerCase())],
    [G, reversed(table('id,symbol,s,t', B, ['I1', 'I2', 'I3', 'I4'], GENES))],
    [table('from,to,T,NK', A, 'aabb', 'abab'), reversed(table('to,from,s,t', B, 'abab', 'aabb'))],
    [table('', A, 'aabb'), table('', B, 'aabb')],
    [G, `${P}\n,1,1\n,2,2`, '--extra-rows skip'],
    [G.replace('\n', '\n,1,1\n'), `${P}\n,1,1`, '--rows common'],
    [G, inRows, '--points rows --extra-rows skip'],
  ]);
  asks([[G, table('', B, 'abcd'), '--rows position']]);

  test.each([
    [G, `${P}\n,1,1`, '', 'p, line 6, column 1: this row has no label'],
    [table('k,d,T,NK', A, GENES, 'xxxx'), table('k,d,s,t', B, 'abcd', 'xxxx'), '', 'stands twice'],
    [
      G,
      inRows.replace('KRAS,', 'KRAS,ALK'),
      '--points rows',
      'the column "ALK" is not in g. To leave out such columns',
    ],
    [G, inRows.replace('KRAS,', 'RET,ALK'), '--points rows', 'only the 3 labels that both have'],
    [G, table('', rowsOfB), '--points rows --rows common', 'matches columns by their labels'],
  ])('refuses %j and %j with %j', (generators, points, flags, message) => {
    expect(refusalOf(generators, points, flags)).toContain(message);
  });
});
