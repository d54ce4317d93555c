# Copy to .github/workflows/. Each runner has stencil-cts on its PATH, and the label of its GPU.
# In a public repository, take out pull_request: it runs the code of forks on your machines.
name: stencil
on: [push, pull_request]

permissions:
  contents: read

jobs:
  linux:
    strategy:
      fail-fast: false
      matrix:
        gpu:
          - {label: amd, api: "vulkan,opengl,gles", device: "AMD|Radeon"}
          - {label: intel, api: "vulkan,opengl,gles", device: "Intel"}
          - {label: nvidia, api: "vulkan,opengl,gles", device: "NVIDIA"}
        shard: [1, 2, 3, 4]
    runs-on: [self-hosted, linux, "${{ matrix.gpu.label }}"]
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6  # Also removes the results of earlier jobs
      - name: Run one shard
        shell: bash
        env:
          API: ${{ matrix.gpu.api }}
          DEVICE: ${{ matrix.gpu.device }}
          SHARD: ${{ matrix.shard }}/4
        run: >
          stencil-cts run --strict --tier full --api "$API" --shard "$SHARD"
          --require-hardware --expect-device "$DEVICE" --baseline baselines --out results
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: results-linux-${{ matrix.gpu.label }}-${{ matrix.shard }}
          path: results
          overwrite: true

  windows:
    strategy:
      fail-fast: false
      matrix:
        gpu:
          - {label: nvidia, device: "NVIDIA"}
        shard: [1, 2, 3, 4]
    runs-on: [self-hosted, windows, "${{ matrix.gpu.label }}"]
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
      - name: Run one shard
        # The default shell is PowerShell, where only the last program's exit status fails a step.
        env:
          DEVICE: ${{ matrix.gpu.device }}
          SHARD: ${{ matrix.shard }}/4
        run: >
          stencil-cts run --strict --tier full --api d3d12 --shard "$env:SHARD"
          --require-hardware --expect-device "$env:DEVICE" --baseline baselines --out results
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: results-windows-${{ matrix.gpu.label }}-${{ matrix.shard }}
          path: results
          overwrite: true

  report:
    needs: [linux, windows]
    if: always()
    runs-on: [self-hosted, linux]
    timeout-minutes: 15
    defaults:
      run:
        shell: bash
    steps:
      - name: Remove what earlier jobs left on this runner
        run: rm -rf shards report
      - uses: actions/download-artifact@v8
        with:
          pattern: results-*
          path: shards
      - name: Merge the shards
        run: stencil-cts report --strict shards --out report
      - if: always() && hashFiles('report/summary.md') != ''
        run: cat report/summary.md >> "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: stencil-report
          path: report
          overwrite: true
      - name: Fail if a whole runner left no results
        if: needs.linux.result != 'success' || needs.windows.result != 'success'
        run: exit 1
