"""A process that screens batches for its parent, and ends as soon as the parent lets go of it."""

import os
import pickle
import sys
import threading
from queue import SimpleQueue
from typing import Any


def _listen(inbox: SimpleQueue[Any]) -> None:
    try:
        while True:
            inbox.put(pickle.load(sys.stdin.buffer))
    finally:
        os._exit(0)  # Also in the middle of a search, and also if the parent was killed.


def main() -> None:
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # Nothing that a library prints may land among the replies.

    from core.restoration.study import warm_up

    inbox: SimpleQueue[Any] = SimpleQueue()
    threading.Thread(target=_listen, args=(inbox,), daemon=True).start()
    kind, network, options = inbox.get()
    warm_up(options.method)
    screener = kind(network, options)
    reply: list[object] = []
    while True:  # The first reply is empty: it says that this process is ready.
        pickle.dump(reply, replies)
        replies.flush()
        reply = list(screener.run(inbox.get()))


if __name__ == "__main__":
    try:
        main()
    finally:
        os._exit(1)  # The parent repeats the batch, and so meets the error itself.
