stencil_add_layer(
  fault
  DESCRIPTION "Makes the driver wrong in the way that STENCIL_FAULT names"
  SOURCES capacity_faults.cpp command_faults.cpp extent_faults.cpp feature_faults.cpp
          folding_faults.cpp history_faults.cpp interplay_faults.cpp layer.cpp layer_barriers.cpp
          layer_clears.cpp layer_draws.cpp layer_libraries.cpp layer_memory.cpp layer_passes.cpp
          layer_pipeline_reuse.cpp layer_pipelines.cpp layer_raster.cpp layer_resubmissions.cpp
          layer_splits.cpp layer_subpasses.cpp layer_transfers.cpp leak_faults.cpp option_faults.cpp
          primitive_faults.cpp process_faults.cpp rare_faults.cpp relation_faults.cpp
          sequence_faults.cpp shortcut_faults.cpp size_faults.cpp spirv_edits.cpp state_faults.cpp
          target_faults.cpp tracking_faults.cpp transfer_faults.cpp)
