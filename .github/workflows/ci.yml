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
        node: [20, 22]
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
