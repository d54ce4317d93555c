# Copy to .github/workflows/. Each runner has stencil-cts installed, and the label of its GPU.
name: stencil
on: [push, pull_request]

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        gpu:
          - {label: amd, api: "vulkan,opengl,gles", device: "AMD|Radeon"}
          - {label: intel, api: "vulkan,opengl,gles", device: "Intel"}
          - {label: nvidia, api: "vulkan,opengl,gles", device: "NVIDIA"}
        shard: [1, 2, 3, 4]
    runs-on: [self-hosted, "${{ matrix.gpu.label }}"]
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - name: Run one shard
        env:
          API: ${{ matrix.gpu.api }}
          DEVICE: ${{ matrix.gpu.device }}
          SHARD: ${{ matrix.shard }}/4
        run: >
          stencil-cts run --strict --tier full --api "$API" --shard "$SHARD"
          --require-hardware --expect-device "$DEVICE" --baseline baselines --out results
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: results-${{ matrix.gpu.label }}-${{ matrix.shard }}
          path: results

  report:
    needs: test
    if: always()
    runs-on: self-hosted
    steps:
      - run: rm -rf shards report
      - uses: actions/download-artifact@v4
        with:
          pattern: results-*
          path: shards
      - name: Merge the shards
        run: stencil-cts report --strict shards/* --out report
      - if: always()
        run: cat report/summary.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: stencil-report
          path: report
      - name: Fail if a whole runner left no results
        if: needs.test.result != 'success'
        run: exit 1
