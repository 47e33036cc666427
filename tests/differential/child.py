"""A program that answers one line with one line, and may hang or die."""

import os
import select
import subprocess
import time


class Hang(Exception):
    """No answer came in time."""


class Crash(Exception):
    """The program ended without an answer."""


class Child:
    """Starts on the first question, and again after a hang or a crash."""

    def __init__(self, *command: str) -> None:
        self.command = command
        self.process: subprocess.Popen[bytes] | None = None

    def ask(self, question: str, seconds: float) -> str:
        if self.process is None:
            pipe = subprocess.PIPE
            self.process = subprocess.Popen(self.command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL)
        assert self.process.stdin and self.process.stdout
        try:
            self.process.stdin.write(question.encode() + b"\n")
            self.process.stdin.flush()
        except BrokenPipeError:
            raise Crash(f"exit status {self.stop()}") from None
        deadline, answer = time.monotonic() + seconds, b""
        while not answer.endswith(b"\n"):
            if not select.select([self.process.stdout], [], [], max(0, deadline - time.monotonic()))[0]:
                self.stop()
                raise Hang(f"no answer in {seconds:g} s")
            chunk = os.read(self.process.stdout.fileno(), 1 << 20)
            if not chunk:
                raise Crash(f"exit status {self.stop()}")
            answer += chunk
        return answer.decode()

    def stop(self) -> int | None:
        """Ends the program, and returns its exit status."""
        if self.process is None:
            return None
        process, self.process = self.process, None
        process.kill()
        process.communicate()
        return process.returncode
