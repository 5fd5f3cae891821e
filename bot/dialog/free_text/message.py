"""A message with the answers given to doubts about it, and what its gist says of where it belongs."""

from dataclasses import dataclass
from functools import cached_property

from bot.questions.agreement import GIST, SURE
from bot.questions.gist import OTHER, QUERY, REMARK, SOLVE, chance_of_a_change, chances
from bot.questions.request import Told
from bot.questions.sentence import Sentence, read_sentence
from bot.questions.understanding import LONGEST_QUESTION

_MOSTLY = 0.6  # enough for a query, whose answer names the figure that it gives
_HALF, _HARDLY = 0.5, 0.02


@dataclass(frozen=True)
class Message:
    text: str
    told: Told

    @cached_property
    def sentence(self) -> Sentence:
        return read_sentence(self.text[:LONGEST_QUESTION])

    @property
    def is_a_change(self) -> bool:
        return GIST in self.told or chance_of_a_change(chances(self.sentence)) > SURE

    @property
    def may_be_a_change(self) -> bool:
        return chance_of_a_change(chances(self.sentence)) > _HALF

    @property
    def is_a_query(self) -> bool:
        return GIST not in self.told and chances(self.sentence)[QUERY] > _MOSTLY

    @property
    def is_inverse(self) -> bool:
        return chances(self.sentence)[SOLVE] > SURE

    @property
    def is_general(self) -> bool:
        return chances(self.sentence)[OTHER] > SURE and "size" not in self.sentence.meanings()

    @property
    def is_no_remark(self) -> bool:
        """Though it tells of the past or of someone else."""
        return (self.is_a_change or self.is_a_query) and chances(self.sentence)[REMARK] < _HARDLY
