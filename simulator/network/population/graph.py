"""People and the groups that they belong to: a bipartite network, stored as compressed arrays."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum, IntFlag

import numpy as np
from numpy.typing import NDArray


class Context(IntEnum):
    """The kind of place in which a group meets."""

    DWELLING = 0
    SCHOOL = 1
    WORKPLACE = 2
    COMMUNITY = 3


class Contact(IntFlag):
    """The kinds of contact in a group.

    A small group is both close and casual. A large group is casual, with close groups inside it.
    """

    CLOSE = 1
    CASUAL = 2


@dataclass(frozen=True, eq=False)
class Population:
    """People and their groups, as compressed sparse arrays in both directions.

    Person p's groups are `groups[group_starts[p]:group_starts[p + 1]]`. A group's members are found
    likewise, from `members` and `member_starts`.
    """

    age: NDArray[np.uint8]
    region: NDArray[np.uint8]
    group_starts: NDArray[np.int32]
    groups: NDArray[np.int32]
    context: NDArray[np.uint8]
    contact: NDArray[np.uint8]
    member_starts: NDArray[np.int32]
    members: NDArray[np.int32]

    @property
    def people(self) -> int:
        return len(self.age)

    @classmethod
    def of_groups(
        cls,
        age: NDArray[np.uint8],
        region: NDArray[np.uint8],
        context: NDArray[np.uint8],
        contact: NDArray[np.uint8],
        sizes: Sequence[int] | NDArray[np.integer],
        members: NDArray[np.int32],
    ) -> "Population":
        """Build a population from each group's kind and size, and all their members end to end."""
        member_starts = _starts(sizes)
        group_starts = _starts(np.bincount(members, minlength=len(age)))
        # Sorting person and group as one number is several times faster than a stable argsort.
        links = members.astype(np.int64)
        links <<= 32
        links |= np.repeat(np.arange(len(sizes), dtype=np.int32), sizes)
        links.sort()
        groups = links.astype(np.int32)
        return cls(age, region, group_starts, groups, context, contact, member_starts, members)


def _starts(sizes: Sequence[int] | NDArray[np.integer]) -> NDArray[np.int32]:
    starts = np.zeros(len(sizes) + 1, np.int32)
    starts[1:] = np.cumsum(sizes, dtype=np.int32)
    return starts
