"""What the upload answered, as the browser passes it on to callbacks."""

from typing import Any, Self

from pydantic import BaseModel, ValidationError

from simulator import InputError


class _FromTheBrowser(BaseModel):
    @classmethod
    def parse(cls, given: object) -> Self:
        """Validate data from the browser. Only our scripts write it, so errors name no field."""
        try:
            return cls.model_validate(given)
        except ValidationError:
            raise InputError("the reading of the file is malformed; choose it again") from None


class UploadQuestion(BaseModel):
    """A question about how to read the uploaded file, with its possible answers."""

    option: str
    text: str
    choices: list[str]
    chosen: str | None = None
    samples: list[str] = []


class UploadReading(_FromTheBrowser):
    """The upload route's reply: the file's counts, or the error or questions that prevent them."""

    name: str
    error: str | None = None
    cause: str = ""
    questions: list[UploadQuestion] = []
    cases: dict[str, Any] | None = None
    notes: list[str] = []
    review: dict[str, tuple[float, float]] = {}


class Source(_FromTheBrowser):
    """Where the counts in hand came from. The built-in ones have no name."""

    name: str
    review: dict[str, tuple[float, float]] = {}
    notes: list[str] | None = None
