import threading
import time
from functools import partial

import pytest

from robocell.analysis.batch import Batch
from robocell.solvers.control import available_cores


def finished(batch):
    assert batch.wait(60)
    return batch


def test_results_come_in_the_order_of_the_tasks():
    batch = finished(Batch([partial(lambda n, stop: n * n, n) for n in range(50)]))
    assert (batch.results, batch.done, batch.running) == ([n * n for n in range(50)], 50, False)


def test_stop_keeps_what_was_finished_and_drops_what_it_interrupts():
    blocked = threading.Event()

    def task(number, stop):
        while number == 3 and not stop():
            blocked.set()
            time.sleep(0.001)
        return number

    batch = Batch([partial(task, number) for number in range(9)], width=1)
    assert blocked.wait(60)
    batch.stop()
    assert finished(batch).results == [0, 1, 2]


def test_batches_take_turns_and_never_exceed_the_cores():
    gate, order, active, peak = threading.Event(), [], set(), []

    def task(name, _stop):
        active.add(threading.current_thread())
        peak.append(len(active))
        gate.wait(60)
        order.append(name)
        time.sleep(0.001)
        active.discard(threading.current_thread())

    long = Batch([partial(task, "long")] * 40 * available_cores())
    short = Batch([partial(task, "short")])
    assert not short.started
    gate.set()
    assert finished(long).done + finished(short).done == len(order)
    assert order.index("short") < len(order) / 2
    assert max(peak) <= available_cores()


def test_a_failure_ends_the_batch_and_is_raised():
    batch = Batch([lambda stop: 1, lambda stop: 1 / 0, lambda stop: 3], width=1)
    with pytest.raises(ZeroDivisionError):
        batch.wait(60)
    assert batch.results == [1]
