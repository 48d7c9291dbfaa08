"""The record of how a file was read: what was done, and what the user may choose."""

import shlex
from collections.abc import Sequence

from simulator.cases.options import FileQuestion, flag
from simulator.errors import InputError

_MAX_NAMED = 6


class NeedsAnswerError(InputError):
    """Reading cannot go on until the user answers the question whose `chosen` is None."""

    def __init__(
        self, cause: str, remedy: str = "", questions: Sequence[FileQuestion] = ()
    ) -> None:
        super().__init__(f"{cause}; {remedy}" if remedy else cause)
        self.cause, self.questions = cause, tuple(questions)


class ReadingLog:
    """The notes and questions collected while a file is read."""

    def __init__(self, notes: Sequence[str] = ()) -> None:
        self.notes = list(notes)
        self.questions: list[FileQuestion] = []

    def note(self, sentence: str) -> None:
        self.notes.append(sentence)

    def offer(self, question: FileQuestion, chosen: str) -> None:
        """Record the answer that was used, so that the user can give another."""
        self.questions.append(question._replace(chosen=chosen))

    def unanswered(self, question: FileQuestion, cause: str) -> NeedsAnswerError:
        """The error to raise for an open question, with the flags that would answer it."""
        option = flag(question.option)
        remedy = f"choose one with {option}"
        if question.option == "year":
            remedy = f"give that of the first date with {option} YYYY"
        elif question.option != "location":
            named = [f"{option} {shlex.quote(each)}" for each in question.choices[:_MAX_NAMED]]
            for at, sample in enumerate(question.samples[:_MAX_NAMED]):
                named[at] += f" ({sample})" if sample else ""
            remedy = "say which with " + " or ".join(named)
            if len(question.choices) > _MAX_NAMED:
                remedy += ", or another"
        return NeedsAnswerError(cause, remedy, [*self.questions, question])
