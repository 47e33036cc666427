"""Times other systems on a workload. Each timer gives seconds, or None past its limit."""

import contextlib
import importlib.util
import math
import multiprocessing
import os
import resource
import shutil
import subprocess
import time
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any

from workloads import Workload, determinant

MEMORY_BYTES = 8 << 30
# What a system may take, beyond the limit, to start and to read its input.
SETUP_SECONDS = 3

Timer = Callable[[Workload, float], float | None]


def best_time(job: Callable[[], object]) -> float:
    """The fastest of up to three runs; a job that takes over a second runs once."""
    times: list[float] = []
    while len(times) < 3 and sum(times) < 1:
        start = time.perf_counter()
        job()
        times.append(time.perf_counter() - start)
    return min(times)


def in_child(prepare: Callable[[], Callable[[], object]], limit: float) -> float | None:
    """Times the job that `prepare` returns, in a process that can be stopped."""

    def child(pipe: Connection) -> None:
        resource.setrlimit(resource.RLIMIT_AS, (MEMORY_BYTES, MEMORY_BYTES))
        job = prepare()
        pipe.send(None)
        pipe.send(best_time(job))

    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.get_context("fork").Process(target=child, args=(sender,))
    process.start()
    sender.close()
    try:
        receiver.recv()
        return receiver.recv() if receiver.poll(max(limit, 2.5)) else None
    except EOFError:
        return None
    finally:
        process.kill()
        process.join()


def time_flint(workload: Workload, limit: float) -> float | None:
    r = workload.ring

    def job() -> None:
        if workload.matrix:
            determinant([[type(r.gen(0))(entry, r) for entry in row] for row in workload.matrix]).factor()
        for poly in workload.inputs:
            with contextlib.suppress(OverflowError):  # raised after the factoring: see oracle.ring_of
                poly.factor()

    return in_child(lambda: job, limit)


def time_product(workload: Workload, limit: float) -> float | None:
    """FLINT multiplies the pieces, one after another."""
    return in_child(
        lambda: lambda: [math.prod(p**e for p, e in pieces) for pieces in workload.answers], limit
    )


def time_sympy(workload: Workload, limit: float) -> float | None:
    def prepare() -> Callable[[], object]:
        # Otherwise SymPy hands its work to FLINT.
        os.environ["SYMPY_GROUND_TYPES"] = "python"
        sympy: Any = importlib.import_module("sympy")
        ring = sympy.ring(list(workload.ring.names()), sympy.ZZ)[0]
        if workload.matrix:
            matrix = sympy.Matrix(workload.matrix).to_DM(ring.to_domain())
            return lambda: matrix.det().factor_list()
        terms = ({tuple(map(int, e)): int(c) for e, c in poly.to_dict().items()} for poly in workload.inputs)
        polys = [ring.from_dict(coefficients) for coefficients in terms]
        return lambda: [poly.factor_list() for poly in polys]

    return in_child(prepare, limit)


def time_singular(workload: Workload, limit: float) -> float | None:
    """Reading counts against the limit here, though not in the time reported."""
    script = f"ring r = {workload.modulus}, ({', '.join(workload.ring.names())}), lp; list result;\n"
    if workload.matrix:
        size, entries = len(workload.matrix), ", ".join(entry for row in workload.matrix for entry in row)
        script += f"matrix m[{size}][{size}] = {entries};\n"
        calls = "result = factorize(det(m));"
    else:
        script += "".join(f"poly p{i} = {poly};\n" for i, poly in enumerate(workload.inputs))
        calls = "".join(f"result = factorize(p{i});" for i in range(len(workload.inputs)))
    script += f"int start = rtimer; {calls} print(rtimer - start); quit;\n"
    command = ["Singular", "--quiet", "--no-tty", "--no-rc", "--no-warn", "--ticks-per-sec=1000000"]
    try:
        run = subprocess.run(
            command, input=script, text=True, capture_output=True, timeout=limit + SETUP_SECONDS, check=False
        )
        return int(run.stdout) / 1e6
    except (subprocess.TimeoutExpired, ValueError):
        return None


def installed(workload: Workload) -> dict[str, Timer]:
    """The systems that are present and that factor over the workload's field."""
    timers: dict[str, Timer] = {"FLINT": time_flint}
    if shutil.which("Singular") and workload.modulus < 2**29:
        timers["Singular"] = time_singular
    if importlib.util.find_spec("sympy") and workload.modulus == 0:
        timers["SymPy"] = time_sympy
    return timers
