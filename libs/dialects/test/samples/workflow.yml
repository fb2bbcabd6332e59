name: Release
on:
  push:
    branches: [main]
    tags: ["v*"]
  gollum:
  schedule:
    - cron: "0 4 * * 1"
  workflow_dispatch:
    inputs:
      level: { type: choice, options: [patch, minor], default: patch }
concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true
env:
  REGION: ${{ vars.REGION }}
jobs:
  test:
    name: Test on ${{ matrix.node }}
    runs-on: ubuntu-24.04-arm
    timeout-minutes: 20
    strategy:
      matrix:
        node: [20.x, 22.x]
    services:
      db:
        image: postgres:17
        ports: ["5433:5432"]
        options: --health-cmd pg_isready
    outputs:
      version: ${{ steps.version.outputs.v }}
    steps:
      - uses: actions/checkout@v4
        with: { fetch-depth: 0 }
      - uses: actions/setup-node@v4
        with:
          node-version: ${{ matrix.node }}
          cache: npm
      - id: cached
        uses: actions/cache@v4
        with:
          path: |
            build
            **/dist
          key: ${{ runner.os }}-${{ hashFiles('**/*.ts') }}
      - if: steps.cached.outputs.cache-hit != 'true'
        run: npm ci
      - id: version
        run: |
          echo "v=$GITHUB_REF_NAME" >> "$GITHUB_OUTPUT"
          echo "MODE=fast" >> $GITHUB_ENV
      - run: npm test -- --mode "$MODE"
        working-directory: web
        env:
          DATABASE_URL: postgres://localhost:5433/test
      - uses: actions/upload-artifact@v4
  publish:
    needs: test
    if: startsWith(github.ref, 'refs/tags/')
    runs-on: [self-hosted, gpu]
    container: alpine:3
    steps:
      - run: sh -c "echo ${{ github.event.head_commit.author.name }} <+ ${{ inputs.level }}>"
        continue-on-error: true
      - uses: docker://alpine:3
        with: { args: 'echo "two words"' }
  announce:
    needs: publish
    uses: acme/shared/.github/workflows/announce.yml@main
