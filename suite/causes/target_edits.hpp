#pragma once

#include "reference/scene.hpp"

#include <functional>

// Changes to the shape of a scene's targets. Each may leave the scene invalid.
namespace stencil {

/// After targets have become smaller: moves or cuts what the commands name beyond them.
void fitCommandsToTargets(Scene& scene);

/// Moves in the quads that lie wholly beyond their target's right or lower edge.
void moveQuadsIntoTargets(Scene& scene);

/// Gives every target a new size, and fits the commands to it.
void resizeTargets(Scene& scene, const std::function<int(int)>& newSide);

/// Makes a target of its own of each level that the scene uses, or of each layer. Targets with a
/// command that spans several stay as they are.
void splitTargets(Scene& scene, int Target::*count, int Place::*index);

} // namespace stencil
