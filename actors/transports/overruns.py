"""Gets a process out of a plugin that does not return, once its run should end.

Actors take turns, so such a plugin keeps every other actor of its process from acting. A thread
looks at the stack of the one that runs them, and raises `Overrun` there.
"""

import ctypes
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from traceback import walk_stack
from types import FrameType

from actors.colony.search_actor import SearchActor
from actors.failures import Overrun
from core.plugins.contracts import is_users

LOOK_SECONDS = 0.2
PATIENCE = 10  # looks at one turn, after the run should have ended: a slow plugin may finish it
WAKE = signal.SIGURG  # it gets the main thread out of a sleep or a read, and is otherwise ignored


@contextmanager
def ending_overruns(should_end: Callable[[], bool]) -> Iterator[None]:
    """Watch this thread for the block. `should_end` is called in another thread."""
    over, is_main = threading.Event(), threading.current_thread() is threading.main_thread()
    watched = (threading.get_ident(), is_main)
    watcher = threading.Thread(target=_watch, args=(*watched, should_end, over), daemon=True)
    previous = signal.signal(WAKE, lambda *_: None) if is_main else None
    watcher.start()
    try:
        yield
    finally:
        over.set()
        watcher.join()
        if previous is not None:
            signal.signal(WAKE, previous)


def _watch(
    thread: int, is_main: bool, should_end: Callable[[], bool], over: threading.Event
) -> None:
    last_turn, looks = None, 0
    while not over.wait(LOOK_SECONDS):
        turn = _plugins_turn(thread)
        looks = looks + 1 if turn and turn is last_turn and should_end() else 0
        if looks >= PATIENCE and _plugins_turn(thread) is turn:
            raise_in = ctypes.pythonapi.PyThreadState_SetAsyncExc
            raise_in(ctypes.c_ulong(thread), ctypes.py_object(Overrun))
            if is_main:
                signal.pthread_kill(thread, WAKE)
        last_turn = turn


def _plugins_turn(thread: int) -> FrameType | None:
    """Return the frame of the search actor's turn that a thread is in, if it is in a plugin."""
    in_plugin = False
    for frame, _ in walk_stack(sys._current_frames()[thread]):
        if frame.f_code is SearchActor.work.__code__:
            return frame if in_plugin else None
        in_plugin = in_plugin or is_users(frame.f_code.co_filename)
    return None
