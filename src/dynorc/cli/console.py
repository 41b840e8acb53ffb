"""Notices, refusals and interruptions: each is one line on standard error, never a traceback."""

import os
import signal
import sys
import threading
import warnings
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager, suppress
from contextvars import ContextVar
from typing import Any, NoReturn

from dynorc.contexts import holding
from dynorc.errors import DynorcError, DynorcWarning
from dynorc.messages import AS_FLAGS

REFUSED = 2
HEARD: ContextVar[list[str] | None] = ContextVar("heard", default=None)  # also gets each notice
_SIGNALS = (signal.SIGINT, signal.SIGTERM)
_CLOSED_PIPE = 141  # what a shell reports for a program ended by SIGPIPE


def guarded(run: Callable[[], None]) -> int:
    """Run the command, and turn whatever stops it into a message and an exit status."""
    try:
        with _on_signal(_exit_now), warnings.catch_warnings(), holding(AS_FLAGS, True):
            warnings.simplefilter("ignore")
            warnings.simplefilter("always", DynorcWarning)
            warnings.showwarning = lambda message, *_, **__: notice(str(message))
            run()
            if sys.stdout is not None:
                sys.stdout.flush()
    except KeyboardInterrupt as stop:  # from `_unwind`
        notice("interrupted")
        return 128 + (stop.args or _SIGNALS)[0]
    except DynorcError as error:
        notice(f"error: {error}")
        return REFUSED
    except MemoryError:
        notice("error: out of memory; try fewer --times, or a smaller network")
        return REFUSED
    except OSError as error:
        if error.filename is None:
            with suppress(OSError, AttributeError):  # or Python would flush it again, and complain
                descriptor = sys.stdout.fileno()
                os.dup2(os.open(os.devnull, os.O_WRONLY), descriptor)
        if isinstance(error, BrokenPipeError):
            return _CLOSED_PIPE
        notice(f"error: {error.filename or 'cannot write'}: {error.strerror or error}")
        return REFUSED
    return 0


def notice(message: str) -> None:
    """One line, in which a file's text cannot steer the terminal."""
    text = "".join(x if x.isprintable() else repr(x)[1:-1] for x in message)
    if (heard := HEARD.get()) is not None:
        heard.append(message)
    if sys.stderr is not None:
        with suppress(OSError):
            print(f"dynorc: {text}", file=sys.stderr, flush=True)


def report(text: str) -> None:
    """Print, whatever characters standard output can take."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    print(text.encode(encoding, "backslashreplace").decode(encoding), flush=True)


def on_terminal() -> bool:
    return sys.stderr is not None and sys.stderr.isatty()


def tidy_interruption() -> AbstractContextManager[None]:
    """While files are being written, a signal unwinds the stack, so that drafts are removed."""
    return _on_signal(_unwind)


def _unwind(number: int, _frame: Any) -> NoReturn:
    raise KeyboardInterrupt(number)


def _exit_now(number: int, _frame: Any) -> NoReturn:
    """An exception could be swallowed by the compiler, and there is nothing to clean up."""
    with suppress(OSError):
        os.write(2, b"\n" * on_terminal() + b"dynorc: interrupted\n")
    os._exit(128 + number)


@contextmanager
def _on_signal(handler: Callable[[int, Any], None]) -> Iterator[None]:
    main = threading.current_thread() is threading.main_thread()
    earlier = {number: signal.signal(number, handler) for number in _SIGNALS if main}
    try:
        yield
    finally:
        for number, restored in earlier.items():
            signal.signal(number, restored)
