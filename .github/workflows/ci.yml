name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    name: Node ${{ matrix.node }} on ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, macos-latest, windows-latest]
        node: [20, 22, 24]
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - run: npm ci

      - if: runner.os == 'macOS'
        run: brew install tmux fish
      - if: runner.os != 'Windows'
        run: .ci/run

      # The test suite needs tmux and a POSIX shell, so Windows gets the static checks and a run of the built program.
      - if: runner.os == 'Windows'
        run: |
          npm run lint
          npm run typecheck
      - if: runner.os == 'Windows'
        run: |
          npm run test:smoke
          npm run test:windows
