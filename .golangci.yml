version: '2'

run:
  build-tags: [cluster, soak]

issues:
  max-issues-per-linter: 0
  max-same-issues: 0

formatters:
  enable: [gofmt]

linters:
  default: standard
  enable: [depguard, forbidigo]
  exclusions:
    paths: [node_modules]
    rules:
      - { path-except: ^pkg/, linters: [forbidigo] }
  settings:
    forbidigo:
      forbid:
        - { pattern: '^os\.(Getenv|LookupEnv|Environ)$', msg: shipped code reads no environment variables }
        - { pattern: '^fs(\.|$)', msg: Grafana's plugin validator takes this name for access to the file system }
    staticcheck:
      # The defaults, less ST1005: error messages are whole sentences, because users read them.
      checks: [all, -ST1000, -ST1003, -ST1005, -ST1016, -ST1020, -ST1021, -ST1022]

    # Imports run one way. Each rule names some packages, and denies them everything above.
    depguard:
      rules:
        tools:
          files: ['**/pkg/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/workbench, desc: not shipped }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/tests, desc: not shipped }
        below-plugin:
          files: ['**/pkg/*/**', '!**/pkg/plugin/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/plugin, desc: lies above }
        below-live:
          files: ['**/pkg/*/**', '!**/pkg/plugin/**', '!**/pkg/live/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/live, desc: lies above }
        below-engine:
          files: ['**/pkg/*/**', '!**/pkg/plugin/**', '!**/pkg/live/**', '!**/pkg/engine/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/engine, desc: lies above }
        below-catalog:
          files:
            [
              '**/pkg/*/**',
              '!**/pkg/plugin/**',
              '!**/pkg/live/**',
              '!**/pkg/engine/**',
              '!**/pkg/catalog/**',
              '!**/pkg/signals/**',
              '!**/pkg/interpolate/**',
              '!**/pkg/limits/**',
              '!**/pkg/settings/**',
              '!$test',
            ]
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/catalog, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/signals, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/interpolate, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/limits, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/settings, desc: lies above }
        below-frames:
          files:
            [
              '**/pkg/*/**',
              '!**/pkg/plugin/**',
              '!**/pkg/live/**',
              '!**/pkg/engine/**',
              '!**/pkg/catalog/**',
              '!**/pkg/signals/**',
              '!**/pkg/interpolate/**',
              '!**/pkg/limits/**',
              '!**/pkg/settings/**',
              '!**/pkg/frames/**',
              '!$test',
            ]
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/frames, desc: lies above }
        below-query:
          files:
            [
              '**/pkg/*/**',
              '!**/pkg/plugin/**',
              '!**/pkg/live/**',
              '!**/pkg/engine/**',
              '!**/pkg/catalog/**',
              '!**/pkg/signals/**',
              '!**/pkg/interpolate/**',
              '!**/pkg/limits/**',
              '!**/pkg/settings/**',
              '!**/pkg/frames/**',
              '!**/pkg/query/**',
              '!$test',
            ]
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/query, desc: lies above }
        below-filter:
          files:
            [
              '**/pkg/*/**',
              '!**/pkg/plugin/**',
              '!**/pkg/live/**',
              '!**/pkg/engine/**',
              '!**/pkg/catalog/**',
              '!**/pkg/signals/**',
              '!**/pkg/interpolate/**',
              '!**/pkg/limits/**',
              '!**/pkg/settings/**',
              '!**/pkg/frames/**',
              '!**/pkg/query/**',
              '!**/pkg/filter/**',
              '!**/pkg/iotdb/**',
              '!$test',
            ]
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/filter, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb, desc: lies above }
        query-kinds:
          files: ['**/pkg/engine/*/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/engine$, desc: lies above }
        below-builder:
          files: ['**/pkg/engine/*/**', '!**/pkg/engine/builder/*.go', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder$, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/tosql, desc: lies above }
        builder-parts:
          files: ['**/pkg/engine/*/**', '!**/pkg/engine/builder/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder, desc: lies above }
        below-official:
          files: ['**/pkg/engine/*/**', '!**/pkg/engine/official/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/engine/official, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/engine/variables, desc: lies above }
        below-sqlquery:
          files: ['**/pkg/engine/builder/**', '**/pkg/engine/mixed/**', '**/pkg/engine/sqlquery/result/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/engine/sqlquery, desc: lies above }
        below-cache:
          files: ['**/pkg/engine/builder/{fetch,resolve,series,plan,timeline,source,aggregate,formula}/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/cache, desc: lies above }
        below-fetch:
          files: ['**/pkg/engine/builder/{resolve,series,plan,timeline,source,aggregate,formula}/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/fetch, desc: lies above }
        below-resolve:
          files: ['**/pkg/engine/builder/{series,plan,timeline,source,aggregate,formula}/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/resolve, desc: lies above }
        below-series:
          files: ['**/pkg/engine/builder/{plan,timeline,source,aggregate,formula}/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/series, desc: lies above }
        below-plan:
          files: ['**/pkg/engine/builder/{timeline,source,aggregate,formula}/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/plan, desc: lies above }
        below-timeline:
          files: ['**/pkg/engine/builder/{source,aggregate,formula}/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/timeline, desc: lies above }
        below-source:
          files: ['**/pkg/engine/builder/{aggregate,formula}/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/source, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb, desc: lies above }
        below-aggregate:
          files: ['**/pkg/engine/builder/formula/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/engine/builder/aggregate, desc: lies above }
        messages:
          files: ['**/pkg/messages/**', '!$test']
          allow: [$gostd]
        grafana:
          files:
            [
              '**/pkg/iotdb/**',
              '**/pkg/filter/**',
              '**/pkg/column/**',
              '**/pkg/calendar/**',
              '**/pkg/sqltext/**',
              '!$test',
            ]
          deny:
            - { pkg: github.com/grafana, desc: these know nothing of Grafana }
