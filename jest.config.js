// Grafana's packages lean on these, and they ship only as ES modules, which Jest must translate.
const esModules = [
  '@grafana/schema',
  '@react-hookz/web',
  '@ver0/deep-equal',
  '@wojtekmaj/date-utils',
  'd3[^/]*',
  'delaunator',
  'get-user-locale',
  'internmap',
  'marked',
  'memoize',
  'mimic-function',
  'monaco-editor',
  'ol',
  'react-calendar',
  'react-colorful',
  'robust-predicates',
  'uuid',
];

const transform = {
  '^.+\\.m?[tj]sx?$': ['@swc/jest', { jsc: { target: 'es2022', parser: { syntax: 'typescript', tsx: true } } }],
};

module.exports = {
  projects: [
    {
      displayName: 'frontend',
      testMatch: ['<rootDir>/{src,workbench}/**/*.test.{ts,tsx}'],
      testEnvironment: 'jsdom',
      setupFilesAfterEnv: ['<rootDir>/tests/unit/setup.ts'],
      moduleNameMapper: { '\\.css$|^react-inlinesvg$': '<rootDir>/tests/unit/nothing.ts' },
      modulePathIgnorePatterns: ['<rootDir>/(dist|artifacts|.cache)/'],
      transform,
      transformIgnorePatterns: [`node_modules/(?!(.*/)?(${esModules.join('|')})/)`],
    },
    {
      displayName: 'scripts',
      testMatch: ['<rootDir>/scripts/**/*.test.ts'],
      modulePathIgnorePatterns: ['<rootDir>/(dist|artifacts|.cache)/'],
      transform,
      transformIgnorePatterns: ['node_modules/(?!(.*/)?(uuid|@exodus/bytes)/)'],
    },
  ],
};
