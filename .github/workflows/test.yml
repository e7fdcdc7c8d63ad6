name: test

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-24.04
    timeout-minutes: 120
    # Debian 12 has the grpc++ and clang versions that the project is tested with. buildah needs the privileges.
    container:
      image: node:20-bookworm
      options: --privileged
    steps:
      - uses: actions/checkout@v4
        with:
          # The compatibility tests build past releases from the history.
          fetch-depth: 0
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      # The tests get Node for Windows from conda-forge.
      - uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
          generate-run-shell: false
      - run: git config --global --add safe.directory '*'
      - run: bash .ci/run

  # The native hosts for Windows build only on Linux.
  pack:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    container: node:20-bookworm
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - run: git config --global --add safe.directory '*'
      - run: npm pack
      - uses: actions/upload-artifact@v4
        with:
          name: native-hosts
          path: apps/host-cpp/dist
          if-no-files-found: error
      - name: Collect the real libraries and headers that the Windows tests take from Debian
        run: |
          apt-get update
          apt-get install --yes --no-install-recommends libz-mingw-w64 libz-mingw-w64-dev libsqlite3-dev
          mkdir debian-root
          cp --parents --dereference /usr/*-w64-mingw32/lib/zlib1.dll /usr/*-w64-mingw32/include/zlib.h \
            /usr/*-w64-mingw32/include/zconf.h /usr/include/sqlite3.h debian-root
      - uses: actions/upload-artifact@v4
        with:
          name: debian-root
          path: debian-root
          if-no-files-found: error

  # This job has never been run. Its tests have passed only under Wine.
  windows:
    needs: pack
    runs-on: windows-latest
    timeout-minutes: 60
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - uses: actions/setup-dotnet@v4
        with:
          dotnet-version: 10.0.x
      - uses: actions/download-artifact@v4
        with:
          name: native-hosts
          path: apps/host-cpp/dist
      - uses: actions/download-artifact@v4
        with:
          name: debian-root
          path: ${{ runner.temp }}/debian-root
      # The tests compile their DLLs with MinGW, and with the clang and lld that the runner has.
      - uses: msys2/setup-msys2@v2
        id: msys2
        with:
          install: mingw-w64-i686-gcc mingw-w64-x86_64-gcc
      - name: Put MinGW on the PATH, under the names that Debian gives it
        env:
          MSYS2_ROOT: ${{ steps.msys2.outputs.msys2-location }}
        run: |
          $folders = @{ i686 = 'mingw32'; x86_64 = 'mingw64' }
          foreach ($processor in $folders.Keys) {
            $bin = Join-Path $env:MSYS2_ROOT $folders[$processor] 'bin'
            Copy-Item "$bin/dlltool.exe" "$bin/$processor-w64-mingw32-dlltool.exe"
            Add-Content $env:GITHUB_PATH $bin
          }
      - run: npm run test:dotnet
      - run: npm run test:windows
        if: ${{ !cancelled() }}
        env:
          OUTRIGGER_TEST_DEBIAN_ROOT: ${{ runner.temp }}/debian-root
