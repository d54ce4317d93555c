"""The faults of tests/fault_layer that the quick tier must catch, and what is true of each.

The patterns are model-labelled, from the code of the faults.
"""

from dataclasses import dataclass


@dataclass(frozen=True)
class Bug:
    # Matches the wrong models that are true of it.
    effect: str
    # Matches a title that names what sets it off.
    trigger: str


@dataclass(frozen=True)
class Fault:
    kind: str
    name: str
    # As in `Bug`.
    effect: str
    trigger: str
    # Where a bug like it shipped, if one did.
    seen_in: str = ""
    driver: str = "swiftshader"


NO_MODEL = "$^"
LOST_WRITES = "draws do not write stencil|op is skipped|draw has no effect"
LOST_UPLOAD = "upload has no effect|upload leaves (stencil at 0|out stencil)"
LOST_CLEAR = "clear in a pass (leaves stencil alone|has no effect)"
NO_TEST = "acts as ALWAYS|always passes|stencil test does not run"
STALE = "previous draw|earlier draw"

FAULTS = [
    Fault("clear", "clear_beside_load_is_zero", "load op clears stencil to 0",
          "load op", "MoltenVK"),
    Fault("clear", "clear_value_from_depth", NO_MODEL, "load op", "lavapipe"),
    Fault("clear", "first_clear_lost", LOST_CLEAR, "clear", "DXVK"),
    Fault("clear", "depth_work_drops_stencil", NO_MODEL, "depth", "vkd3d"),
    Fault("clear", "stencil_unloaded_after_flush", NO_MODEL, "submitted", "freedreno"),
    Fault("clear", "load_op_skips_stencil", "load op does not clear", "load op", "Intel"),
    Fault("clear", "load_none_damages", NO_MODEL, "NONE", "Mali"),
    Fault("clear", "masked_clear_unmasked", "ignores the stencil write mask",
          "write mask", "Ryujinx", driver="zink"),
    Fault("clear", "depth_load_op_clears_stencil", "clears depth also clears stencil",
          "clears depth"),
    Fault("clear", "dont_care_depth_drops_stencil", NO_MODEL, "DONT_CARE"),
    Fault("clear", "render_area_from_origin", NO_MODEL, "render area"),
    Fault("clear", "depth_clear_writes_stencil", "of depth also writes stencil", "depth"),
    Fault("clear", "clear_takes_first_rect", "only its first rectangle", "rectangle"),
    Fault("clear", "clear_value_clamped", "clamps its stencil value", "clamps|255"),
    Fault("clear", "image_clear_first_layer", "image clear reaches only its first layer", "layer"),
    Fault("clear", "image_clear_level_zero", "image clear goes to level 0", "level"),
    Fault("clear", "stencil_store_from_depth", NO_MODEL, "store op"),
    Fault("clear", "repeated_clear_skipped", LOST_CLEAR, "one clear follows"),
    Fault("clear", "level_clear_takes_depth", "clear of stencil also (writes|clears) depth",
          "level"),
    Fault("clear", "clear_merges_into_load_op", "ignores its rectangles", "rectangle"),
    Fault("clear", "read_only_depth_blocks_clear", LOST_CLEAR, "read-only"),
    Fault("clear", "layers_share_clear_value", NO_MODEL, "layer"),
    Fault("shortcut", "discard_writes_without_depth", "discarded fragments write",
          "discard", "Adreno"),
    Fault("shortcut", "early_discard_runs_late", "early tests run late", "early", "SwiftShader"),
    Fault("shortcut", "inert_front_skips_back", "back face's depth-fail op is skipped",
          "back", "v3d"),
    Fault("shortcut", "no_ops_without_depth_write", LOST_WRITES, "not written", "etnaviv"),
    Fault("shortcut", "stencil_only_pass_read_only", LOST_WRITES, "colour", "zink"),
    Fault("shortcut", "never_drops_draw", LOST_WRITES, "NEVER"),
    Fault("shortcut", "lone_fail_op_skipped", "the fail op is skipped", "fail op|only one op"),
    Fault("shortcut", "no_shader_no_writes", LOST_WRITES, "no fragment shader"),
    Fault("shortcut", "depth_output_tested_early", "ignore the shader's depth", "shader.* depth"),
    Fault("shortcut", "alpha_to_coverage_skipped", "alpha-to-coverage is ignored",
          "alpha-to-coverage"),
    Fault("shortcut", "equal_replace_dropped", f"{LOST_WRITES}|REPLACE acts as KEEP", "REPLACE"),
    Fault("shortcut", "culled_front_decides_writes", f"{LOST_WRITES}|back faces use the front",
          "culled"),
    Fault("shortcut", "back_writes_leave_clear_stale", NO_MODEL, "clear"),
    Fault("shortcut", "colorless_mask_shader_dropped", "shader's sample mask is ignored",
          "sample mask"),
    Fault("sampling", "sampled_in_green", "sampled stencil (reads as 0|arrives in green)",
          "sampl", "wgpu"),
    Fault("sampling", "samples_level_zero", "sampled from level 0", "level", "AMD"),
    Fault("sampling", "samples_layer_zero", "sampled from layer 0", "layer"),
    Fault("sampling", "swizzle_ignored", "sampled stencil reads as 0", "swizzle"),
    Fault("sampling", "mip_tail_samples_level_above", NO_MODEL, "level"),
    Fault("sampling", "sampling_skips_read_only_test", NO_TEST, "samples stencil|read-only"),
    Fault("sampling", "fast_cleared_samples_zero", "sampled stencil reads as 0", "clear"),
    Fault("sampling", "view_cache_ignores_swizzle", NO_MODEL, "swizzle"),
    Fault("copy", "upload_fails_from_eight", LOST_UPLOAD, "upload", "Intel"),
    Fault("copy", "first_use_upload_lost", LOST_UPLOAD, "upload", "Intel"),
    Fault("copy", "partial_upload_skips_stencil", f"{LOST_UPLOAD}|copy leaves out stencil",
          "part of", "Intel"),
    Fault("copy", "upload_ignores_pitch", NO_MODEL, "padded"),
    Fault("copy", "copy_ignores_offset", "ignores its destination offset", "offset|part of"),
    Fault("copy", "blit_reads_layer_zero", "copy reads layer 0", "layer", driver="lavapipe"),
    Fault("copy", "upload_lost_under_fast_clear", LOST_UPLOAD, "clear"),
    Fault("copy", "partial_stencil_copy_takes_depth", "one aspect also writes the other",
          "part of"),
    Fault("copy", "pitched_download_ignores_row", NO_MODEL, "padded"),
    Fault("copy", "copy_between_layers_skipped", "copy (leaves out stencil|has no effect)",
          "layer"),
    Fault("copy", "scaled_blit_loses_flip", "blit does not flip", "scales", driver="lavapipe"),
    Fault("copy", "depth_upload_after_pass_spills", "upload of depth also", "upload.* depth"),
    Fault("state", "wrap_saturates", "wrapping ops saturate|_WRAP saturates", "(?i)wrap", "zink"),
    Fault("state", "zero_mask_writes_all", "write mask is ignored",
          "write mask is 0", "SwiftShader"),
    Fault("state", "faces_swap_for_ccw", "states are swapped", "counter-clockwise", "i915g"),
    Fault("state", "test_without_attachment", "not attached|draw has no effect",
          "not attached|format", "RADV"),
    Fault("state", "less_equal_is_less", "LESS_EQUAL acts as LESS$", "LESS_EQUAL"),
    Fault("state", "slots_swapped", "pass and depth-fail ops are swapped", "depth"),
    Fault("state", "back_uses_front_read_mask", "back faces use the front read mask", "read mask"),
    Fault("state", "lines_use_back", "front faces use the back state", "lines"),
    Fault("state", "back_fail_op_overlooked", "back faces use the front (fail op|state)", "back"),
    Fault("state", "depth_fails_without_depth", "depth test (runs|fails)|depth-fail op",
          "not attached|S8|format that has none"),
    Fault("state", "static_reference_premasked", "reference under the read mask", "static"),
    Fault("state", "masked_saturation_wraps", "saturating ops wrap|_SAT wraps", "write mask"),
    Fault("leak", "clear_overwrites_reference", "clear overwrites the reference",
          "clear", "MoltenVK"),
    Fault("leak", "lone_dynamic_mask_ignored", "read mask is ignored", "dynamic", "Dozen"),
    Fault("leak", "reference_lost_on_bind", "the reference is lost", "pipeline|follows", "DXVK"),
    Fault("leak", "clear_overwrites_write_mask", "clear overwrites the write mask", "clear"),
    Fault("leak", "read_mask_lost_on_pass", "read mask is lost when a pass", "pass"),
    Fault("leak", "secondary_back_reference", "back faces use the front reference", "secondary"),
    Fault("leak", "back_only_change_missed", STALE, "back"),
    Fault("leak", "static_write_mask_lingers", STALE, "static"),
    Fault("leak", "clear_keeps_draw_scissor", "clear.*scissor", "scissor"),
    Fault("leak", "depth_fail_op_stays_pruned", "depth-fail op is skipped", "depth"),
    Fault("leak", "copy_resets_reference", "reference is lost", "copy"),
    Fault("resolve", "resolve_with_depth_mode", "resolved with the depth mode", "mode", "DXVK"),
    Fault("resolve", "export_from_one_sample", "sample 0 exports",
          "export", "llvmpipe", driver="lavapipe"),
    Fault("resolve", "rendering_skips_stencil_resolve", "stencil is not resolved",
          "dynamic rendering"),
    Fault("resolve", "export_skips_test", NO_TEST, "export", driver="lavapipe"),
    # SwiftShader has this bug itself.
    Fault("resolve", "resolve_ignores_render_area", "resolve ignores the render",
          "render area", driver="lavapipe"),
    Fault("resolve", "coverage_replaces_sample_mask", "sample mask is ignored",
          "alpha-to-coverage"),
    Fault("resolve", "export_ignores_back_write_mask", "mask is ignored",
          "export", driver="lavapipe"),
    Fault("resolve", "resolve_dropped_with_store", "stencil is not resolved", "DONT_CARE"),
    Fault("resolve", "export_replaces_only_on_pass", "REPLACE acts as KEEP",
          "export", driver="lavapipe"),
    Fault("threads", "threads_corrupt_reference", "reference is taken as 0", "threads", "Intel"),
    Fault("threads", "threads_lose_write_mask", "write mask is ignored", "threads"),
    Fault("threads", "last_secondaries_swapped", NO_MODEL, "threads|secondary"),
    Fault("threads", "secondary_clear_drops_stencil", LOST_CLEAR, "secondary"),
    Fault("threads", "drawless_secondary_skipped", LOST_CLEAR, "secondary"),
    Fault("threads", "secondary_needs_depth_format", NO_TEST, "secondary"),
    Fault("target", "large_clear_starts_at_block", NO_MODEL, "rectangle|larger"),
    Fault("target", "odd_level_loses_last_column", NO_MODEL, "odd"),
    Fault("target", "layer_clear_goes_to_first", "clear.*(layer 0|first layer)",
          "layer", driver="lavapipe"),
    Fault("target", "large_cleared_target_unmasked", "write mask is ignored", "larger"),
    Fault("primitive", "indexed_instances_collapse", "(one|first) instance", "indexed"),
    Fault("primitive", "indirect_keeps_old_reference", STALE, "indirect"),
    Fault("primitive", "indexed_strip_uses_front", "back faces use the front", "strip"),
    Fault("primitive", "query_skips_read_only_test", NO_TEST, "query"),
    Fault("primitive", "condition_undoes_reference", STALE, "condition", driver="lavapipe"),
    Fault("primitive", "culling_stops_line_writes", LOST_WRITES, "culled"),
]

