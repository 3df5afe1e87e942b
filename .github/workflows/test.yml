# The suite on real Linux, Windows and macOS. This workflow has not been run yet.
name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: v2.9.x
      # Ubuntu forbids the namespaces that the tests of built programs make.
      - run: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - run: tools/dev check
      - run: tools/dev test

  windows:
    # The image has Git for Windows and python.org's Python, each with a Tcl/Tk that is found without being named.
    runs-on: windows-2025
    timeout-minutes: 60
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: v2.9.x
      # The tests click at points of the screen, which starts smaller than their windows need.
      - run: Set-DisplayResolution -Width 1920 -Height 1080 -Force
      - run: deno task test

  macos:
    strategy:
      fail-fast: false
      matrix:
        formula: [tcl-tk, tcl-tk@8]
    runs-on: macos-15
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: v2.9.x
      - run: brew install ${{ matrix.formula }}
      # Tests that open a window in their own process are skipped, as macOS allows that only on the main thread.
      - run: deno task test
