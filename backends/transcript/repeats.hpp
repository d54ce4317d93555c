#pragma once

#include <string>
#include <vector>

namespace stencil::transcript {

struct Statement {
    std::string text;
    /// Empty if it stays whatever follows.
    std::string defines;
    bool isComment = false;
};

/// A C++ constant that equals an earlier one is left out, and that one is used instead. A long
/// structure that differs from an earlier one in a few members becomes a changed copy of it.
std::vector<Statement> withoutRepeats(std::vector<Statement> statements);

} // namespace stencil::transcript
