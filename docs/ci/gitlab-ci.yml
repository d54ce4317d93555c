# Include from .gitlab-ci.yml. Each runner has stencil-cts installed, and the tag of its GPU.
stages: [test, report]

stencil:
  stage: test
  parallel:
    matrix:
      - {GPU: amd, DEVICE: "AMD|Radeon", SHARD: ["1", "2", "3", "4"]}
      - {GPU: intel, DEVICE: Intel, SHARD: ["1", "2", "3", "4"]}
      - {GPU: nvidia, DEVICE: NVIDIA, SHARD: ["1", "2", "3", "4"]}
  tags: [$GPU]
  timeout: 1h
  script:
    - >
      stencil-cts run --strict --tier full --api vulkan,opengl,gles --shard "$SHARD/4"
      --require-hardware --expect-device "$DEVICE" --baseline baselines --out "shards/$GPU-$SHARD"
  artifacts:
    when: always
    paths: [shards]

stencil-report:
  stage: report
  when: always
  dependencies: [stencil]
  script:
    - stencil-cts report --strict shards/* --out report
  artifacts:
    when: always
    expose_as: Stencil report
    paths: [report/]
    reports:
      junit: report/junit.xml
