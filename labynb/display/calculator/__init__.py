"""The book's calculator: ``estimate`` for a uniform seal, in a page that needs no kernel.

``formulas`` and ``tracing`` turn the package's own functions into JavaScript, ``fields`` lists the
inputs, and ``page`` writes the markup. The scripts that work the form are in ``static/calculator``.
"""

from labynb.display.calculator.page import calculator

__all__ = ["calculator"]
