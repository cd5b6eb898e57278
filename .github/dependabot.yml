version: 2
updates:
  - package-ecosystem: npm
    directory: /
    schedule: { interval: weekly }
    groups:
      # These must all have one version.
      grafana:
        patterns: ['@grafana/data', '@grafana/i18n', '@grafana/runtime', '@grafana/schema', '@grafana/ui']
      minor:
        update-types: [minor, patch]
  - package-ecosystem: gomod
    directory: /
    schedule: { interval: weekly }
    groups:
      minor:
        update-types: [minor, patch]
  - package-ecosystem: github-actions
    directories: [/, /.github/actions/toolchain]
    schedule: { interval: monthly }
