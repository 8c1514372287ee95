// The command's reading of files as laboratories keep them.

import { describe, expect, test } from 'vitest';
import { transpose } from '../support/dense.js';
import {
  A,
  asks,
  B,
  BANDS,
  CHROMOSOMES,
  G,
  GENES,
  IDS,
  laidOut,
  P,
  POSITIONS,
  reads,
  refusalOf,
  reversed,
  tabbed,
  table,
  valuesOf,
} from '../support/laboratory.js';

describe('ids that are numbers', () => {
  const ends = POSITIONS.map((position) => position + 1);
  const sites = table('chr,pos,T,NK', A, CHROMOSOMES, POSITIONS);
  reads([
    [table('ENTREZID,SYMBOL,T,NK', A, IDS, GENES), reversed(P)],
    [table('gene,T,NK', A, IDS), reversed(table('gene,s1,s2', B, ['7157.0', '1956.0', '672.0', '3845.0']))],
    [table(',T,NK', A, IDS), reversed(table('GeneID,s1,s2', B, IDS))],
    [table(',gene,T,NK', A, [0, 1, 2, 3], GENES), table(',gene,s,t', B.toReversed(), [0, 1, 2, 3], GENES.toReversed())],
    [table(',gene,T,NK', A, [3, 1, 0, 2], GENES), reversed(table(',gene,s,t', B, [1, 0, 2, 3], GENES))],
    [table(',T,NK', A, [1, 2, 3, 4]), table(',s,t', B, [0, 1, 2, 3])],
    [G, table(',s,t', B, [0, 1, 2, 3])],
  ]);
  asks([
    [sites, reversed(table('chr,pos,s1,s2', B, CHROMOSOMES, POSITIONS)), '--row-labels 2'],
    [sites, reversed(tabbed(table('#chrom,from,to,s1,s2', B, CHROMOSOMES, POSITIONS, ends))), '--row-labels 2,3'],
    [sites, reversed(table('probe,CHR,MAPINFO,s1,s2', B, GENES, CHROMOSOMES, POSITIONS)), '--row-labels 2,3'],
    [
      table('C,POS,T,NK', A, [1, 1, 2, 'X'], POSITIONS),
      table('C,POS,s,t', B, [1, 1, 2, 'X'], POSITIONS),
      '--row-labels 2',
    ],
    [table('Hugo_Symbol,Entrez_Gene_Id,T,NK', A, GENES, IDS), reversed(P), '--row-labels "2,"'],
    [G, table('Hugo_Symbol,Entrez_Gene_Id,s1,s2', B, GENES, [7157, '', 'NA', 0]), '--row-labels ",2"'],
    [G, P.replace('s2', 's2,tax_id').replace(/\.\d$/gm, '$&,9606'), '--drop tax_id'],
    [
      G,
      table('Geneid,Chr,Start,End,Strand,Length,s,t', B, GENES, CHROMOSOMES, POSITIONS, ends, '+-+-', IDS),
      '--row-labels ",6"',
    ],
    [table('probe,T,NK', A, [107, 53, 117, 12]), table('', B), '--row-labels "1,"'],
    [table('', A, CHROMOSOMES, POSITIONS), table('', B), '--row-labels "2,"'],
    [table('', A, IDS), table('', B.toReversed(), IDS.toReversed()), '--row-labels 1'],
    [table('ref,T,NK', A, IDS), `${table('locus,s,t', B, IDS)}\n99,1,1`, '--row-labels 1', '--rows common'],
  ]);

  test('a position is not matched without its chromosome', () => {
    const other = table('chr,pos,s,t', B, ['chr1', 'chr1', 'chr2', 'chr9'], POSITIONS);
    expect(valuesOf(sites, other, '--rows common --row-labels 2')).toEqual([A.slice(0, 3), B.slice(0, 3)]);
  });

  test.each([
    ['gene,pos,neg\na,900,3\nb,20,70\nc,5,4', 'gene,start,end\na,31,7\nb,8,90\nc,1,2'],
    ['gene,Myeloid,Lymphoid\na,900,3\nb,20,70\nc,5,4', 'gene,A,mix\na,90,450\nb,2,45\nc,0,5'],
    ['day,one,t\na,1,1\nb,1,2\nc,1,3\nd,1,4', 'day,y,z\na,2,7\nb,3,9\nc,5,2\nd,6,1'],
  ])('whole numbers stay data in %j and %j', (generators, points) => {
    expect(laidOut(generators, points).map(({ columns }) => columns.length)).toEqual([2, 2]);
  });
});

