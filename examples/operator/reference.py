"""What ScaledAdd should give with its default alpha, for `belay sweep . --reference reference.py`."""
import os
import sys

import numpy as np

os.chdir(sys.argv[1])
np.save("z.npy", np.load("x.npy") + np.load("y.npy"))
