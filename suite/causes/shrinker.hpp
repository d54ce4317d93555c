#pragma once

#include "reference/scene.hpp"

#include <functional>

namespace stencil {

/// Makes a failing scene smaller and plainer, one valid step at a time, while `stillFails` holds
/// and until `mustStop` does. `stillFails` may also get a scene with no commands.
Scene shrink(Scene scene, const std::function<bool(const Scene&)>& stillFails,
             const std::function<bool()>& mustStop);

} // namespace stencil