describe('wavelengths', () => {
  const bare = table('s1,s2', B);
  const headings = [
    'Wavelength_nm',
    'wavelength.nm.',
    'WavelengthNm',
    'Wellenlänge',
    'Raman shift (cm-1)',
    'wl_nm',
    'x',
    '',
  ];
  asks([
    ...headings.map((heading) => [table(heading && `${heading},T,NK`, A, BANDS), bare, '--row-labels "1,"']),
    [table('T,NK', A), table('Energy (keV),s1,s2', B, [0.1, 0.2, 0.3, 0.4]), '--row-labels ",1"'],
    [table('wavelength_um,T,NK', A, [0.66, 0.68, 0.67, 0.7]), bare, '--row-labels "1,"'],
    [table('', A, [4000, 3996.1, 3990.7, 3970]), bare, '--row-labels "1,"'],
    [table('band,centre,T,NK', A, GENES, [443, 490, 560, 665]), bare, '--row-labels "2,"'],
  ]);
  asks([
    [table('band,Wavelength (nm),T,NK', A, GENES, BANDS), P, '--row-labels "2,"'],
    [table(',wavelength,T,NK', A, [0, 1, 2, 3], BANDS), bare, '--row-labels "2,"'],
    [table('T,NK,nm', transpose([...transpose(A), BANDS])), bare, '--drop nm'],
    [table('Wavelength_nm,T,NK', A, BANDS), reversed(table('nm,s1,s2', B, BANDS)), '--row-labels 1'],
  ]);
  reads([
    [table('nm,T,NK', A, BANDS), reversed(table('nm,s1,s2', B, BANDS))],
    [table('nm,T,NK', A, BANDS), table('nm,0,5', B, BANDS)],
    [table('nm,T,NK', A, BANDS), `${table('nm,s1,s2', B, BANDS)}\n440,1,1`, '--rows common'],
    [table('# nm,T,NK', A, BANDS).replaceAll(',', ' '), table('# nm,s,t', B, BANDS).replaceAll(',', ' ')],
    [table(',T,NK', A, [0.1, 0.2, 0.1 + 0.2, 0.4]), reversed(table(',s,t', B, [0.1, 0.2, 0.3, 0.4]))],
  ]);

  test('on another grid are refused', () => {
    const shifted = table('nm,s,t', B, [405, 415, 425, 435]);
    expect(refusalOf(table('nm,T,NK', A, BANDS), shifted, '--row-labels 1')).toContain('the row "405" is not in g');
  });
});

describe('tables as R and pandas print them', () => {
  const printed = (names, values, labels) =>
    [['', ...names], ...values.map((row, i) => [labels[i], ...row])]
      .map(([label, ...cells]) => String(label).padEnd(5) + cells.map((cell) => String(cell).padStart(6)).join(''))
      .join('\n');
  const generators = printed(['T', 'NK'], A, IDS);
  reads([
    [generators, reversed(printed(['s1', 's2'], B, IDS))],
    [generators, printed([101, 205], B, IDS)],
    [generators, printed(['s1', 's2'], B, IDS).replace('\n', '\nentrez\n')],
    [printed(['T', 'NK'], A, [400.5, 410.5, 420.5, 430.5]), table('', B)],
    [printed(['T', 'NK'], A, [3, 1, 4, 2]), reversed(printed(['s1', 's2'], B, [3, 1, 4, 2]))],
  ]);
  asks([
    [
      table('T,NK', A, IDS).replaceAll(',', ' '),
      table('s,t', B, IDS).replaceAll(',', ' '),
      ['--row-labels "yes,"', '--row-labels ",yes"'],
    ],
  ]);
});

