"""One process of the server: the application under uvicorn, on a socket that all of them share."""

import ctypes
import gc
import logging
import multiprocessing
import shutil
import signal
import socket
import sys
import threading
import time
import weakref
from pathlib import Path
from typing import NamedTuple

import uvicorn

from convroute.errors import GraphError
from convroute.server.app import Application
from convroute.server.dataset import Dataset
from convroute.server.limits import Limits
from convroute.server.protocol import BoundedHttpProtocol
from convroute.server.snapshot import Stamp, stamp_of

POLL_S = 0.1
GRACE_S = 5  # beyond the time limit, for sending the last answers
MAX_CONNECTIONS = 2000  # past which uvicorn answers 503

_TRIM_EVERY_S = 0.5
_KEEP_ALIVE_S = 75  # longer than proxies keep theirs, so that it is they who close it
_SWITCH_S = 0.0005  # the longest that Python code in a slow request keeps a quick one waiting


class Assignment(NamedTuple):
    listener: socket.socket
    snapshot: Path
    name: str  # of the graph
    limits: Limits


def work(assignment: Assignment) -> None:
    """Serve until a signal comes or the supervisor is gone; then let requests finish."""
    logging.basicConfig(format="%(asctime)s %(levelname)s %(message)s", level=logging.ERROR)
    sys.setswitchinterval(_SWITCH_S)
    stamp = stamp_of(assignment.snapshot)
    gc.freeze()  # the libraries need never be searched for garbage again
    app = Application(Dataset(str(assignment.snapshot), assignment.name), assignment.limits)
    server = uvicorn.Server(
        uvicorn.Config(
            app,
            http=BoundedHttpProtocol,
            lifespan="off",
            ws="none",
            log_config=None,
            access_log=False,
            proxy_headers=False,
            server_header=False,
            limit_concurrency=MAX_CONNECTIONS,
            timeout_keep_alive=_KEEP_ALIVE_S,
            timeout_graceful_shutdown=round(assignment.limits.time_s + GRACE_S),
        )
    )
    for number in (signal.SIGINT, signal.SIGTERM):  # uvicorn raises the signal again when done
        signal.signal(number, lambda *_: setattr(server, "should_exit", True))
    threading.Thread(target=_follow, args=(server, app, assignment, stamp), daemon=True).start()
    threading.Thread(target=_give_back_memory, daemon=True).start()
    server.run([assignment.listener])


def _follow(
    server: uvicorn.Server, app: Application, assignment: Assignment, stamp: Stamp | None
) -> None:
    supervisor = multiprocessing.parent_process()
    retired: weakref.WeakSet[object] = weakref.WeakSet()
    while supervisor is None or supervisor.is_alive():
        time.sleep(POLL_S)
        if retired:  # a cache or a traceback may hold an old graph in a cycle
            gc.collect()
        if (latest := stamp_of(assignment.snapshot)) not in (stamp, None):
            try:
                dataset = Dataset(str(assignment.snapshot), assignment.name)
            except (GraphError, MemoryError) as error:
                logging.getLogger("convroute").error("Cannot change to the new graph: %s", error)
            else:
                retired.add(app.dataset.engine.file)
                app.dataset = dataset
            stamp = latest
    server.should_exit = True
    shutil.rmtree(assignment.snapshot.parent, ignore_errors=True)  # it was killed before it could


def _give_back_memory() -> None:
    """glibc keeps what each thread has freed, so a large request would swell a worker for good."""
    trim = getattr(ctypes.CDLL(None), "malloc_trim", None) if sys.platform == "linux" else None
    while trim:
        time.sleep(_TRIM_EVERY_S)
        trim(ctypes.c_size_t(0))
