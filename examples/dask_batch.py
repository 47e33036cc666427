#!/usr/bin/env python3
"""Factors each line of a file on a Dask cluster: dask_batch.py FILE [SCHEDULER]."""

import sys
from pathlib import Path

from distributed import Client

import sparsefactor


def solve(problem: str) -> sparsefactor.Factorization | sparsefactor.Error:
    """A failure is returned, so that the rest of the batch goes on. Dask already has a task for each core."""
    try:
        return sparsefactor.factor(problem, threads=1, timeout=600)
    except sparsefactor.Error as error:
        return error


def main() -> None:
    problems = [line for line in Path(sys.argv[1]).read_text().splitlines() if line.strip()]
    address = sys.argv[2] if sys.argv[2:] else None
    options = {} if address else {"dashboard_address": None}
    with Client(address, **options) as client:  # type: ignore[no-untyped-call]
        for result in client.gather(client.map(solve, problems, batch_size=1000)):
            print(f"# {type(result).__name__}: {result}" if isinstance(result, Exception) else result)


if __name__ == "__main__":
    main()
