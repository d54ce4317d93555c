#pragma once

#include "suite/causes/bug.hpp"

// Whether two investigations have found the same bug.
namespace stencil {

/// Whether the images of one bug's scene are what the other bug's wrong model could give.
bool allowsModelOf(const Bug& seen, const Bug& modelled);

/// Without its query or its marks, a wrong count could not show, whatever the bug.
bool onlyShows(const Factor& factor, const CaseRecord& failure);

/// The later investigation adds no more than values to the earlier one's anchors.
bool repeats(const Bug& added, const Bug& known);

/// They need the same of the driver, and differ only in how they came to light.
bool haveOneTrigger(const Bug& one, const Bug& other);

/// A driver is unlikely to make one peculiar mistake in two places. To leave something undone is
/// not peculiar, unless it always happens.
bool makeOnePeculiarMistake(const Bug& one, const Bug& other);

/// Both need that feature, or one like it, and the same thing goes wrong.
bool goWrongAlikeIn(const Factor& feature, const Bug& one, const Bug& other);

} // namespace stencil
