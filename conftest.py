"""Under pytest, the chapters of this repository are held to the authors' level of checks."""

import os

os.environ.setdefault("LABYNB_CHECKS", "strict")
