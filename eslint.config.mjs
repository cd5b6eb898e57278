import grafana from '@grafana/eslint-config';
import i18n from '@grafana/i18n/eslint-plugin';
import { defineConfig, globalIgnores } from 'eslint/config';

// The folders of src from the bottom up. Each may import only those before it.
const layers = ['locales', 'model', 'api', 'language', 'components', 'datasource', 'editors'];

const everywhere = [
  { regex: '^(\\.\\./)+(workbench|scripts|tests)(/|$)', message: 'The plugin knows nothing of its tools.' },
  {
    regex: '^(@grafana/(data|runtime|ui)|react|react-dom|rxjs|lodash)/',
    message: 'Grafana supplies only the root of this package: a part of it would be bundled a second time.',
  },
];

const restrict = (files, ...patterns) => ({
  files: [files],
  ignores: ['**/*.test.{ts,tsx}'],
  rules: { 'no-restricted-imports': ['error', { patterns: [...everywhere, ...patterns] }] },
});

export default defineConfig([
  globalIgnores(['dist', '.cache', 'artifacts', 'test-results', 'playwright-report', 'workbench/build', '**/testdata']),
  ...grafana,
  {
    files: ['**/*.{ts,tsx}'],
    rules: {
      'react/prop-types': 'off',
      '@typescript-eslint/no-explicit-any': 'error',
    },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: ['**/*.test.{ts,tsx}'],
    plugins: { '@grafana/i18n': i18n },
    rules: {
      '@grafana/i18n/no-untranslated-strings': 'error',
      '@grafana/i18n/no-translation-top-level': 'error',
    },
  },
  restrict('src/**'),
  ...layers.map((layer, index) =>
    restrict(`src/${layer}/**`, {
      regex: `^(\\.\\./)+(${[...layers.slice(index + 1), 'module'].join('|')})(/|$)`,
      message: `Imports run one way: ${layers.join(' < ')}.`,
    })
  ),
  {
    files: ['scripts/**', 'tests/**'],
    // Playwright's fixtures call a function named `use`.
    rules: { 'no-console': 'off', 'react-hooks/rules-of-hooks': 'off' },
  },
]);
