name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    # Debian, since Ubuntu ships Chromium only as a snap.
    container: node:${{ matrix.node }}-bookworm
    strategy:
      matrix:
        node: [20, 22, 24]
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
        with:
          # One test installs the command from this clone's git URL.
          fetch-depth: 0
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run
      - run: npm run site
      - uses: actions/upload-artifact@v4
        with:
          name: site-node-${{ matrix.node }}
          path: apps/demo/dist

  # The code that touches files, paths, signals and child processes. The rest is arithmetic, the same everywhere.
  systems:
    runs-on: ${{ matrix.os }}
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest]
        node: [20, 24]
    timeout-minutes: 45
    env:
      TURBO_TELEMETRY_DISABLED: "1"
    steps:
      # Tests compare fixtures byte for byte.
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: npm ci --include=dev --ignore-scripts
      - run: npm run build
      - run: npx vitest run apps/cli packages/batch packages/tables test/formats.test.ts
      # Redis has no build for Windows.
      - if: runner.os == 'macOS'
        run: brew install redis && npm run test:queue
