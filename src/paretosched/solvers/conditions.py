"""Conditions that families share. Each returns why an instance fails it, or None; chain them with `or`."""

from collections.abc import Collection

from paretosched.model.instance import Instance


def machines(instance: Instance, count: int) -> str | None:
    if instance.machines == count:
        return None
    return f"it needs {count} machine{'' if count == 1 else 's'}, not {instance.machines}"


def at_most(count: int, limit: int, things: str) -> str | None:
    return None if count <= limit else f"it takes up to {limit:,} {things}, not {count:,}"


def objectives_among(instance: Instance, kinds: Collection[str]) -> str | None:
    other = next((kind for kind in instance.kinds if kind not in kinds), None)
    return None if other is None else f"it minimises {' or '.join(kinds)}, not {other}"


def no_agents(instance: Instance) -> str | None:
    if all(mask is None for mask in instance.members):
        return None
    return "it needs objectives that count all jobs, not one agent's"


def no_releases(instance: Instance) -> str | None:
    return "it needs all release times to be 0" if instance.r.any() else None


def no_deadline(instance: Instance) -> str | None:
    return None if instance.deadline is None else "it allows no deadline"


def no_windows(instance: Instance) -> str | None:
    if len(instance.downtime):
        return "it allows no downtime"
    return "it allows no operator breaks" if len(instance.breaks) else None
