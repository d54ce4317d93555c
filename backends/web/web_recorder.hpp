#pragma once

#include "base/json.hpp"

#include <span>

// The browsers' part of a transcript. None of these does anything unless one is wanted.
namespace stencil::web {

/// Just before a job's script is written.
void startTranscript();

/// Whether the page may get a call.
enum class Call : std::uint8_t { Sent, Withheld };

/// A call in the form of `Script`, with that script's data and the index that its result would
/// have.
Call transcribe(std::string_view callText, std::string_view data, std::size_t resultIndex);

/// The answer has that result here.
void transcribeResult(std::size_t index, std::span<const std::byte> bytes);

} // namespace stencil::web
