// The command's reading of files as laboratories keep them.

import { describe, expect, test } from 'vitest';
import { namesOfRows } from '../../src/cli/layout/reshape.js';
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
    [sites, reversed(table('chr,pos,s1,s2', B, CHROMOSOMES, POSITIONS))],
    [sites, reversed(tabbed(table('#chrom,chromStart,chromEnd,s1,s2', B, CHROMOSOMES, POSITIONS, ends)))],
    [sites, reversed(table('probe,CHR,MAPINFO,s1,s2', B, GENES, CHROMOSOMES, POSITIONS))],
    [sites, `${table('chr,pos,s1,s2', B, CHROMOSOMES, POSITIONS)}\nchr3,77,1,1`, '--rows common'],
    [table('CHROM,POS,T,NK', A, [1, 1, 2, 'X'], POSITIONS), table('CHROM,POS,s,t', B, [1, 1, 2, 'X'], POSITIONS)],
    [table('Hugo_Symbol,Entrez_Gene_Id,T,NK', A, GENES, IDS), reversed(P)],
    [G, tabbed(table('Hugo_Symbol,Entrez_Gene_Id,day 1,day 2', B, GENES, IDS))],
    [G, table('Hugo_Symbol,Entrez_Gene_Id,s1,s2', B, GENES, [7157, '', 'NA', 0])],
    [table('Entrez_Gene_Id,T,NK', A, IDS), reversed(table('Hugo_Symbol,entrezID,s,t', B, ['', 'a', 'b', 'c'], IDS))],
    [table('ENTREZID,SYMBOL,T,NK', A, IDS, GENES), reversed(P)],
    [table('gene,T,NK', A, IDS), reversed(table('GeneID,s1,s2', B, ['7157.0', '1956.0', '672.0', '3845.0']))],
    [
      G,
      table(
        'gene,s1,s2,tax_id',
        B.map((row) => [...row, 9606]),
        GENES,
      ),
    ],
    [G, table('Geneid,Chr,Start,End,Strand,Length,s1,s2', B, GENES, CHROMOSOMES, POSITIONS, ends, '+-+-', IDS)],
    [table(',gene,T,NK', A, [0, 1, 2, 3], GENES), table(',gene,s,t', B.toReversed(), [0, 1, 2, 3], GENES.toReversed())],
  ]);
  asks([
    [
      table('a,b,T,NK', A, CHROMOSOMES, POSITIONS),
      reversed(table('a,b,s,t', B, CHROMOSOMES, POSITIONS)),
      '--row-labels 2',
    ],
    [table('gene,ref,T,NK', A, GENES, IDS), table('gene,ref,s,t', B, GENES, IDS), '--row-labels 2'],
    [table('gene,ref,T,NK', A, GENES, IDS), P, '--row-labels 2,1'],
    [table('probe,T,NK', A, [107, 53, 117, 12]), table('', B), '--row-labels yes,no'],
    [table('', A, CHROMOSOMES, POSITIONS), table('', B), '--row-labels 2,0'],
    [table('', A, IDS), table('', B.toReversed(), IDS.toReversed()), '--row-labels yes'],
    [table('ref,T,NK', A, IDS), `${table('locus,s,t', B, IDS)}\n99,1,1`, '--row-labels yes', '--rows common'],
  ]);

  test('a position is not matched without its chromosome', () => {
    const other = table('chr,pos,s,t', B, ['chr1', 'chr1', 'chr2', 'chr9'], POSITIONS);
    expect(valuesOf(sites, other, '--rows common')).toEqual([A.slice(0, 3), B.slice(0, 3)]);
  });

  test.each([
    ['gene,pos,neg\na,900,3\nb,20,70\nc,5,4', 'gene,start,end\na,31,7\nb,8,90\nc,1,2'],
    ['gene,Myeloid,Lymphoid\na,900,3\nb,20,70\nc,5,4', 'gene,Myeloid,mix\na,900,450\nb,20,45\nc,5,5'],
    ['food,energy,protein\na,90,0.3\nb,200,7.5\nc,520,4', 'food,ID7,ID8\na,1,7\nb,8,9\nc,1,2'],
    ['day,t,one\na,1,1\nb,2,1\nc,3,1\nd,4,1', 'day,y,z\na,2,7\nb,3,9\nc,5,2\nd,6,1'],
    ['house,area,age\na,1200,0.5\nb,900,1.5\nc,2000,2', 'house,y,z\na,2,7\nb,3,9\nc,5,2'],
  ])('whole numbers stay data in %j and %j', (generators, points) => {
    const tables = laidOut(generators, points);
    expect([tables.generators.columns, tables.points.columns]).toEqual([2, 2]);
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
    ...headings.map((heading) => [table(heading && `${heading},T,NK`, A, BANDS), bare, '--row-labels yes,no']),
    [table('T,NK', A), table('Energy (keV),s1,s2', B, [0.1, 0.2, 0.3, 0.4]), '--row-labels no,yes'],
    [table('wavelength_um,T,NK', A, [0.66, 0.68, 0.67, 0.7]), bare, '--row-labels yes,no'],
    [table('', A, [4000, 3996.1, 3990.7, 3970]), bare, '--row-labels yes,no'],
    [table('band,centre,T,NK', A, GENES, [443, 490, 560, 665]), bare, '--row-labels 2,0'],
  ]);
  reads([
    [table('band,Wavelength (nm),T,NK', A, GENES, BANDS), P],
    [table(',wavelength,T,NK', A, [0, 1, 2, 3], BANDS), bare],
    [
      table(
        'T,NK,wavelength',
        A.map((row, i) => [...row, BANDS[i]]),
      ),
      bare,
    ],
    [table('Wavelength_nm,T,NK', A, BANDS), reversed(table('nm,s1,s2', B, BANDS))],
    [table('Wavelength_nm,T,NK', A, BANDS), `${table('lambda,s1,s2', B, BANDS)}\n440,1,1`, '--rows common'],
  ]);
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
  asks([[table('T,NK', A, IDS).replaceAll(',', ' '), table('s,t', B, IDS).replaceAll(',', ' '), '--row-labels yes']]);
});

