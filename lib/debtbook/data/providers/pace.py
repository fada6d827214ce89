"""Keeping to the providers' rate limits, across runs and processes."""

import json
import math
import time

from debtbook.data import network
from debtbook.data.cache import locked, write_whole
from debtbook.data.providers.services import Service
from debtbook.paths import cache_root

HOUR = 3600.0
SECONDS_BETWEEN = 0.5


def take_turn(service: Service) -> None:
    """Wait until a request to the provider is polite, and count it against the hourly limit."""
    log = cache_root() / "requests" / f"{service.name}.json"
    with locked(f"requests-{service.name}"):
        now = time.time()
        try:
            times = [t for t in json.loads(log.read_bytes()) if now - HOUR < t <= now]
        except (OSError, ValueError, TypeError):
            times = []
        if service.per_hour and len(times) >= service.per_hour:
            raise network.NotAvailable(
                f"The rate limit of {service.title}, {service.per_hour} downloads an hour, is used "
                f"up. Try again in {math.ceil((times[0] + HOUR - now) / 60)} minutes."
            )
        if times and now - times[-1] < SECONDS_BETWEEN:
            network.pause(SECONDS_BETWEEN - (now - times[-1]))
        write_whole(log, json.dumps([*times, time.time()]).encode())
