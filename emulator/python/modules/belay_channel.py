"""The line to Belay: one JSON message a line, on this process's original standard input and output."""
import io
import json
import os
import sys
import threading
import traceback

_OWN_FOLDER = os.path.dirname(os.path.abspath(__file__))
_requests = os.fdopen(os.dup(1), "wb")
_replies = os.fdopen(os.dup(0), "rb")
_lock = threading.RLock()


def tell(kind, **fields):
    with _lock:
        _requests.write(json.dumps(dict(fields, kind=kind)).encode() + b"\n")
        _requests.flush()


def ask(kind, **fields):
    with _lock:
        tell(kind, **fields)
        reply = _replies.readline()
    if not reply:
        os._exit(1)  # Belay has gone.
    return json.loads(reply)


def is_own(file_name):
    return file_name.startswith("<") or os.path.dirname(os.path.abspath(file_name)) == _OWN_FOLDER


def place_of(frames):
    """The innermost of the frames that is in the user's code."""
    frame = next((frame for frame in reversed(frames) if not is_own(frame.filename)), frames[-1])
    return {"file": os.path.abspath(frame.filename), "line": frame.lineno}


def caller():
    return place_of(traceback.extract_stack())


class _Output(io.RawIOBase):
    def writable(self):
        return True

    def fileno(self):
        return 1

    def write(self, data):
        tell("output", bytes=bytes(data).decode("latin-1"))
        return len(data)


def take_standard_streams():
    """Printed text travels with the calls, so that the ranks' output comes in the same order on every run."""
    os.dup2(2, 1)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    sys.stdout = io.TextIOWrapper(io.BufferedWriter(_Output()), encoding="utf-8", line_buffering=True)
