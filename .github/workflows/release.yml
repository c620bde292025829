name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

concurrency: release

defaults:
  run:
    shell: bash

jobs:
  check:
    uses: ./.github/workflows/ci.yml

  build:
    strategy:
      matrix:
        include:
          - { target: linux-x64, os: ubuntu-latest }
          - { target: linux-arm64, os: ubuntu-latest }
          - { target: windows-x64, os: ubuntu-latest }
          # A Mac compiles the SQLite that these carry, and signs them.
          - { target: darwin-arm64, os: macos-latest }
          - { target: darwin-x64, os: macos-latest }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - name: The tag names the package's version
        run: test "$GITHUB_REF_NAME" = "v$(jq -r .version package.json)"
      - run: scripts/run release --target ${{ matrix.target }}
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.target }}
          path: dist/release/probe-*
          if-no-files-found: error

  # No sources or dependencies here: the archive must work alone.
  search:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        include:
          - { target: linux-x64, os: ubuntu-latest }
          - { target: linux-arm64, os: ubuntu-24.04-arm }
          - { target: windows-x64, os: windows-latest }
          - { target: darwin-arm64, os: macos-latest }
          - { target: darwin-x64, os: macos-15-intel }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 10
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: ${{ matrix.target }}
      - if: runner.os == 'Windows'
        run: unzip probe-*.zip
      - if: runner.os != 'Windows'
        run: tar -xzf probe-*.tar.gz
      - if: runner.os == 'macOS'
        run: codesign --verify --strict probe
      - name: Search by keyword and by meaning
        run: ./probe smoke
      - uses: actions/checkout@v4
        with:
          path: source
          persist-credentials: false
          sparse-checkout: scripts/check-platform.sh
          sparse-checkout-cone-mode: false
      - name: What probe assumes about this platform holds
        run: bash <(tr -d '\r' <source/scripts/check-platform.sh) "$PWD/probe${{ runner.os == 'Windows' && '.exe' || '' }}"

  publish:
    needs: [check, search]
    runs-on: ubuntu-latest
    timeout-minutes: 15
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/download-artifact@v4
        with:
          path: dist/release
          merge-multiple: true
      - run: scripts/run release --no-build
      - name: Publish
        env:
          GH_TOKEN: ${{ github.token }}
          PRERELEASE: ${{ contains(github.ref_name, '-') }}
        run: gh release create "$GITHUB_REF_NAME" dist/release/* --verify-tag --generate-notes --prerelease="$PRERELEASE"

  tap:
    needs: publish
    if: ${{ !contains(github.ref_name, '-') }}
    runs-on: ubuntu-latest
    timeout-minutes: 10
    steps:
      - uses: actions/checkout@v4
        with:
          repository: ${{ github.repository_owner }}/homebrew-tap
          token: ${{ secrets.TAP_TOKEN }}
      - name: Update the formula
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          gh release download "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --pattern probe.rb --dir Formula --clobber
          git config user.name "github-actions[bot]"
          git config user.email "41898282+github-actions[bot]@users.noreply.github.com"
          git add Formula/probe.rb
          git diff --cached --quiet || git commit -m "Update probe to $GITHUB_REF_NAME"
          git push
