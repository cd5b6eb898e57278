global:
  enabled: true
  severity: warning

analyzers:
  buildtools:
    rules:
      # The frontend is built by Rspack, not by create-plugin's webpack files.
      non-standard-frontend-build-tooling:
        severity: warning
