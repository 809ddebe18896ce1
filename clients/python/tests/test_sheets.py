import pytest
from games import EXAMPLES, endless

from firstmover import Client, InputError


def test_a_mapping_settles_unclear_headings_and_the_coverage_comes_as_csv(client: Client) -> None:
    sheet = b'Ort,"Wert, netto"\ngate,3\nyard,1\n'
    with pytest.raises(InputError, match="columns"):
        client.submit(sheet, resources=1)
    job = client.submit(sheet, resources=1, columns={"Wert, netto": "value"})
    assert job.coverage_csv() == '"target","coverage"\n"gate",0.75\n"yard",0.25\n'


def test_the_sheet_of_a_workbook_is_chosen_by_name(client: Client) -> None:
    with pytest.raises(InputError, match='no sheet "plan"'):
        client.submit(EXAMPLES / "template.xlsx", sheet="plan")
    book = EXAMPLES / "template.xlsx"
    assert client.solve(book, sheet="targets").value == client.solve(book).value is not None


def test_the_readers_warnings_come_with_the_job_and_with_its_result(client: Client) -> None:
    job = client.submit(b"site,value,visitors\ngate,3,90\nyard,1,40\n", resources=1)
    reading, result = job.reading(), job.result()
    assert "ignored_columns" in [warning.code for warning in reading.warnings]
    assert result.warnings[: len(reading.warnings)] == reading.warnings
    assert result.description == reading.description
    assert str(reading).startswith("Read 2 targets")
    assert 'Warning: these columns were ignored: "visitors"' in str(reading)


def test_what_was_read_is_known_before_the_job_ends(client: Client) -> None:
    job = client.submit(endless())
    assert job.reading().description[0].startswith("Read 3 players")
    assert not job.state().ended
    job.delete()
