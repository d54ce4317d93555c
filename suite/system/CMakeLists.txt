# A library of its own, because the system's headers define macros that other sources must not see.
if(WIN32)
  add_library(stencil_system STATIC console_windows.cpp host_windows.cpp process_windows.cpp)
else()
  add_library(stencil_system STATIC console_posix.cpp host_posix.cpp process_posix.cpp)
endif()
target_link_libraries(stencil_system PUBLIC stencil_base)