describe('generators in rows', () => {
  const [rowsOfA, rowsOfB] = [transpose(A), transpose(B)];
  const library = table(`material,${BANDS}`, rowsOfA, ['soil', 'grass']);
  const both = '--generators rows --points rows';
  reads([
    [table(`type,${GENES}`, rowsOfA, ['T', 'NK']), reversed(P), '--generators rows'],
    [table('', rowsOfA), table('', rowsOfB), both],
    [library, reversed(table(',s1,s2', B, BANDS)), '--generators rows'],
    [library, table(`material,${BANDS}`, rowsOfB, ['s1', 's2']), both],
    [
      table(`,${BANDS.map((band) => band.toFixed(1))}`, rowsOfA, ['soil', 'grass']),
      table(',s,t', B, BANDS),
      '--generators rows',
    ],
    [
      table(
        `id,${GENES},x`,
        rowsOfA.map((row) => [...row, 'NA']),
        [17, 4],
      ),
      P,
      '--generators rows --rows common --row-labels 1',
    ],
  ]);
  asks([
    [table(`type,${GENES}`, rowsOfA, ['T', 'NK']), P, '--generators rows'],
    [table('', rowsOfA), table('', B), '--generators rows'],
    [library, table('nm,s1,s2', B, BANDS), '--header "1,"', '--generators rows'],
    [library.replace(`${BANDS}`, '0.4,0.5,0.6,0.7'), table('', B), '--header "1,"', '--generators rows'],
    [library, table('', rowsOfB), '--header "1,"', both],
    [table(`${BANDS}`, rowsOfA), table(`${BANDS}`, rowsOfB), '--header 1', both],
  ]);

  test.each(['FITC,PE\n1,0.3\n0.02,1', ',FITC,PE\nFITC,1,0.3\nPE,0.02,1'])('never guesses about %j', (spillover) => {
    const events = 'PE,FITC\n30,100\n100,2\n130,102';
    for (const flags of ['', '--points rows'])
      expect(refusalOf(spillover, events, flags)).toContain('--generators rows');
    expect(valuesOf(spillover, events, both).map((values) => values[0])).toEqual([
      [1, 0.02],
      [100, 2, 102],
    ]);
    expect(valuesOf(spillover, events, '--generators columns --points rows')[0][0]).toEqual([1, 0.3]);
  });
});

describe('rows that only one file has, and holes', () => {
  asks([
    [`${G}\nMYC,1,1`, reversed(P), '--rows common'],
    [`${G}\nMYC,1,1`, `${P}\nALK,1,1`, '--rows common'],
    [`${G}\nMYC,1,1`, `${P}\nALK,1,1`, '--rows common', '--extra-rows skip'],
  ]);
  reads([
    ...['NA,1', ',', '1,', '1,n.d.'].flatMap((cells) => [
      [G, `${P}\nALK,${cells}`, '--extra-rows skip'],
      [G, P.replace('\n', `\nALK,${cells}\n`), '--extra-rows skip'],
      [G.replace('\n', `\nMYC,${cells}\nMYC,1,1\n`), P, '--rows common'],
    ]),
    [G, `Runs,5,\n${P}`, '--extra-rows skip'],
    [
      G,
      table(
        'gene,s1,s2,note',
        B.map((row, i) => [...row, i === 2 ? 'redo' : '']),
        GENES,
      ),
      '--drop note',
    ],
  ]);

  test.each([
    ['gene,s1,s2\nTP53,,', ''],
    ['gene,s1,s2\nTP53,NA,', ''],
    ['TP53,,', ''],
    ['s1,s2\nTP53,NaN,NA', ''],
    ['gene,note,s1,s2\nTP53,x,NA,', '--drop note', 'y,'],
    ['gene,note,s1,s2\nTP53,x,NA,NA', '--drop note', 'y,', '17'],
    ['gene,symbol,s1,s2\nTP53,x,NA,NA', '', 'y,'],
  ])('the first row may be all holes: %j', (opening, flags, more = '', note = 'y') => {
    const points = [opening, ...[1, 2, 3].map((i) => `${GENES[i]},${more}${B[i]}`)]
      .join('\n')
      .replace(',y,', `,${note},`);
    expect(valuesOf(G, points, `${flags} --missing skip`)).toEqual([A, [[NaN, NaN], ...B.slice(1)]]);
    expect(refusalOf(G, points, flags)).toContain('--missing skip');
  });

  test('says how many rows of each file were left out', () => {
    const readings = [];
    const [generators] = laidOut(`${G}\nMYC,1,1`, `${P}\nALK,1,1\nRET,1,1`, '--rows common', readings);
    expect([generators.rows.names, ...readings]).toEqual([
      GENES,
      'g: 5 rows × 2 columns, header in line 1, labels in column 1, 1 row left out',
      'p: 6 rows × 2 columns, header in line 1, labels in column 1, 2 rows left out',
    ]);
  });

  test.each([
    [G, P.replace('0.43', 'NA'), '--rows common', 'p, line 4, column 2: "NA" is not a finite number'],
    [G, table('', B).replace('0.43', 'x'), '--extra-rows skip', 'p, line 3, column 1: "x" is not a finite number'],
    [G, P.replace('TP53', 'Tp53'), '', '"Tp53" is not in g, where "TP53" differs only in letter case'],
    [G, table('gene,s,t', B, 'abcd'), '--rows common', 'the row "a" is not in g'],
    [G, table('', B), '--rows common', 'p has none'],
    [G, `${P}\nEGFR,1,1`, '--rows common', 'p, line 6, column 1: the label "EGFR" stands twice, here and in line 3'],
    [`${G}\nEGFR,1,1`, P, '', 'merge them into their sum or mean, or rename one'],
  ])('refuses %j and %j with %j', (generators, points, flags, message) => {
    expect(refusalOf(generators, points, flags)).toContain(message);
  });

  test('repeated labels can be left out, to match rows by position', () => {
    const points = P.replace('gene', 'probe').replace('KRAS', 'EGFR');
    expect(refusalOf(G, points)).toContain('pass --rows position');
    expect(valuesOf(G, points, '--rows position')).toEqual([A, B]);
  });

  test('a refusal says how the files were read', () => {
    const readings = [];
    refusalOf(G, '1\n2', '', readings);
    expect(readings).toEqual([
      'g: 4 rows × 2 columns, header in line 1, labels in column 1',
      'p: 2 rows × 1 column, no header, no labels',
    ]);
  });
});

