name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

concurrency:
  group: ci-${{ github.ref }}
  cancel-in-progress: true

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - name: Install the shells whose completions are tested
        run: sudo apt-get update && sudo apt-get install -y zsh fish
      - name: Install micromamba, through which the team store's tests get PostgreSQL and pgvector
        uses: mamba-org/setup-micromamba@v2
        with:
          init-shell: none
      - run: .ci/run
