#pragma once

#include "reference/model.hpp"
#include "suite/check/wrong_models.hpp"

// What can be said of an experiment without a device.
namespace stencil {

/// Whether a right driver could not give both. What either leaves undefined does not count.
bool contradict(const Expected& one, const Expected& other);

/// The scene that makes a right driver act as the wrong model does.
Scene asWrongModelHasIt(const Scene& scene, const WrongModel& model);

/// Whether a driver that acts as the wrong model would fail the scene.
bool predictsFailure(const WrongModel& model, const Scene& scene, const Dialect& dialect);

} // namespace stencil