describe('generators in rows', () => {
  const [rowsOfA, rowsOfB] = [transpose(A), transpose(B)];
  const library = table(`material,${BANDS}`, rowsOfA, ['soil', 'grass']);
  const both = '--generators rows --points rows';
  reads([
    [table(`type,${GENES}`, rowsOfA, ['T', 'NK']), reversed(P), '--generators rows'],
    [table('', rowsOfA), table('', rowsOfB), both],
    [library, reversed(table('nm,s1,s2', B, BANDS)), '--generators rows'],
    [library, table(`sample,${BANDS}`, rowsOfB, ['s1', 's2']), both],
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
      '--generators rows --rows common',
    ],
  ]);
  asks([
    [table(`type,${GENES}`, rowsOfA, ['T', 'NK']), P, '--generators rows'],
    [table('', rowsOfA), table('', B), '--generators rows'],
    [library, table('nm,s1,s2', B, BANDS), '--generators rows'],
    [library.replace(`${BANDS}`, '0.4,0.5,0.6,0.7'), table('', B), '--header yes,no', '--generators rows'],
    [library, table('', rowsOfB), '--header yes,no', both],
    [table(`${BANDS}`, rowsOfA), table(`${BANDS}`, rowsOfB), '--header yes', both],
  ]);

  test.each(['FITC,PE\n1,0.3\n0.02,1', ',FITC,PE\nFITC,1,0.3\nPE,0.02,1'])('never guesses about %j', (spillover) => {
    const events = 'PE,FITC\n30,100\n100,2\n130,102';
    for (const flags of ['', '--points rows'])
      expect(refusalOf(spillover, events, flags).message).toContain('--generators rows');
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
    expect(refusalOf(G, points, flags).message).toContain('--missing skip');
  });

  test('says how many rows of each file were left out', () => {
    const { generators, readings } = laidOut(`${G}\nMYC,1,1`, `${P}\nALK,1,1\nRET,1,1`, '--rows common');
    expect([namesOfRows(generators), ...readings]).toEqual([
      GENES,
      'g: 5 rows × 2 columns, header in line 1, labels in column 1, 1 row left out',
      'p: 6 rows × 2 columns, header in line 1, labels in column 1, 2 rows left out',
    ]);
  });

  test.each([
    [G, P.replace('0.43', 'NA'), '--rows common', 'p, line 4, column 2: "NA" is not a finite number'],
    [G, table('', B).replace('0.43', 'x'), '--extra-rows skip', 'p, line 3, column 1: "x" is not a finite number'],
    [G, P.toLowerCase(), '--rows common', 'no label in common; the first are "TP53" and "tp53"'],
    [G, table('', B), '--rows common', 'p has none'],
    [G, `${P}\nEGFR,1,1`, '--rows common', 'p, line 6, column 1: the label "EGFR" stands twice, here and in line 3'],
    [`${G}\nEGFR,1,1`, P, '', 'merge them into their sum or mean, or rename one'],
  ])('refuses %j and %j with %j', (generators, points, flags, message) => {
    expect(refusalOf(generators, points, flags).message).toContain(message);
  });

  test('repeated labels can be left out, to match rows by position', () => {
    const points = P.replace('gene', 'probe').replace('KRAS', 'EGFR');
    expect(refusalOf(G, points).message).toContain('pass --drop "probe"');
    expect(valuesOf(G, points, '--drop probe')).toEqual([A, B]);
  });

  test('a refusal says how the files were read', () => {
    const first = 'g: 4 rows × 2 columns, header in line 1, labels in column 1';
    expect(refusalOf(G, '1\n2').readings).toEqual([first, 'p: 2 rows × 1 column, no header, no labels']);
    expect(refusalOf(G, '1\nx').readings).toEqual([first]);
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
    [G, gct(GENES, IDS)],
    [G, described.replace('#1.2\n4\t2', '#1.2\t\t\t\r\n4\t2\t\t')],
    [G, described.replaceAll('\t', ',')],
    [G, tabbed(`#1.3\n4,2,2,2\n${table('id,a,b,s1,s2\ndose,na,na,5,10\nsex,na,na,f,m', B, GENES, IDS, BANDS)}`)],
    [G, tabbed(`#1.3\n4,2,0,0\n${table('id,101,102', B, GENES)}`)],
  ]);

  test('names rows without their descriptions, and holds the file to its sizes', () => {
    expect(namesOfRows(laidOut(described, P).generators)).toEqual(GENES);
    expect(refusalOf(G, described.replace('4\t2', '5\t2')).message).toContain(
      '4 rows, but its GCT size line declares 5',
    );
    expect(refusalOf(G, described.replace('4\t2', '4\t3')).message).toContain('2 columns of numbers, but the GCT');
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
