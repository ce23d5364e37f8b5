"""Settings for the whole suite."""

import os

# Tests run side by side on small matrices, where a pool of BLAS threads only gets in the way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
