# Runs the tests and builds the installers on each system, with the official Electron.
name: Test and package

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  linux:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    # As root the tests install the programs that they need, and privileges let them mount disks.
    # A .deb that is built on an old release also installs on the newer ones.
    container:
      image: node:22-bookworm
      options: --privileged --init --shm-size=1g --volume /dev:/dev
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
          micromamba-binary-path: /usr/local/bin/micromamba
      - name: Let git read a checkout that another user owns
        run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      # This comes first because it takes only the official Electron, which the tests then find.
      - run: npm run package
      - uses: actions/upload-artifact@v4
        with:
          name: linux
          path: |
            release/*.deb
            release/*.tar.gz
          if-no-files-found: error
      - run: .ci/run
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: linux-test-results
          path: test-results

  others:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { name: windows, runner: windows-2025, installer: exe }
          - { name: macos, runner: macos-15, installer: dmg }
    name: ${{ matrix.name }}
    runs-on: ${{ matrix.runner }}
    timeout-minutes: 60
    env:
      # There is no certificate to sign with.
      CSC_IDENTITY_AUTO_DISCOVERY: 'false'
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install GNU tar and the other programs that the tests compare with
        if: runner.os == 'macOS'
        run: |
          brew install gnu-tar lz4 lzip lzop pigz xz zstd
          echo "$(brew --prefix gnu-tar)/libexec/gnubin" >> "$GITHUB_PATH"
      - run: npm run package
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}
          path: release/*.${{ matrix.installer }}
          if-no-files-found: error
      - run: npm test
      - if: failure()
        uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.name }}-test-results
          path: test-results
