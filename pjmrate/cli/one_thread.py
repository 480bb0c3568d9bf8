"""Our matrices are small. On a busy computer OpenBLAS's threads only wait on each other, for ten times as long."""

import os

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