# The quick tier must catch these too, but their causes are not scored.
UNLABELLED_NAMES = {
    "values": """
        top_bit_compared_as_sign back_write_mask_overlooked reference_above_mask_folded
        equal_ops_skip_test zero_front_reference_zeroes_back front_reference_spills_into_back
        one_bit_counter_inverts disjoint_masks_skip_fail_op winding_count_uses_front_test
        zero_read_mask_always_passes known_value_count_unclamped wrapping_front_unclamps_back
        disjoint_face_masks_write_nothing wide_write_mask_clamped cover_zeroes_untested_bits
        replace_outside_mask_dropped""",
    "history": """
        pipeline_number_wraps unused_pipeline_leaves_ops full_bins_repeat_clear
        new_chunk_loses_read_mask return_to_target_repeats_clear long_run_misses_change
        clear_value_table_fills late_passes_not_stored evicted_state_not_reloaded
        mask_set_while_disabled_lost clear_generation_wraps
        rerecording_filters_reference repeated_secondary_runs_once state_of_secondary_lingers
        read_only_pass_leaves_writes_off""",
    "large": """
        upload_cut_to_staging_size wide_copy_repeats_first_strip large_clear_loses_last_rows
        large_multisample_skips_fail_op view_layer_has_eight_bits coarse_test_keeps_read_mask
        chain_clear_skips_small_levels partial_tile_row_skips_depth_fail far_columns_use_front
        load_clear_zeroes_late_layers far_download_origin_wraps off_chip_rows_ignore_write_mask
        large_load_clear_takes_margin many_layer_upload_packs_slices""",
    "features": """
        memory_offset_loses_clear stencil_draw_loses_depth_bias resumed_pass_clears_again
        input_attachment_skips_test depth_region_hides_stencil flipped_viewport_swaps_faces
        subpass_after_gap_clears_again depth_transition_discards_stencil
        optimized_link_bakes_read_mask depth_bounds_drop_depth_fail_op
        pipeline_cache_ignores_reference derivative_keeps_base_write_mask
        separate_usage_samples_zero transient_stencil_lost_in_subpass
        multiview_clear_fills_gaps""",
}
UNLABELLED_FAULTS = [
    *(Fault(kind, name, "", "") for kind, text in UNLABELLED_NAMES.items()
      for name in text.split()),
    Fault("history", "resubmission_loses_reference", "", "", driver="lavapipe"),
    # SwiftShader cannot blit stencil, and has no geometry shaders.
    Fault("features", "geometry_shader_uses_front", "", "", driver="lavapipe"),
    Fault("large", "large_blit_step_truncated", "", "", driver="lavapipe"),
]
