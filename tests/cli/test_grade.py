import csv
import io
import json
from pathlib import Path

import pytest

from tests.cli.running import fadsl, write

EXAMPLE = Path(__file__).parents[2] / "examples/grading"
SPEC = "alphabet a, b\nsubmitted Answer\nassert Answer == /a*b/ worth 2.5\n"


def test_the_example_class():
    ran = fadsl("grade", EXAMPLE / "spec.auto", EXAMPLE, "--format", "json", "--jobs", 2)
    grades = [
        (Path(each["path"]).stem, each["score"], each["max_score"], each["review"]) for each in ran.files
    ]
    assert grades == [("ada", 5, 5, False), ("ben", 2, 5, False), ("cleo", 4, 5, False), ("dev", 0, 5, True)]
    assert ran.files[1]["assertions"][0]["witness"] == {"word": list("abba"), "in": "left"}
    assert (ran.code, ran.err) == (0, "")


def test_text_on_a_terminal_and_a_missing_file(monkeypatch):
    monkeypatch.setenv("NO_COLOR", "1")
    paths = write("spec.auto", SPEC), write("x.auto", "regex Answer = b"), "none.auto"
    ran = fadsl("grade", *paths, "--jobs", 1, terminal=True)
    assert (
        'x.auto: 0/2.5\n  refuted 0/2.5  Answer == …: Answer rejects "ab", but should accept it\n' in ran.out
    )
    assert (ran.code, "2/2" in ran.err, "none.auto" in ran.err) == (2, True, True)


def test_csv_cells_stay_text():
    names = ["=1+1.auto", "+1.auto", "-1.auto", "@x.auto", " =1.auto", "x;=1.auto"]
    for name in names:
        write(name, "regex Answer = a*b")
    out = fadsl("grade", write("spec.auto", SPEC), ".", "--format", "csv", "--jobs", 1).out
    rows = list(csv.DictReader(io.StringIO(out)))
    assert {row["path"] for row in rows} == {*(f"'{name}" for name in names[:-1]), "x;'=1.auto"}
    assert {(row["score"], row["line 3"], row["review"]) for row in rows} == {("2.5", "proved", "no")}


def test_gradescope_holds_one_submission():
    arguments = "grade", write("spec.auto", SPEC), "--format", "gradescope"
    write("upload/x.auto", "regex Answer = a*b")
    results = json.loads(fadsl(*arguments, "upload").out)
    assert results["score"] == 2.5
    assert [(test["max_score"], test["status"]) for test in results["tests"]] == [(2.5, "passed")]
    write("upload/y.auto", "")
    results = json.loads(fadsl(*arguments, "upload").out)
    assert (results["score"], "exactly one" in results["output"]) == (0, True)
    assert fadsl(*arguments, "upload/x.auto", "upload/y.auto").code == 2


@pytest.mark.parametrize(
    ("spec", "cause"),
    [
        (SPEC + "assert Answer == Missing", "undefined-name"),
        (SPEC + "assert /a/ is empty", "assertion-refuted"),
        ("assert /a/ is finite", "submitted Answer"),
        ("submitted Answer", "no assertion"),
    ],
)
def test_a_broken_specification_stops_the_run(spec, cause):
    ran = fadsl("grade", write("spec.auto", spec), write("x.auto", ""))
    assert (ran.code, ran.out) == (2, "")
    assert cause in ran.err
