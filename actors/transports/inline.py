"""The inline transport: all actors take turns in one process, and share their frozen messages."""

from actors.job import Job
from actors.master.master import Master
from actors.transports.host import Host, apart_from_master, with_master


class Stuck(Exception):
    """A replay waits for something that the stored run never did."""


def run_job(job: Job) -> Master:
    host = Host(job, apart_from_master(job) + with_master(job))
    with host.watched():
        while not host.done:
            if not host.work() and job.recording and host.master.result is None:
                raise Stuck
    return host.master


def cores(colonies: int) -> int:
    return 1
