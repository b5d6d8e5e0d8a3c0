import { defineConfig } from 'vitest/config';

const resolve = { alias: { '@': import.meta.dirname } };
const exclude = ['node_modules/**', '.next*/**', 'e2e/**'];

export default defineConfig({
  test: {
    projects: [
      {
        resolve,
        test: {
          name: 'unit',
          include: ['**/*.test.ts'],
          exclude: [...exclude, '**/*.lab.test.ts', '**/*.service.test.ts'],
          // `npm test` gives these only the time that other tests leave idle.
          testTimeout: 300_000,
        },
      },
      // These measure real traffic or start whole servers, so they take the machine one at a time.
      ...['lab', 'service'].map((name) => ({
        resolve,
        test: {
          name,
          include: [`**/*.${name}.test.ts`],
          exclude,
          fileParallelism: false,
          testTimeout: 120_000,
          hookTimeout: 120_000,
        },
      })),
    ],
  },
});
