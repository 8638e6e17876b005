"""Ctrl-C in a worker. During start-up or an import it would show as some other error."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager

# A worker's exit code after Ctrl-C, as a shell would give it.
INTERRUPTED = 130


@contextmanager
def interrupts_held() -> Iterator[None]:
    """Put off Ctrl-C until the block ends. A process started in it must `allow_interrupts`."""
    try:
        _mask_interrupts("SIG_BLOCK")
        yield
    finally:
        allow_interrupts()


def allow_interrupts() -> None:
    """Raises KeyboardInterrupt if one was held."""
    _mask_interrupts("SIG_UNBLOCK")


def _mask_interrupts(how: str) -> None:
    # Windows has no signal masks.
    if hasattr(signal, "pthread_sigmask"):
        signal.pthread_sigmask(getattr(signal, how), {signal.SIGINT})
