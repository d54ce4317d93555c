"""The faults of tests/fault_layer that the quick tier must catch, and what is true of each."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    kind: str
    name: str
    # Matches the diagnoses that are true of it.
    cause: str
    # Where a bug like it shipped, if one did.
    seen_in: str = ""
    driver: str = "swiftshader"


NO_MODEL = "$^"
LOST_WRITES = "draws do not write stencil|op is skipped"
LOST_DRAW = "draw has (no|an) effect"
LOST_UPLOAD = "upload has (no|an) effect|upload .*leaves (stencil at 0|out stencil)"
CLEAR_SKIPS_STENCIL = "clear in a pass leaves stencil alone"
NO_TEST = "acts as ALWAYS|always passes|stencil test does not run"

FAULTS = [
    Fault("clear", "clear_beside_load_is_zero", "load op clears stencil to 0", "MoltenVK"),
    Fault("clear", "clear_value_from_depth", "taken from the depth attachment", "lavapipe"),
    Fault("clear", "first_clear_lost", "first clear in a pass has no|pass leaves stencil", "DXVK"),
    Fault("clear", "depth_work_drops_stencil", NO_MODEL, "vkd3d"),
    Fault("clear", "stencil_unloaded_after_flush", NO_MODEL, "freedreno"),
    Fault("clear", "load_op_skips_stencil", "load op does not clear stencil", "Intel"),
    Fault("clear", "load_none_damages", NO_MODEL, "Mali"),
    Fault("clear", "masked_clear_unmasked", "ignores the stencil write mask", "Ryujinx", "zink"),
    Fault("clear", "depth_load_op_clears_stencil", "clears depth also clears stencil"),
    Fault("clear", "dont_care_depth_drops_stencil", NO_MODEL),
    Fault("clear", "render_area_from_origin", "render area"),
    Fault("clear", "depth_clear_writes_stencil", "of depth also writes stencil"),
    Fault("clear", "clear_takes_first_rect", "only its first rectangle"),
    Fault("clear", "clear_value_clamped", "clamps its stencil value"),
    Fault("clear", "image_clear_first_layer", "image clear reaches only its first layer"),
    Fault("clear", "image_clear_level_zero", "image clear goes to level 0"),
    Fault("clear", "stencil_store_from_depth", "store op|depth.* discards stencil"),
    Fault("clear", "repeated_clear_skipped", f"clear in a pass has no|{CLEAR_SKIPS_STENCIL}"),
    Fault("clear", "level_clear_takes_depth", "clear of stencil also (writes|clears) depth"),
    Fault("clear", "clear_merges_into_load_op", "ignores its rectangles"),
    Fault("clear", "read_only_depth_blocks_clear", CLEAR_SKIPS_STENCIL),
    Fault("clear", "layers_share_clear_value", NO_MODEL),
    Fault("shortcut", "discard_writes_without_depth", "discarded fragments write", "Adreno"),
    Fault("shortcut", "early_discard_runs_late", "early tests run late", "SwiftShader"),
    Fault("shortcut", "inert_front_skips_back", "back face's depth-fail op is skipped", "v3d"),
    Fault("shortcut", "no_ops_without_depth_write", LOST_WRITES, "etnaviv"),
    Fault("shortcut", "stencil_only_pass_read_only", LOST_WRITES, "zink"),
    Fault("shortcut", "never_drops_draw", f"{LOST_WRITES}|{LOST_DRAW}"),
    Fault("shortcut", "lone_fail_op_skipped", "the fail op is skipped"),
    Fault("shortcut", "no_shader_no_writes", LOST_WRITES),
    Fault("shortcut", "depth_output_tested_early", "ignore the shader's depth"),
    Fault("shortcut", "alpha_to_coverage_skipped", "alpha-to-coverage is ignored"),
    Fault("shortcut", "equal_replace_dropped", f"{LOST_WRITES}|REPLACE acts as KEEP"),
    Fault("shortcut", "culled_front_decides_writes", f"{LOST_WRITES}|back faces use the front"),
    Fault("shortcut", "back_writes_leave_clear_stale", NO_MODEL),
    Fault("shortcut", "colorless_mask_shader_dropped", "shader's sample mask is ignored"),
    Fault("sampling", "sampled_in_green", "sampled stencil (reads as 0|arrives in green)", "wgpu"),
    Fault("sampling", "samples_level_zero", "sampled from level 0", "AMD"),
    Fault("sampling", "samples_layer_zero", "sampled from layer 0"),
    Fault("sampling", "swizzle_ignored", "swizzle is ignored"),
    Fault("sampling", "mip_tail_samples_level_above", "sampled from the level above"),
    Fault("sampling", "sampling_skips_read_only_test", NO_TEST),
    Fault("sampling", "fast_cleared_samples_zero", "sampled stencil reads as 0"),
    Fault("sampling", "view_cache_ignores_swizzle", "swizzle"),
    Fault("copy", "upload_fails_from_eight", LOST_UPLOAD, "Intel"),
    Fault("copy", "first_use_upload_lost", LOST_UPLOAD, "Intel"),
    Fault("copy", "partial_upload_skips_stencil", "leaves out stencil", "Intel"),
    Fault("copy", "upload_ignores_pitch", NO_MODEL),
    Fault("copy", "copy_ignores_offset", "ignores its destination offset"),
    Fault("copy", "blit_reads_layer_zero", "copy reads layer 0", "", "lavapipe"),
    Fault("copy", "upload_lost_under_fast_clear", LOST_UPLOAD),
    Fault("copy", "partial_stencil_copy_takes_depth", "one aspect also writes the other"),
    Fault("copy", "pitched_download_ignores_row", "ignores its source"),
    Fault("copy", "copy_between_layers_skipped", "copy leaves out stencil"),
    Fault("copy", "scaled_blit_loses_flip", "blit does not flip", "", "lavapipe"),
    Fault("copy", "depth_upload_after_pass_spills", "upload of depth also"),
    Fault("state", "wrap_saturates", "wrapping ops saturate|_WRAP saturates", "zink"),
    Fault("state", "zero_mask_writes_all", "write mask of 0 writes", "SwiftShader"),
    Fault("state", "faces_swap_for_ccw", "states are swapped", "i915g"),
    Fault("state", "test_without_attachment", f"not attached|{LOST_DRAW}", "RADV"),
    Fault("state", "less_equal_is_less", "LESS_EQUAL acts as LESS$"),
    Fault("state", "slots_swapped", "pass and depth-fail ops are swapped"),
    Fault("state", "back_uses_front_read_mask", "back faces use the front read mask"),
    Fault("state", "lines_use_back", "points and lines use the back state"),
    Fault("state", "back_fail_op_overlooked", "back faces use the front (fail op|state)"),
    Fault("state", "depth_fails_without_depth", "depth test (runs|fails)|depth-fail op"),
    Fault("state", "static_reference_premasked", "reference under the read mask"),
    Fault("state", "masked_saturation_wraps", "saturating ops wrap|_SAT wraps"),
    Fault("leak", "clear_overwrites_reference", "clear overwrites the reference", "MoltenVK"),
    Fault("leak", "lone_dynamic_mask_ignored", "read mask is ignored", "Dozen"),
    Fault("leak", "reference_lost_on_bind", "the reference is lost", "DXVK"),
    Fault("leak", "clear_overwrites_write_mask", "clear overwrites the write mask"),
    Fault("leak", "read_mask_lost_on_pass", "read mask is lost when a pass"),
    Fault("leak", "secondary_back_reference", "back faces use the front reference"),
    Fault("leak", "back_only_change_missed", "back.*(previous|earlier|stale)"),
    Fault("leak", "static_write_mask_lingers", "write mask.*(previous|earlier|stale)"),
    Fault("leak", "clear_keeps_draw_scissor", "clear.*scissor"),
    Fault("leak", "depth_fail_op_stays_pruned", "depth-fail op is skipped"),
    Fault("leak", "copy_resets_reference", "reference is lost"),
    Fault("resolve", "resolve_with_depth_mode", "resolved with the depth mode", "DXVK"),
    Fault("resolve", "export_from_one_sample", "sample 0 exports", "llvmpipe", "lavapipe"),
    Fault("resolve", "rendering_skips_stencil_resolve", "stencil is not resolved"),
    Fault("resolve", "export_skips_test", "acts as ALWAYS|always passes", "", "lavapipe"),
    # SwiftShader has this bug itself.
    Fault("resolve", "resolve_ignores_render_area", "resolve ignores the render", "", "lavapipe"),
    Fault("resolve", "coverage_replaces_sample_mask", "sample mask is ignored"),
    Fault("resolve", "export_ignores_back_write_mask", "mask is ignored", "", "lavapipe"),
    Fault("resolve", "resolve_dropped_with_store", "stencil is not resolved"),
    Fault("resolve", "export_replaces_only_on_pass", "REPLACE acts as KEEP", "", "lavapipe"),
    Fault("threads", "threads_corrupt_reference", "reference is taken as 0", "Intel"),
    Fault("threads", "threads_lose_write_mask", "write mask is ignored"),
    Fault("threads", "last_secondaries_swapped", "out of order"),
    Fault("threads", "secondary_clear_drops_stencil", CLEAR_SKIPS_STENCIL),
    Fault("threads", "drawless_secondary_skipped", "no clear in a pass has"),
    Fault("threads", "secondary_needs_depth_format", NO_TEST),
    Fault("target", "large_clear_starts_at_block", NO_MODEL),
    Fault("target", "odd_level_loses_last_column", NO_MODEL),
    Fault("target", "layer_clear_goes_to_first", "clear.*(layer 0|first layer)", "", "lavapipe"),
    Fault("target", "large_cleared_target_unmasked", "write mask is ignored"),
    Fault("primitive", "indexed_instances_collapse", "(one|first) instance"),
    Fault("primitive", "indirect_keeps_old_reference", "reference.*(previous|earlier|stale)"),
    Fault("primitive", "indexed_strip_uses_front", "back faces use the front"),
    Fault("primitive", "query_skips_read_only_test", f"{NO_TEST}|query.*(fail|ignores)"),
    Fault("primitive", "condition_undoes_reference", "stale reference", "", "lavapipe"),
    Fault("primitive", "culling_stops_line_writes", LOST_WRITES),
]
