"""The book's recommended answer: one flow and a range, for one seal or several in series."""

from labynb.models.recommended.call import SCOPE, Estimate, estimate
from labynb.models.recommended.chain import SeriesFlow, series

__all__ = ["SCOPE", "Estimate", "SeriesFlow", "estimate", "series"]
