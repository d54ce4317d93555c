#pragma once

#include "suite/catalog/setup.hpp"

namespace stencil {

enum class ClearMethod : std::uint8_t { LoadOp, InPass, Image };
constexpr auto namesOf(ClearMethod) { return nameList("load_op", "in_pass", "image"); }

/// Clears by one of the methods. `pass` says where, and `rects` which part, if not all.
void addClear(SceneBuilder& scene, ClearMethod method, Aspects aspects, std::uint32_t stencil,
              float depth, BeginPass pass = {}, const std::vector<Rect>& rects = {},
              std::optional<bool> condition = {});

} // namespace stencil
