// The working tree beside any commit.

import { pathToFileURL } from 'node:url';
import { builtCommit } from '../scripts/commits.js';
import { CASES } from './cases/index.js';
import { timeCases, WORKING_TREE } from './runner.js';
import { cell, printTable, ratio } from './timing.js';

export async function benchAgainst(commit: string, section: string): Promise<void> {
  const { hash, entry } = builtCommit(commit);
  const times = await timeCases(Object.keys(CASES[section]), [WORKING_TREE, pathToFileURL(entry).href]);
  const rows = Object.entries(times).map(([name, [ours, theirs]]) => [
    name,
    cell(ours),
    cell(theirs),
    typeof ours === 'number' && typeof theirs === 'number' ? ratio(`${hash} on ${name}`, theirs, ours) : '',
  ]);
  printTable(`The ${section} cases: the time of ${hash} over ours.`, ['case', 'ours', hash, 'ratio'], rows);
}
