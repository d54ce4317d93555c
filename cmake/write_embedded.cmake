# The script behind stencil_embed.
set(code "#include \"${HEADER}\"\n\n")
string(APPEND code "std::string_view stencil::${FUNCTION}(std::string_view name) {\n")
foreach(file IN LISTS FILES)
  get_filename_component(name "${file}" NAME)
  file(READ "${file}" digits HEX)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${digits}")
  string(APPEND code "  if (name == \"${name}\") {\n"
         "    static const unsigned char bytes[] = {${bytes}};\n"
         "    return {reinterpret_cast<const char*>(bytes), sizeof bytes};\n  }\n")
endforeach()
file(WRITE "${OUTPUT}" "${code}  return {};\n}\n")
