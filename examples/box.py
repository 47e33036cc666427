"""A black box for x^3 + y^3 + z^3 - 3xyz. Use it as:

sparsefactor factor --black-box 'python3 examples/box.py' --variables x,y,z
"""

import sys

for line in sys.stdin:
    p, x, y, z = map(int, line.split())
    print((x**3 + y**3 + z**3 - 3 * x * y * z) % p, flush=True)
