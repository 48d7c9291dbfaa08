"""`make fuzz` feeds damaged input to each reader, for a bounded time and under a memory cap.

Only a result, or our own error on one line, may come out.
"""

import datetime as dt
import io
import itertools
import json
import re
import resource
import sys
import time
import zipfile
from random import Random

import openpyxl

from components.view import View
from simulator import (
    PRESETS,
    Game,
    InputError,
    ScenarioSet,
    debrief,
    estimate_r,
    forecast,
    simulate,
    situation,
    to_token,
)
from simulator.cases import CaseFile, NeedsAnswerError, ReadOptions
from simulator.play.room import read_room
from simulator.scenario.links import pack
from simulator.wording.play.briefing import briefing
from simulator.wording.play.debrief import verdict
from simulator.wording.play.lessons import lessons

MAX_MEMORY = 2 * 2**30
SLOWEST_SECONDS = 10

TRICKS = [
    *[
        "-1",
        "0",
        "1e308",
        "1e-320",
        "NaN",
        "Infinity",
        "null",
        "true",
        "[]",
        "{}",
        '""',
        "1095",
        "2000000000",
        "0.999999",
        "\\ud800",
    ],
    *[
        "0001-01-01",
        "9999-12-31",
        "31/2/2020",
        "2020-W53",
        "Total",
        "#N/A",
        "1,5",
        "-0",
        "٣",
        "XFD1048576",
        "<!DOCTYPE",
    ],
    *("9" * 30, "[" * 3000, "\0", "\r", '"', ";", "\t", "\ufeff", "\n\n", " "),
]
TABLES = [
    "Report date,Overseas travel,Arrival "
    "date\n14/3/2020,Yes,10/3/2020\n15/3/2020,No,\n19/3/2020,No,",
    "Cases\n\ndate;local;imported\n"
    + "".join(f"2020-03-{day:02};{3 * day};1\n" for day in range(1, 20)),
    "Province/State,Country/Region,Lat,Long,1/22/20,1/23/20,1/24/20\n,Peru,1,2,1,5,4\nA,Chad,1,2,0,2,9",
    "location,date,total_cases,new_deaths,population\nPeru,2020-03-01,5,0,900\nPeru,2020-03-02,9,1,900",
    "Week ending\tNew cases\n7 Mar 2020\t14\n14 Mar 2020\t70\n21 Mar 2020\t35\nTotal\t119",
    "päivä,age,kind,uudet,cases_other\n"
    + "".join(
        f"{day} Mar,{age},{day % 2},{day},3\n" for day in range(1, 8) for age in ("0-9", "All")
    ),
    "year,month,day,source,North,Total\n2020,3,1,local,4,9\n2020,3,2,overseas,1,2\n2020,3,2,Total,1,2",
    "year,week,region,cases,incomplete\n"
    + "".join(f"2025,{n},{place},{n},{n > 52}\n" for n in range(48, 54) for place in "AB"),
    "region,2025-W01,2025-W02,2025-W03\nA,4,9,2\nB,1,0,3",
    "month,cases\n2025-01,40\n2025-02,9\nMar 2025,12\n2025,61",
    "start,end,cases\n2025-01-05,2025-01-11,4\n2025-01-12,2025-01-18,9\n2025-01-19,2025-02-28,30",
    "period,total cases\n2026-02-02/2026-02-08,5\n2026-02-09/2026-02-15,8",
]
DOCUMENTS = [each.scenario.replace(runs=2).to_json().encode() for each in PRESETS.values()]


def damaged(content, rng):
    """Mostly whole words swapped for awkward ones, so that the input gets past the first check."""
    for _ in range(rng.choice([1, 1, 1, 2, 3, 8])):
        words = list(re.finditer(rb"[\w./:-]+(?<!:)", content))
        start, stop = rng.choice(words).span() if words else (0, 0)
        if rng.random() < 0.2:
            start = rng.randint(0, len(content))
            stop = start + rng.choice([0, 1, 1, 20, 5000])
        swaps = [
            rng.choice(TRICKS).encode(),
            rng.randbytes(1),
            rng.choice(words)[0] if words else b"",
        ]
        content = content[:start] + rng.choices(swaps, [5, 1, 3])[0] + content[stop:]
    return content


def workbook(table):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for line in table.splitlines():
        book.active.append(re.split("[,;\t]", line))
    book.active.append([dt.date(2020, 3, 25), 7])
    book.save(saved)
    return saved.getvalue()


