import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** A folder of lib/ may import only from the folders before it. */
const PURE_LAYERS = [
  'common',
  'packets',
  'automata',
  'topology',
  'policy',
  'traffic-matrix',
  'compiler',
  'devices',
  'check',
  'update',
  'pipeline',
  'delegation',
];
const LAYERS = [...PURE_LAYERS, 'deploy', 'agent', 'lab', 'api', 'store', 'auth'];

const OUTSIDE_LIB = { regex: '^@/(?!lib/)', message: 'lib/ does not import from outside lib/.' };
const PRISMA = { regex: '^@prisma/|/store/generated', message: 'Only lib/store imports Prisma.' };
const EFFECTS = {
  regex: '^(node:|(react|next|pg|socket\\.io)(/|$))',
  message: 'This layer is pure: no database, process, socket or React.',
};

/** The checker judges the compiler and the emitter, so it may share no code with them. */
const INDEPENDENCE = [
  {
    regex: '(^@/lib|\\.\\.)/compiler(/|$)',
    allowTypeImports: true,
    message: 'The checker imports only types from the compiler.',
  },
  {
    regex: '(^@/lib|\\.\\.)/devices(?!/config$)(/|$)',
    message: 'The checker knows the devices only by their config.ts.',
  },
];

function layerRules(layer, index) {
  const later = LAYERS.slice(index + 1);
  const patterns = [OUTSIDE_LIB];
  if (later.length > 0) {
    patterns.push({
      regex: `^(@/lib/|(\\.\\./)+)(${later.join('|')})(/|$)`,
      message: `lib/${layer} may import only from the layers before it.`,
    });
  }
  if (layer === 'check') patterns.push(...INDEPENDENCE);
  if (layer !== 'store') patterns.push(PRISMA);
  if (PURE_LAYERS.includes(layer)) patterns.push(EFFECTS);
  return {
    files: [`lib/${layer}/**`],
    ignores: ['**/*.test.ts', '**/testing/**'],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
}

export default tseslint.config(
  {
    ignores: [
      'dist',
      '.bench',
      '.next*',
      'next-env.d.ts',
      'lib/store/generated',
      'test-results',
      'playwright-report',
    ],
  },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  { rules: { 'no-restricted-imports': ['error', { patterns: [PRISMA] }] } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['**/*.test.{ts,tsx}', '**/testing/**', 'e2e/**'],
    rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' },
  },
  { files: ['app/**', 'components/**'], ...reactHooks.configs.flat.recommended },
  LAYERS.map(layerRules),
  // It joins routes to accounts and the store, and only routes import it.
  {
    files: ['lib/api/resource.ts'],
    rules: { 'no-restricted-imports': ['error', { patterns: [OUTSIDE_LIB, PRISMA] }] },
  },
  { files: ['lib/store/testing/**'], rules: { 'no-restricted-imports': 'off' } },
);