describe('GCT', () => {
  const gct = (descriptions, labels = GENES) =>
    tabbed(`#1.2\n4,2\n${table('Name,Description,s1,s2', B, labels, descriptions)}`);
  const described = gct(['na', 'na', 'na', 'na']);
  reads([
    [G, described],
    [G, gct(['tumor protein p53', '', '17', '5" end; 2 3'])],
    [G, gct(IDS)],
    [G, described.replace('s1', 'ID')],
    [G, gct(GENES, IDS)],
    [G, described.replace('#1.2\n4\t2', '#1.2\t\t\t\r\n4\t2\t\t')],
    [G, described.replaceAll('\t', ',')],
    [G, tabbed(`#1.3\n4,2,2,2\n${table('id,a,b,s1,s2\ndose,na,na,5,10\nsex,na,na,f,m', B, GENES, IDS, BANDS)}`)],
    [G, tabbed(`#1.3\n4,2,0,0\n${table('id,101,102', B, GENES)}`)],
  ]);

  test('names rows without their descriptions, and holds the file to its sizes', () => {
    expect(laidOut(described, P)[0].rows.names).toEqual(GENES);
    expect(refusalOf(G, described.replace('4\t2', '5\t2'))).toContain('4 rows, but its GCT size line declares 5');
    expect(refusalOf(G, described.replace('4\t2', '4\t3'))).toContain('2 columns of numbers, but the GCT');
  });
});

describe("pandas' index of two levels", () => {
  const levels = [
    ['a', 1],
    ['a', 2],
    ['b', 1],
    ["it's", 2],
  ];
  const keys = ["('a', 1)", "('a', 2)", "('b', 1)", '("it\'s", 2)'];
  const column = (j) => Object.fromEntries(keys.map((key, i) => [key, A[i][j]]));
  const points = reversed(table(',,s1,s2', B, ...transpose(levels)));
  reads(
    [
      { columns: ['T', 'NK'], index: levels, data: A },
      {
        columns: [
          ['x', 'T'],
          ['x', 'NK'],
        ],
        index: levels,
        data: A,
      },
      { T: column(0), NK: column(1) },
      {
        schema: { fields: [{ name: 'plot' }], primaryKey: ['plot', 'depth'] },
        data: A.map(([T, NK], i) => ({ plot: levels[i][0], depth: levels[i][1], T, NK })),
      },
    ].map((generators) => [JSON.stringify(generators), points]),
  );
});
