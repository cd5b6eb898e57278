name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:
  schedule:
    - cron: '17 2 * * *'

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        command: [.ci/run, npm test -- oldest race, npm run test:property]
        # The long property test runs only at night.
        exclude:
          - command: ${{ github.event_name != 'schedule' && 'npm run test:property' || '' }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: ./.github/actions/toolchain
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
      - name: Keep IoTDB and golangci-lint between runs
        uses: actions/cache@v4
        with:
          path: ~/.cache/native-iotdb-datasource
          key: downloads-${{ hashFiles('scripts/servers/releases.ts', 'scripts/test/installs.ts') }}
      - run: ${{ matrix.command }}
        env:
          CHROMIUM: /usr/bin/google-chrome

  grafana:
    name: Grafana ${{ matrix.grafana }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        # The ends of the range in plugin.json, the last release on React 18, and whatever is newest.
        grafana: [12.0.0, 12.4.2, 13.2.3, latest]
    env:
      GRAFANA_VERSION: ${{ matrix.grafana }}
      CHROMIUM: /usr/bin/google-chrome
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: ./.github/actions/toolchain
      - run: npm run build:linux
      - run: docker compose up --detach --wait
      - run: npm run demo -- --once
      - run: npm run test:grafana
      - if: failure()
        run: docker compose logs
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: traces-${{ matrix.grafana }}
          path: test-results

  iotdb:
    name: IoTDB ${{ matrix.iotdb }}
    runs-on: ubuntu-latest
    timeout-minutes: 20
    strategy:
      fail-fast: false
      matrix:
        iotdb: [1.3.7-standalone, latest]
    services:
      iotdb:
        image: apache/iotdb:${{ matrix.iotdb }}
        env:
          dn_rpc_address: 0.0.0.0
        ports: ['6667:6667']
        options: >-
          --health-cmd "bash -c '</dev/tcp/127.0.0.1/6667'" --health-interval 5s --health-retries 40
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: ./.github/actions/toolchain
      - run: npm run check-server -- 127.0.0.1:6667 --yes

  release:
    if: startsWith(github.ref, 'refs/tags/v')
    needs: [test, grafana, iotdb]
    runs-on: ubuntu-latest
    timeout-minutes: 45
    permissions:
      contents: write
    env:
      # Repository variables. A signature needs an id that begins with the publisher's Grafana Cloud slug.
      PLUGIN_ID: ${{ vars.PLUGIN_ID || 'native-iotdb-datasource' }}
      ROOT_URLS: ${{ vars.ROOT_URLS }}
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: ./.github/actions/toolchain
      - name: Check that the tag is the version in package.json
        run: test "$GITHUB_REF_NAME" = "v$(jq -r .version package.json)"
      - run: npm run package -- --id "$PLUGIN_ID" --sign --root-urls "$ROOT_URLS"
        env:
          GRAFANA_ACCESS_POLICY_TOKEN: ${{ secrets.GRAFANA_ACCESS_POLICY_TOKEN }}
      - name: Install semgrep, without which the validator skips its rules for code
        run: pipx install semgrep==1.190.0 && semgrep --version
      - name: Validate the zip and its source
        run: >
          npx --yes @grafana/plugin-validator@0.45.6 -config .github/plugin-validator.yaml
          -sourceCodeUri file://. artifacts/*.zip
      - run: gh release create "$GITHUB_REF_NAME" artifacts/*.zip* --draft --notes-file CHANGELOG.md
        env:
          GH_TOKEN: ${{ github.token }}
