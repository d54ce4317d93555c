#pragma once

#include "suite/causes/bug.hpp"

// Whether two investigations have found the same bug.
namespace stencil {

/// Whether the images of one bug's scene are what the other bug's wrong model could give.
bool allowsModelOf(const Bug& bug, const Bug& other);

/// Without its query or its marks, a wrong count could not show, whatever the bug.
bool onlyShows(const Factor& factor, const CaseRecord& failure);

/// For two bugs whose anchors have the same factors.
bool mayBeOneBug(const Bug& known, const Bug& added);

/// For two bugs whose anchors differ: whether they differ only in how they came to light.
bool areViewsOfOneBug(const Bug& one, const Bug& other);

} // namespace stencil
