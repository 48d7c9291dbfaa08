"""The error that bad input raises, whichever way it came in."""

from collections.abc import Mapping


class InputError(ValueError):
    """Input that cannot be used. The message is one line, written for the person who gave it."""

    def __init__(self, message: str, fields: Mapping[str, str] | None = None) -> None:
        super().__init__(message)
        self.fields = dict(fields or {})
        """What is wrong with each field, by dotted path, where the fault lies in fields."""

    def __reduce__(self) -> tuple[object, ...]:
        """Pickle without calling `__init__`.

        Subclasses have their own arguments, and must still pass between processes.
        """
        return type(self).__new__, (type(self), *self.args), vars(self)

    @classmethod
    def in_fields(cls, fields: Mapping[str, str]) -> "InputError":
        return cls("; ".join(f"{path} {fault}" for path, fault in fields.items()), fields)


class TooLargeError(InputError):
    """Input that is larger than its limit in bytes."""

    def __init__(self, what: str, max_bytes: int) -> None:
        size = f"{max_bytes >> 20} MB" if max_bytes >> 20 else f"{max_bytes >> 10} KB"
        super().__init__(f"the {what} is larger than the limit of {size}")
