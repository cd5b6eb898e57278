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
  enable: [depguard]
  exclusions:
    paths: [node_modules]
  settings:
    staticcheck:
      # The defaults, less ST1005: error messages are whole sentences, because users read them.
      checks: [all, -ST1000, -ST1003, -ST1005, -ST1016, -ST1020, -ST1021, -ST1022]

    # Imports run one way. Each rule fences off one layer, from the top down, from all the layers below it.
    depguard:
      rules:
        tools:
          files: ['**/pkg/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/workbench, desc: not shipped }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/tests, desc: not shipped }
        plugin:
          files: ['**/pkg/*/**', '!**/pkg/plugin/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/plugin, desc: lies above }
        engine:
          files: ['**/pkg/*/**', '!**/pkg/plugin/**', '!**/pkg/engine/**', '!**/pkg/live/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/engine, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/live, desc: lies above }
        queries:
          files:
            [
              '**/pkg/*/**',
              '!**/pkg/plugin/**',
              '!**/pkg/engine/**',
              '!**/pkg/live/**',
              '!**/pkg/builder/**',
              '!**/pkg/lookup/**',
              '!$test',
            ]
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/builder, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/lookup, desc: lies above }
        statements:
          files:
            [
              '**/pkg/column/**',
              '**/pkg/buckets/**',
              '**/pkg/sqltext/**',
              '**/pkg/iotdb/**',
              '**/pkg/settings/**',
              '**/pkg/query/**',
              '**/pkg/read/**',
              '**/pkg/frames/**',
              '**/pkg/reduce/**',
              '!$test',
            ]
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/catalog, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/compile, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/expand, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/outline, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/result, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/official, desc: lies above }
        values:
          files: ['**/pkg/column/**', '**/pkg/buckets/**', '**/pkg/sqltext/**', '**/pkg/iotdb/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/settings, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/query, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/read, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/frames, desc: lies above }
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/reduce, desc: lies above }
        client:
          files: ['**/pkg/column/**', '**/pkg/buckets/**', '**/pkg/sqltext/**', '!$test']
          deny:
            - { pkg: github.com/native-iotdb/native-iotdb-datasource/pkg/iotdb, desc: lies above }
        grafana:
          files: ['**/pkg/iotdb/**', '**/pkg/column/**', '**/pkg/buckets/**', '**/pkg/sqltext/**']
          deny:
            - { pkg: github.com/grafana, desc: the client knows nothing of Grafana }
