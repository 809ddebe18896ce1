import asyncio
import inspect
import threading
import uuid
from fractions import Fraction

import pytest
from games import EXAMPLES, SITES, SUPREMUM, endless
from proxy import Proxy

from firstmover import AsyncBatch, AsyncClient, AsyncJob, Batch, Client, InputError, Job, Revision


@pytest.mark.parametrize(
    ("plain", "twin"), [(Client, AsyncClient), (Job, AsyncJob), (Batch, AsyncBatch)]
)
def test_every_method_has_an_async_twin_with_its_parameters(plain: type, twin: type) -> None:
    def methods(owner: type) -> dict[str, list[str]]:
        found = inspect.getmembers(owner, inspect.isfunction)
        return {
            name: list(inspect.signature(one).parameters) for name, one in found if name[0] != "_"
        }

    assert methods(plain) == methods(twin) != {}


def test_an_async_job_answers_as_the_blocking_one_does(client: Client) -> None:
    async def main() -> None:
        async with AsyncClient() as service:
            job = await service.submit(EXAMPLES / "reserve.json", certificate=True)
            result, same = await job.result(), client.job(job.id)
            assert result == same.result()
            assert await job.evaluate(result) == same.evaluate(result)
            assert await job.roster(5, seed=1) == same.roster(5, seed=1)
            assert await job.certificate() == same.certificate()
            assert [point async for point in job.watch()] == [same.progress()]
            with pytest.raises(InputError, match="/payoffs"):
                await service.solve({"payoffs": []})
            with pytest.raises(FileNotFoundError):
                await service.solve("no such file")

    asyncio.run(main())


def test_revisions_and_batches_are_awaited_too() -> None:
    async def main() -> None:
        async with AsyncClient() as client:
            job = await client.submit(SITES, resources=1)
            revision = await job.revise({"/resources": 0})
            assert (await revision.result()).value == -3
            batch = await client.submit_batch([Revision(job), Revision(revision), SUPREMUM])
            assert [result.value for result in await batch.results()] == [-0.75, -3, 7.5]
            assert (await (await batch.jobs())[1].state()).parent_id == revision.id
            slow = await client.submit_batch([endless()])
            assert (await slow.cancel()).status == "cancelled"
            await slow.delete()

    asyncio.run(main())


def test_many_solves_share_a_client_and_are_listed_across_pages() -> None:
    async def main() -> None:
        run = str(uuid.uuid4())
        async with AsyncClient() as client:
            solves = (client.solve([[[0]], [[at]]], labels={"run": run}) for at in range(52))
            results = await asyncio.gather(*solves)
            assert [result.value for result in results] == list(range(52))
            listed = [job.id async for job in client.jobs(label=f"run={run}")]
            assert sorted(listed) == sorted(result.job_id for result in results)

    asyncio.run(main())


def test_lost_replies_and_outages_make_exactly_one_job(proxy: Proxy) -> None:
    async def main() -> None:
        proxy.faults = ["lose reply", 503]
        async with AsyncClient(proxy.url) as client:
            assert (await client.solve(SUPREMUM)).value == Fraction(15, 2)

    asyncio.run(main())
    keys = [seen.key for seen in proxy.seen if seen.method == "POST"]
    assert (len(keys), len(set(keys))) == (3, 1)


def test_cancelling_a_solve_cancels_its_job(proxy: Proxy) -> None:
    async def main() -> None:
        async with AsyncClient(proxy.url) as client:
            task = asyncio.create_task(client.solve(endless()))
            while not any(seen.method == "GET" for seen in proxy.seen):
                await asyncio.sleep(0.01)
            task.cancel()
            with pytest.raises(asyncio.CancelledError):
                await task
            job = await anext(client.jobs())
            assert (await job.state()).status == "cancelled"

    asyncio.run(main())


def test_a_game_is_read_off_the_event_loop() -> None:
    class Slow:
        def read(self) -> str:
            assert threading.current_thread() is not threading.main_thread()
            return "3 6 1\n2 5 4\n"

    async def main() -> None:
        async with AsyncClient() as client:
            assert (await client.solve(Slow())).value == 2.5

    asyncio.run(main())
