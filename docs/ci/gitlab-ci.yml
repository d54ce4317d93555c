# Include from .gitlab-ci.yml, which can override the variables, the stage and each matrix.
# Each runner has stencil-cts on its PATH, the tag linux or windows, and the tag of its GPU.
variables:
  STENCIL_APIS: vulkan,opengl,gles  # On Linux
  STENCIL_OPTIONS: --tier full --require-hardware --baseline baselines
  STENCIL_SHARDS: "4"  # SHARD in each matrix lists 1 to this
  STENCIL_REPORT_TAG: amd

.stencil:
  stage: test
  timeout: 1h

# The pipeline's number in the path keeps out what earlier pipelines left on a runner.
.stencil-shard:
  extends: .stencil
  artifacts:
    when: always
    paths:
      - shards/$CI_PIPELINE_ID/$STENCIL_OS-$GPU-$SHARD/
    reports:
      # Not the merged file, which can pass GitLab's limit of 30 MB.
      junit: shards/$CI_PIPELINE_ID/$STENCIL_OS-$GPU-$SHARD/junit.xml

stencil-linux:
  extends: .stencil-shard
  variables: {STENCIL_OS: linux}
  parallel:
    matrix:
      - {GPU: amd, DEVICE: "AMD|Radeon", SHARD: ["1", "2", "3", "4"]}
      - {GPU: intel, DEVICE: Intel, SHARD: ["1", "2", "3", "4"]}
      - {GPU: nvidia, DEVICE: NVIDIA, SHARD: ["1", "2", "3", "4"]}
  tags: [linux, $GPU]
  script:
    - out="shards/$CI_PIPELINE_ID/$STENCIL_OS-$GPU-$SHARD"
    - rm -rf "$out"
    - set -f  # A * in the options is for --filter, not for the shell
    - >
      stencil-cts run --strict --api "$STENCIL_APIS" --shard "$SHARD/$STENCIL_SHARDS"
      --expect-device "$DEVICE" --out "$out" $STENCIL_OPTIONS

# The shell is PowerShell.
stencil-windows:
  extends: .stencil-shard
  variables: {STENCIL_OS: windows}
  parallel:
    matrix:
      - {GPU: nvidia, DEVICE: NVIDIA, SHARD: ["1", "2", "3", "4"]}
  tags: [windows, $GPU]
  script:
    - $ErrorActionPreference = "Stop"
    - $out = "shards/${env:CI_PIPELINE_ID}/${env:STENCIL_OS}-${env:GPU}-${env:SHARD}"
    - if (Test-Path $out) { Remove-Item -Recurse -Force $out }
    - $options = @(-split "$env:STENCIL_OPTIONS")
    - >
      stencil-cts run --strict --api d3d12 --shard "${env:SHARD}/${env:STENCIL_SHARDS}"
      --expect-device "$env:DEVICE" --out $out @options;
      if ($LASTEXITCODE -ne 0) { exit $LASTEXITCODE }

stencil-report:
  extends: .stencil
  needs:
    - {job: stencil-linux, optional: true}
    - {job: stencil-windows, optional: true}
  when: always
  tags: [linux, $STENCIL_REPORT_TAG]
  script:
    - rm -rf stencil-report
    - stencil-cts report --strict "shards/$CI_PIPELINE_ID" --out stencil-report
  artifacts:
    when: always
    expose_as: Stencil report
    paths: [stencil-report/]
