#pragma once

#include <stdexcept>

namespace stencil {

enum ExitStatus : int {
    kExitExpected = 0,
    kExitUnexpected = 1,
    kExitBadInput = 2,
    kExitUnusable = 3
};

/// Bad usage, or a file that cannot be understood.
class InputError : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

/// A device that was asked for cannot be used, or results cannot be written.
class UnusableError : public std::runtime_error {
    using std::runtime_error::runtime_error;
};

} // namespace stencil
