import os

import pytest

from fadsl.semantics.document import read_document
from tests.checking import faults_in, report_of


@pytest.fixture
def files(tmp_path):
    def write(main, **others):
        for name, text in others.items():
            (tmp_path / f"{name}.auto").write_text(text, encoding="utf-8")
        (tmp_path / "main.auto").write_text(main, encoding="utf-8")
        return main, tmp_path / "main.auto"

    return write


def test_definitions_come_through_a_diamond_once_and_assertions_stay_behind(files):
    main = 'import "left.auto"\nimport "right.auto"\nassert Left | Right | Base == {a, aa, aaa}'
    left, right = 'import "base.auto"\nlet Left = Base^2', 'import "base.auto"\nlet Right = Base^3'
    assert (
        faults_in(*files(main, left=left, right=right, base='let Base = "a"\nassert Base is empty\nassert X'))
        == []
    )


def test_a_missing_file_is_the_only_error(files):
    assert faults_in(*files('import "gone.auto" // => import-failed\nassert A is empty // => unknown')) == []


def test_a_cycle_names_its_files(files):
    (error,) = report_of(*files('import "other.auto"', other='import "main.auto"')).diagnostics
    assert error.code == "import-failed"
    assert "main.auto -> other.auto -> main.auto" in error.message


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_pipe_is_refused_without_waiting(files, tmp_path):
    os.mkfifo(tmp_path / "pipe.auto")
    assert faults_in(*files('import "pipe.auto" // => import-failed')) == []


def test_a_broken_file_is_reported_and_its_other_definitions_work(files):
    main = 'import "other.auto" // => import-failed\nassert Good == "a"\nassert Bad is empty // => unknown'
    assert faults_in(*files(main, other='let Good = "a"\nlet Bad = (')) == []


def test_a_name_that_is_imported_and_defined_has_no_value(files):
    main = 'import "other.auto"\nlet A = "b" // => duplicate-name\nassert A == "a" // => unknown'
    assert faults_in(*files(main, other='let A = "a"')) == []


def test_a_failure_inside_an_imported_definition_shows_where_it_is_used(files):
    other = "grammar G { S -> aSb | ε }\nlet M = minimize(G)"
    assert faults_in(*files('import "other.auto"\nassert M is empty // => type-mismatch', other=other)) == []


def test_a_run_links_into_the_imported_file(files, tmp_path):
    other = "nfa A { start p; accept p; p -a-> p }"
    (error,) = report_of(*files('import "other.auto"\nassert A rejects "a"', other=other)).diagnostics
    (label,) = error.labels
    assert (label.path, other[slice(*label.span)]) == (str((tmp_path / "other.auto").resolve()), "p -a-> p")


def test_unsaved_text_wins_over_the_disk(files, tmp_path):
    text, path = files('import "other.auto"', other='let Old = "a"')
    document = read_document(text, path, buffers={(tmp_path / "other.auto").resolve(): 'let New = "a"'})
    assert list(document.scope) == ["New"]


def test_hoa_files_are_read_over_all_their_propositions(files, tmp_path):
    for name in "pq":
        header = f'HOA: v1\nStates: 1\nStart: 0\nAP: 1 "{name}"\nAcceptance: 0 t'
        (tmp_path / f"{name}.hoa").write_text(f"{header}\n--BODY--\nState: 0\n[0] 0\n--END--\n")
    main = 'import "p.hoa" as P\nimport "q.hoa" as Q\nassert P & Q == "p&q"^ω\nassert P accepts "p&!q"^ω'
    assert faults_in(*files(main)) == []


def test_a_chain_of_imports_names_only_the_error_at_its_end(files):
    chain = {"one": 'import "two.auto"', "two": 'import "three.auto"', "three": "let L = Missing"}
    (error,) = report_of(*files('import "one.auto"', **chain)).diagnostics
    assert error.message == "one.auto has 1 error: in three.auto, Missing is not defined"
