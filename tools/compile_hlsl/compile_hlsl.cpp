// The Windows program behind scripts/compile-hlsl: SOURCE OUTPUT PROFILE MACRO...

#include <windows.h>

#include <d3dcompiler.h>

#include <fstream>
#include <iostream>
#include <iterator>
#include <string>
#include <vector>

int main(int argc, char** argv) {
    const std::vector<const char*> arguments(argv, argv + argc);
    if (arguments.size() < 5) {
        std::cerr << "usage: compile_hlsl SOURCE OUTPUT PROFILE MACRO...\n";
        return 2;
    }
    std::ifstream input(arguments[1]);
    const std::string source(std::istreambuf_iterator<char>(input), {});
    std::vector<D3D_SHADER_MACRO> macros(arguments.size() - 3);
    for (std::size_t i = 4; i < arguments.size(); ++i) {
        macros[i - 4] = {arguments[i], "1"};
    }
    ID3DBlob* code = nullptr;
    ID3DBlob* errors = nullptr;
    if (FAILED(D3DCompile(source.data(), source.size(), "draw.hlsl", macros.data(), nullptr, "main",
                          arguments[3], 0, 0, &code, &errors))) {
        std::cerr << (errors != nullptr ? static_cast<const char*>(errors->GetBufferPointer())
                                        : "D3DCompile failed\n");
        return 1;
    }
    std::ofstream output(arguments[2], std::ios::binary);
    output.write(static_cast<const char*>(code->GetBufferPointer()),
                 static_cast<std::streamsize>(code->GetBufferSize()));
    return output.flush() ? 0 : 1;
}
