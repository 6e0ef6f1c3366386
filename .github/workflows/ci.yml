name: Test and build

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  test-and-build:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        node: [24]
        include:
          - { os: ubuntu-latest, node: 20 }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm

      - name: Install the programs that the tests use
        if: runner.os == 'Linux'
        run: |
          sudo apt-get update
          sudo apt-get install -y age poppler-utils strace xvfb zip libgtk-3-0t64 libnss3 libasound2t64 libgbm1
          sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0 # Chromium's sandbox needs user namespaces
      - if: runner.os == 'macOS'
        run: brew install age coreutils poppler
      - if: runner.os == 'Windows'
        run: choco install --yes age.portable poppler unzip zip

      - run: npm test
      - run: npm run test:slow

      - name: Build the installers
        if: ${{ !cancelled() && matrix.node == 24 }}
        run: npm run release
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() && matrix.node == 24 }}
        with:
          name: intray-${{ runner.os }}
          path: release/intray-*
          if-no-files-found: error
