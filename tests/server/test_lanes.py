"""Slow requests hold up no quick one, overload is refused, and time runs out."""

import asyncio
import threading
import time

import pytest

from convroute.deadline import Deadline, OutOfTimeError, check_deadline
from convroute.server import lanes
from convroute.server.lanes import Lanes, Weight
from convroute.server.osrm import services
from convroute.server.refusal import RefusalError
from tests.server.cases import THREE, TWO, WEST
from tests.server.clients import Local

LARGE_TABLE = f"/table/v1/car/{';'.join([WEST] * 101)}"


def spin(seconds):
    end_s = time.thread_time() + seconds
    while time.thread_time() < end_s:
        check_deadline()


def test_quick_requests_pass_slow_ones_and_overload_is_refused_at_once(sample_graph, monkeypatch):
    api, may_finish, answer = Local(sample_graph), threading.Event(), services.answer
    room = lanes.HEAVY_THREADS + lanes.HEAVY_WAITING

    def held(dataset, request):
        if len(request.coordinates) > 100:
            return {"code": "Ok" if may_finish.wait(30) else "Late"}
        return answer(dataset, request)

    async def scenario():
        slow = [asyncio.create_task(api.sending("GET", LARGE_TABLE, {}, None)) for _ in range(room)]
        await asyncio.sleep(0)
        urls = LARGE_TABLE, f"/route/v1/car/{TWO}", f"/table/v1/car/{THREE}", "/health"
        meanwhile = [await api.sending("GET", url, {}, None) for url in urls]
        may_finish.set()
        return meanwhile, await asyncio.gather(*slow)

    monkeypatch.setattr(services, "answer", held)
    (refused, *quick), slow = asyncio.run(scenario())
    assert (refused.status, refused.code, refused.headers["retry-after"]) == (
        503,
        "Overloaded",
        "1",
    )
    assert {each.code for each in (*quick, *slow, api.ask(LARGE_TABLE))} == {"Ok"}


def test_work_that_overruns_moves_to_a_slower_lane(monkeypatch):
    monkeypatch.setattr(lanes, "LIGHT_ALLOWANCE_S", 0.02)
    threads = []

    def work():
        threads.append(threading.current_thread())
        spin(0.04)
        return "done"

    assert asyncio.run(Lanes(30).run(work, Weight.INSTANT)) == "done"
    assert threads[0] is threading.current_thread()
    assert len(set(threads)) == 3


@pytest.mark.parametrize("weight", Weight)
def test_time_runs_out(weight):
    with pytest.raises(RefusalError, match=r"limit of 0\.02 s") as refusal:
        asyncio.run(Lanes(0.02).run(lambda: spin(10), weight))
    assert (refusal.value.status, refusal.value.code) == (503, "Timeout")


def test_a_search_heeds_its_own_threads_deadline_only(sample):
    def search():
        for _ in range(5000):  # until the kernel has settled enough states to look at the clock
            sample.route("45.03,-29.97", "45.196,-29.592", max_entries=0)

    with Deadline(time.monotonic, 0):
        checked = []
        other = threading.Thread(target=lambda: checked.append(check_deadline()))
        other.start()
        other.join()
        with pytest.raises(OutOfTimeError):
            search()
    assert checked == [None]
    assert sample.route("Tarvik", "Norwen").convenient


def test_matching_heeds_the_deadline(sample):
    far_apart = [(45.0302, -29.9683), (45.1962, -29.5913)] * 150
    with Deadline(time.monotonic, 0), pytest.raises(OutOfTimeError):
        sample.match(far_apart)
