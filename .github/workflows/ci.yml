name: CI

on:
  push:
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 15
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: bash .ci/run
        env:
          # Ubuntu's chromium package is a snap, which cannot open the tests' temporary files.
          KT_CHROMIUM: /usr/bin/google-chrome
