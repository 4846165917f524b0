name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  tests:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - name: Let the discovery tests make a network namespace
        run: sudo sysctl kernel.apparmor_restrict_unprivileged_userns=0
      - run: ./check --strict --leave-none-out

  packages:
    runs-on: ubuntu-24.04
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - run: sudo apt-get update && sudo apt-get -y build-dep -P pkg.printer-driver-jpl.app . && sudo apt-get -y install lintian
      - run: dpkg-buildpackage -us -uc -b --build-profiles=pkg.printer-driver-jpl.app
      - run: lintian --fail-on error,warning ../*.changes
      - run: mkdir packages && cp ../*.deb packages
      - run: sudo apt-get -y install cups-ipp-utils ./packages/*.deb
      - run: sudo env AUTOPKGTEST_TMP="$(mktemp -d)" debian/tests/print-a-label
      - run: autoreconf -fi && ./configure && make -j"$(nproc)" distcheck
      - uses: actions/upload-artifact@v4
        with:
          name: deb
          path: packages

  macos:
    runs-on: macos-latest
    timeout-minutes: 20
    steps:
      - uses: actions/checkout@v4
      - run: brew install autoconf automake libtool pkgconf cmocka
      - run: macos/build-pkg
      - run: mkdir build/native && cd build/native && ../../configure && make check
      - run: sudo installer -pkg build/*.pkg -target /
      - run: lpinfo -m | grep jpl-2in
      - uses: actions/upload-artifact@v4
        with:
          name: pkg
          path: build/*.pkg
