stencil_add_layer(
  quirk
  DESCRIPTION "Makes the driver different, but still correct, in the ways that STENCIL_QUIRKS names"
  SOURCES command_state.cpp device_features.cpp formats.cpp images.cpp layer.cpp memory.cpp
          passes.cpp pipelines.cpp queries.cpp queues.cpp quirks.cpp rasterisation.cpp
          spirv_outputs.cpp submission.cpp)
