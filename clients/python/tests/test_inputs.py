"""Other libraries' games, and files however they are held."""

import gzip
import io
import subprocess
import sys
from fractions import Fraction
from importlib import metadata
from pathlib import Path

import nashpy
import numpy as np
import pygambit
import pytest
from games import EXAMPLES, SUPREMUM, Solve

from firstmover import Client, InputError, local

ROWS, COLUMNS = np.array([[3, 6, 1], [2, 5, 4]]), np.array([[2, 0, 1], [0, 3, 1]])


def test_in_a_nashpy_game_the_row_player_leads_unless_told(solve: Solve) -> None:
    game = nashpy.Game(ROWS, COLUMNS)
    assert (solve(game).leader, solve(game).value) == (0, Fraction(28, 5))
    assert solve(game, leader=1).value == solve([ROWS, COLUMNS]).value != Fraction(28, 5)
    assert solve(nashpy.Game(ROWS, COLUMNS / 2)).value == Fraction(28, 5)
    assert solve(nashpy.Game(ROWS)).value == Fraction(5, 2)


def test_a_pygambit_game_keeps_its_names_and_fractions(solve: Solve) -> None:
    file = EXAMPLES / "market-entry.nfg"
    result, expected = solve(pygambit.read_nfg(str(file))), solve(file)
    assert (result.value, result.names) == (expected.value, expected.names)
    thirds = np.vectorize(lambda payoff: Fraction(payoff) / 3, otypes=[object])(SUPREMUM)
    tables = getattr(pygambit, "StrategicGame", pygambit.Game)
    assert solve(tables.from_arrays(*thirds)).value == Fraction(5, 2)


def test_a_pygambit_tree_is_solved_in_strategic_form() -> None:
    tree = """EFG 2 R "entry" { "Rival" "Shop" } ""
        p "" 1 1 "" { "out" "in" } 0
        t "" 1 "" { 0, 4 }
        p "" 2 1 "" { "fight" "share" } 0
        t "" 2 "" { -1, -1 }
        t "" 3 "" { 2, 2 }
    """
    result = local.solve(pygambit.read_efg(io.StringIO(tree)), leader="Shop")
    assert (result.value, result.attained) == (Fraction(4), True)


def test_a_file_may_be_open_or_given_as_its_text(solve: Solve, tmp_path: Path) -> None:
    file, packed = EXAMPLES / "targets.csv", tmp_path / "targets.gz"
    packed.write_bytes(gzip.compress(file.read_bytes()))
    with file.open() as text, file.open("rb") as binary, gzip.open(packed) as unpacked:
        held = [text, binary, unpacked, io.StringIO(file.read_text()), file.read_text()]
        for game in [*held, bytearray(file.read_bytes()), "\ufeff" + file.read_text()]:
            assert solve(game, resources=2).value == Fraction(-111, 106)
        with pytest.raises(InputError, match="read to its end"):
            solve(text, resources=2)


def test_a_path_is_not_taken_for_text(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.chdir(tmp_path)
    with pytest.raises(FileNotFoundError):
        local.solve("[draft] targets.csv")
    Path("[draft]").write_text("3 6 1\n2 5 4\n")
    assert local.solve("[draft]").value == local.solve("[[3,6,1],[2,5,4]]").value == 2.5


WITHOUT_EXTRAS = """
import sys
sys.modules.update(dict.fromkeys(["pandas", "polars", "nashpy", "pygambit", "firstmover_native"]))
import firstmover
result = firstmover.solve({"payoffs": [[[3]], [[4]]]})
print(result, result.coverage, len(result._repr_html_()) > 0)
for call in [result.to_frame, lambda: firstmover.local.solve("[[1, 2], [3, 4]]")]:
    try:
        call()
    except ImportError as error:
        print(error)
"""


def test_the_client_is_pure_python_and_needs_none_of_those_libraries() -> None:
    wheel = metadata.distribution("firstmover")
    assert "Tag: py3-none-any" in (wheel.read_text("WHEEL") or "")
    assert [need[:5] for need in wheel.requires or ()] == ["httpx", "numpy"]
    solved, frame, native = subprocess.check_output(
        [sys.executable, "-c", WITHOUT_EXTRAS], text=True
    ).splitlines()
    assert solved.startswith("<Result optimal: value 4; 1 action")
    assert solved.endswith("{'action 0': Fraction(1, 1)} True")
    assert "needs pandas" in frame
    assert "needs the wheel firstmover-native" in native


def test_two_square_arrays_leave_no_doubt_of_the_players_axis(client: Client) -> None:
    result = client.solve([ROWS[:, :2], COLUMNS[:, :2]], leader=0)
    assert "ambiguous_layout" not in str(result.warnings)
