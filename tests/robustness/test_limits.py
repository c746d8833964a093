"""Hopeless input ends with a diagnostic that says so. The budgets are small, and nothing is timed."""

import pytest

from benchmarks.limits import LIMIT_CASES, lines
from fadsl import limits
from fadsl.checks.checker import Checker
from fadsl.semantics.document import read_document
from fadsl.semantics.outcome import Verdict
from fadsl.theory.budget import Budget, OutOfBudget
from fadsl.wording import nearest
from tests.checking import shown
from tests.cli.running import fadsl, write
from tests.robustness.asking import FewSteps

HUGE = "regex R = (a|b)*a(a|b)^{39}\n"
DEEP = "(" * 500 + "{}" + ")" * 500
CASES = [
    *LIMIT_CASES.values(),
    *(text.replace("@", DEEP.format("n")) for text in ("let L = { a^@ }", "dfa A { start @ }", "show @")),
    *(f"{HUGE}show {each}" for each in ("brzozowski(R)", "words(R, 1000000000)", "buchi(~(R^ω))")),
    *(f"{HUGE}assert {each}" for each in ("~R is finite", "~R == ~R ~R up to 1000000000")),
    f"{HUGE}show count_words(R, 1000000000)",
    'pda P { start p; accept p; p -a, eps / A-> p }\nshow run(P, "a"^3000)',
]


@pytest.mark.parametrize("text", CASES, ids=range(len(CASES)))
def test_a_hopeless_file_is_given_up_on(text, tmp_path):
    report = Checker(FewSteps()).check(read_document(text, write(tmp_path / "case.auto", text)))
    codes = {each.code for each in report.diagnostics} - {"implicit-alphabet"}
    assert codes in ({"limit-exceeded"}, {"import-failed"}, {"assertion-unknown"})
    assert all(outcome.verdict is Verdict.UNKNOWN for _, outcome in report.assertions)


def test_a_chain_of_definitions_shares_one_budget_and_its_neighbours_do_not():
    def errors(text):
        return [each.code for each in Checker(FewSteps()).check(read_document(text, None)).diagnostics]

    first = "let D0 = nfa(/a^{500}/)\n"
    assert errors(first + lines(lambda n: f'let D{n + 1} = nfa(D0 "a")', 40)) == []
    assert errors(first + lines(lambda n: f'let D{n + 1} = nfa(D{n} "a")', 40)) == ["limit-exceeded"]


def test_what_follows_a_search_has_its_own_steps_and_the_same_kind_of_budget():
    class Watched(Budget):
        pass

    whole = Watched(60, 10)
    with pytest.raises(OutOfBudget):
        whole.spend(11)
    fresh = whole.part().afresh(5)
    fresh.spend(5)
    assert (type(fresh), fresh.left, whole.left) == (Watched, 0, -1)


@pytest.mark.parametrize("command", [("show",), ("export", "--to", "jff")])
def test_a_result_too_large_to_read_back_is_not_written(command, tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE_BYTES", 2000)
    path = write(tmp_path / "a.auto", "regex R = (a|b)*a(a|b)^6")
    assert fadsl(*command, path, "nfa(R)").code == 0
    ran = fadsl(*command, path, "determinize(R)")
    assert (ran.code, ran.out) == (1, "")
    assert "limit-exceeded" in ran.err


@pytest.mark.parametrize("seconds", ["1e-300", "0.01", "1e300"])
def test_any_time_limit_gives_a_verdict(seconds, tmp_path):
    path = write(tmp_path / "a.auto", "assert { a^n b^n } is not regular\nassert /a*/ != /(aa)*/")
    [entry] = fadsl("check", "--format", "json", "--timeout", seconds, path).files
    assert {each["verdict"] for each in entry["assertions"]} <= {"proved", "bounded", "unknown"}
    assert {each["code"] for each in entry["diagnostics"]} <= {"assertion-bounded", "assertion-unknown"}


@pytest.mark.parametrize("slip", ["Lockd", "Lokced", "Lockeed", "Lacked", "locked"])
def test_a_slip_is_found_among_thousands_of_names(slip):
    assert nearest(slip, {"Locked", *(f"q{n}" for n in range(5000))}) == "Locked"


def test_a_written_proof_names_an_unnamed_language():
    text = shown("show steps { a^n b^n } is not regular by prefixes a^n")
    assert "Let L = { a^n b^n }." in text
    assert "a DFA accepts L." in text