def damaged_inside(book, rng):
    saved = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(book)) as source, zipfile.ZipFile(saved, "w") as target:
        victim = rng.choice(
            [name for name in source.namelist() if re.search("sheet|orkbook|tyles|trings", name)]
        )
        for name in source.namelist():
            target.writestr(
                name, damaged(source.read(name), rng) if name == victim else source.read(name)
            )
    return saved.getvalue()


WORKBOOKS = [workbook(table) for table in TABLES]


def link(rng):
    document = damaged(rng.choice(DOCUMENTS), rng).decode(errors="replace")
    whole = f"?s={to_token(PRESETS['nz-2020'].scenario)}&log=1&chart=deaths".encode()
    queries = [
        f"?s={pack(document)}",
        f"?c={pack(f'[{document}]')}",
        damaged(whole, rng).decode(errors="replace"),
    ]
    view = View.from_query(rng.choice(queries))
    assert View.from_query(view.to_query()).scenario == view.scenario


def scenario_file(rng):
    """Whatever is accepted must also simulate."""
    scenario = ScenarioSet.from_json(damaged(rng.choice(DOCUMENTS), rng)).scenario
    json.dumps(
        simulate(scenario.replace(runs=1, days=min(scenario.days, 40))).to_dict(), allow_nan=False
    )


def case_file(rng):
    if rng.random() < 0.7:
        content = damaged(rng.choice(TABLES).encode(rng.choice(["utf-8"] * 5 + ["utf-16"])), rng)
    else:
        content = rng.choice([damaged, damaged_inside, damaged_inside])(rng.choice(WORKBOOKS), rng)
    file, answers = CaseFile(content, "confirmed.csv", 250 * 2**20), {}
    if rng.random() < 0.5:
        preview = file.preview()
        for option in rng.sample([n for n in ReadOptions.model_fields if "column" in n], 2):
            answers[option] = rng.choices([*preview.columns, "none"], k=rng.choice([0, 1, 1, 2, 3]))
        cell = rng.choice([*rng.choice([*preview.rows, []]), "*"])
        where = f"{rng.choice(preview.columns)}={cell}"
        answers |= rng.choice([{}, {}, {"location": cell}, {"where": where}])
    for _ in ReadOptions.model_fields:
        try:
            cases = file.read(ReadOptions.parse(answers)).cases
        except NeedsAnswerError as error:
            answers |= {
                each.option: each.chosen or rng.choice(each.choices) for each in error.questions
            }
        else:
            estimate_r(cases, rng.choice(["growth", "renewal", "smooth"]))
            simulate(forecast(cases).scenario.replace(runs=2, days=5))
            return


def game_link(rng):
    """Whatever is accepted must also play out, alone and in a room."""
    own = {"story": "own", "scenario": rng.choice(list(PRESETS.values())).scenario}
    game = Game.parse(rng.choice([{}, {"story": "unknown"}, own]) | {"levels": [4, 4, 2]})
    token = pack(damaged(game.to_json().encode(), rng).decode(errors="replace"))
    read_room(damaged(f"Table 1, /play?g={token}\n".encode() * 2, rng).decode(errors="replace"))
    game = Game.from_token(token)
    briefing(game.outbreak.scenario, situation(game))
    found = debrief(game)
    assert verdict(found)
    assert lessons(found)


READERS = [game_link, link, scenario_file, case_file]


def attempt(reader, seed):
    """Whether the input was accepted. Any fault is raised, with the seed that repeats it."""
    try:
        reader(Random(seed))
    except InputError as error:
        if len(str(error).splitlines()) != 1:
            raise AssertionError(f"{reader.__name__}, seed {seed}: not one line") from error
        return False
    except BaseException as error:
        error.add_note(f"{reader.__name__}, seed {seed}")
        raise
    return True


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_DATA, (MAX_MEMORY, MAX_MEMORY))
    for reader in READERS:
        deadline, accepted = time.monotonic() + float(sys.argv[1]), 0
        for seed in itertools.count():
            if (started := time.monotonic()) > deadline:
                break
            accepted += attempt(reader, seed)
            assert time.monotonic() - started < SLOWEST_SECONDS, (reader.__name__, seed)
        print(f"{reader.__name__}: {seed:,} inputs, {accepted:,} accepted, the rest refused")
