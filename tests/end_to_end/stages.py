"""Keeps the default stages short."""

from typing import Any

import pytest


def in_long_stage(*values: Any, **options: Any) -> Any:
    """Parameters of a test whose other parameters show the same on every change."""
    return pytest.param(*values, marks=pytest.mark.full_tiers, **options)
