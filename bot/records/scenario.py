"""Levers as they are kept."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

from analytics.whatif.levers import LEVERS


class LeverCall(NamedTuple):
    """A lever with the options given to it."""

    lever: str
    options: Mapping[str, Any]

    @classmethod
    def of(cls, lever: str, options: Mapping[str, Any]) -> "LeverCall":
        """With the options as they will be after storing, so that the first result equals any later one."""
        return cls(lever, LEVERS[lever].load(LEVERS[lever].dump(options)))


@dataclass(frozen=True)
class Scenario:
    name: str = ""
    steps: tuple[LeverCall, ...] = ()


def load_call(lever: str, options: Mapping[str, Any]) -> LeverCall:
    return LeverCall(lever, LEVERS[lever].load(options))


def dump_scenario(scenario: Scenario) -> dict[str, Any]:
    steps = [[step.lever, LEVERS[step.lever].dump(step.options)] for step in scenario.steps]
    return {"name": scenario.name, "steps": steps}


def load_scenario(data: Mapping[str, Any]) -> Scenario:
    return Scenario(data["name"], tuple(load_call(lever, options) for lever, options in data["steps"]))
