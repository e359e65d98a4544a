name: Nightly fuzzing

on:
  schedule:
    - cron: "23 2 * * *"
  workflow_dispatch:
    inputs:
      time:
        description: How long each shard runs
        default: 45m

permissions:
  contents: read

concurrency: nightly-fuzz

env:
  # The npm scripts fuzz:shard, fuzz:merge and fuzz:distill use this folder too.
  NIGHTLY: bench/build/nightly

jobs:
  shard:
    runs-on: ubuntu-latest
    timeout-minutes: 300
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - name: Restore the queue of earlier nights
        uses: actions/cache/restore@v4
        with:
          path: ${{ env.NIGHTLY }}/queue
          key: fuzz-queue-${{ github.run_id }}
          restore-keys: fuzz-queue-
      - name: Fuzz
        run: npm run fuzz:shard -- --seed "$SEED" --shard "$SHARD/$SHARDS" --time "$TIME" --out "$NIGHTLY/shard-$SHARD"
        env:
          SEED: ${{ github.run_number }}
          SHARD: ${{ matrix.shard }}
          SHARDS: ${{ strategy.job-total }}
          TIME: ${{ github.event.inputs.time || '45m' }}
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: shard-${{ matrix.shard }}
          path: ${{ env.NIGHTLY }}/shard-${{ matrix.shard }}
          retention-days: 2
          overwrite: true

  merge:
    needs: shard
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - run: npm ci
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          path: ${{ env.NIGHTLY }}
      - name: Merge the shards; red if anything failed
        run: npm run fuzz:merge
      - name: Show the report
        if: ${{ !cancelled() }}
        run: cat "$NIGHTLY/merged/report.md" >> "$GITHUB_STEP_SUMMARY"
      - name: Keep the report and the failures
        if: ${{ !cancelled() }}
        uses: actions/upload-artifact@v4
        with:
          name: report-and-failures
          path: |
            ${{ env.NIGHTLY }}/merged/report.*
            ${{ env.NIGHTLY }}/merged/failures
          overwrite: true
      - name: Distill the queue
        if: ${{ !cancelled() }}
        run: npm run fuzz:distill
      - name: Save the queue for the next night
        if: ${{ !cancelled() }}
        uses: actions/cache/save@v4
        with:
          path: ${{ env.NIGHTLY }}/queue
          key: fuzz-queue-${{ github.run_id }}-${{ github.run_attempt }}
