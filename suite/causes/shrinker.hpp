#pragma once

#include "reference/scene.hpp"

#include <functional>

namespace stencil {

/// A list that stays longer than this is probably needed for its length. To try each of its items
/// would take all the time.
constexpr std::size_t kLongList = 100;

/// Makes a failing scene smaller and plainer, one valid step at a time, while `stillFails` holds
/// and until `mustStop` does. `stillFails` may also get a scene with no commands.
Scene shrink(Scene scene, const std::function<bool(const Scene&)>& stillFails,
             const std::function<bool()>& mustStop);

} // namespace stencil
