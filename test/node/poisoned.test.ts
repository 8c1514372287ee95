import { init } from 'simplicial-cone';
import { beforeAll, test } from 'vitest';
import { expectTrials } from '../support/expect.js';
import { poisonedCore } from '../support/poisoned.js';
import { FORMS } from '../support/trials/forms.js';
import { HISTORIES } from '../support/trials/history/index.js';

beforeAll(async () => init(await poisonedCore()));

test.each(Object.entries(FORMS))('%s: no result depends on freed scratch', (_, { trial, share }) =>
  expectTrials(trial, 10 + Math.ceil(share / 4), 12),
);

test.each(Object.entries(HISTORIES))('nothing that a %s remembers spoils a later answer', (_, trial) =>
  expectTrials(trial, 80, 12),
);
