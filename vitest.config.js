import { fileURLToPath } from 'node:url';
import { playwright } from '@vitest/browser-playwright';
import { defineConfig } from 'vitest/config';
import { launchOptions } from './test/support/chromium.ts';

/** @param {string} parallel The entry of the worker pool for this host. */
function sources(parallel) {
  const source = (path) => fileURLToPath(new URL(`src/${path}.ts`, import.meta.url));
  return {
    alias: {
      'simplicial-cone/reference': source('reference/index'),
      'simplicial-cone/parallel': source(`parallel/${parallel}`),
      'simplicial-cone': source('index'),
    },
  };
}

const timeouts = { testTimeout: 120_000, hookTimeout: 600_000 };

export default defineConfig({
  test: {
    // Vitest would leave one core idle, which is half of a small machine.
    maxWorkers: '100%',
    projects: [
      { resolve: sources('node'), test: { name: 'node', include: ['test/{solver,node}/*.test.ts'], ...timeouts } },
      {
        resolve: sources('browser'),
        optimizeDeps: {
          include: ['@assemblyscript/loader', 'fast-check', 'mathjs', 'ml-matrix', 'ml-sparse-matrix', 'vue'],
        },
        test: {
          name: 'browser',
          include: ['test/solver/*.test.ts'],
          ...timeouts,
          browser: {
            enabled: true,
            headless: true,
            screenshotFailures: false,
            provider: playwright({ launchOptions: launchOptions() }),
            instances: [{ browser: 'chromium' }],
          },
        },
      },
      { resolve: sources('node'), test: { name: 'slow', include: ['test/slow/*.test.ts'], ...timeouts } },
      { test: { name: 'pages', include: ['test/pages/*.test.ts'], ...timeouts } },
      { test: { name: 'package', include: ['test/package/*.test.ts'], ...timeouts } },
    ],
  },
});
