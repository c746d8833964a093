import pytest

from fadsl import limits
from fadsl.checks.checker import Checker
from fadsl.cli.console import Console
from fadsl.cli.grade import grade_lines
from fadsl.grading.grader import Grader, Specification
from fadsl.grading.sheets import as_csv, as_gradescope, as_json
from fadsl.semantics.evaluation import Settings
from tests.cli.running import stream, write

SPEC = "alphabet a, b\nsubmitted Answer\nregex Solution = (a|b)*abb\nassert Answer == Solution worth 3\n"
RIGHT = "regex Answer = (a|b)*abb\n"
SECRETIVE = """alphabet a, b
submitted Answer
dfa SecretMachine {
  start secret0; accept secret1
  secret0 -a-> secret0 -b-> secret1 -a-> secret0; secret1 -b-> secret1
  invariant secret1: /(a|b)*b/
}
grammar SecretGrammar { Secret -> a Secret b | ε }
regex SecretRegex = (b|a)*(ab|bb)
let SecretMix = Answer & SecretRegex
assert Answer == SecretMachine // secret
assert SecretRegex <= Answer
assert Answer > /(b|a)*(ab|bb)/
assert Answer != SecretMachine
assert Answer == SecretGrammar
assert Answer & /(b|a)*(ab|bb)/ is empty
assert SecretMix is finite
assert Answer \\ SecretMachine == SecretMix
assert shuffle(Answer, SecretRegex) rejects "ab"
assert minimize(Answer & SecretGrammar) is minimal
assert states(Answer) < states(SecretMachine)
assert SecretMachine is infinite
show SecretMachine
"""


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def grader_for(spec, timeout=1):
    return Grader(Specification(spec, None, {}, Settings(timeout, 4)))


def grade(submission, spec=SPEC, name="x.auto"):
    return grader_for(spec)(str(write(name, submission)))


def codes(graded):
    return [each.code for each in graded.diagnostics if each.severity == "error"]


def hoa(propositions, label):
    names = " ".join(f'"{name}"' for name in propositions)
    header = f"HOA: v1\nStart: 0\nAP: {len(propositions)} {names}\nAcceptance: 1 Inf(0)"
    return f"{header}\n--BODY--\nState: 0 {{0}}\n[{label}] 0\n--END--\n"


@pytest.mark.parametrize(
    ("submission", "score", "errors"),
    [
        (RIGHT, 3, []),
        (RIGHT + "assert Answer is empty\nshow minimize(/(a|b)*a(a|b)^40/)", 3, []),
        (RIGHT + "let Unrelated = (", 3, ["syntax"]),
        ("regex Solution = a\nlet Answer = Solution", 0, []),
        ("let Answer = Solution", 0, ["undefined-name"]),
        ("submitted Answer", 0, ["undefined-name"]),
        ('import "right.auto"', 0, ["undefined-name", "import-failed"]),
        (RIGHT + RIGHT, 0, ["duplicate-name"]),
        ("", 0, ["undefined-name"]),
        (bytes(range(256)), 0, ["unreadable-file"]),
        pytest.param(RIGHT + " " * limits.MAX_SUBMISSION_BYTES, 0, ["unreadable-file"], id="huge"),
        ("let Answer = 3", 0, []),
        ("regex Answer = a^ω", 0, []),
    ],
)
def test_scores(submission, score, errors):
    write("right.auto", RIGHT)
    graded = grade(submission)
    assert (graded.score, graded.max_score, codes(graded)) == (score, 3, errors)


@pytest.mark.parametrize("alphabet", ["", "alphabet a, b\n"])
@pytest.mark.parametrize("claim", ["== /(a|b)*abb/", 'rejects "abb" "abb"'])
def test_a_symbol_cannot_change_how_the_specification_is_read(alphabet, claim):
    spec = f"{alphabet}submitted Answer\nassert Answer {claim}"
    graded = grade("alphabet a, b, abb\nregex Answer = (a|b)* abb", spec)
    assert (graded.score, codes(graded)) == (0, ["unknown-symbol"])


def test_long_symbols_of_the_exercise_are_no_intrusion():
    answer = "alphabet coin, push\nregex Answer = (coin push)*"
    assert grade(answer, 'submitted Answer\nassert Answer accepts "coin push"').score == 1
    assert grade(answer, "alphabet coin, push\nsubmitted Answer\nassert Answer == /(coin push)*/").score == 1


def test_a_link_is_not_followed(tmp_path):
    (tmp_path / "link.auto").symlink_to(write("right.auto", RIGHT))
    assert codes(grader_for(SPEC)("link.auto")) == ["unreadable-file"]


def test_one_submission_leaves_nothing_for_the_next():
    grader = grader_for(SPEC)
    texts = [f"regex Own = {regex}\nlet Answer = Own" for regex in ("(a|b)*abb", "a", "(a|b)*abb")]
    assert [grader(str(write("x.auto", text))).score for text in texts] == [3, 0, 3]


def test_each_name_earns_its_own_points():
    spec = "submitted A, B\nassert A == /a/ worth 0.1\nassert A is finite worth 0.2\nassert B == /b/"
    graded = grade("regex A = a", spec)
    assert (graded.score, graded.max_score, graded.needs_review) == (0.3, 1.3, True)
    assert codes(grade("<structure/>", spec, "x.jff")) == ["import-failed"]


def test_bounded_earns_its_points_and_unknown_none():
    spec = "submitted Answer\nassert Answer == { w w | w in {a,b}* }"
    bounded = grade("let Answer = { u v | u in {a,b}*, v in {a,b}*, u == v }", spec)
    assert (bounded.score, bounded.marks[0].result.verdict, bounded.needs_review) == (1, "bounded", False)
    endless = grader_for(SPEC, 0.05)(str(write("x.auto", "let Answer = minimize(/(a|b)*a(a|b)^40/)")))
    assert (endless.score, endless.needs_review) == (0, True)


def test_hoa_is_read_over_the_propositions_of_the_specification():
    write("always-p.hoa", hoa("pq", "0"))
    spec = 'import "always-p.hoa" as Solution\nsubmitted Answer\nassert Answer == Solution'
    assert grade(hoa("p", "0"), spec, "x.hoa").score == 1
    assert "^ω" in grade(hoa("q", "0"), spec, "x.hoa").marks[0].result.message
    assert codes(grade(hoa("pr", "0"), spec, "x.hoa")) == ["import-failed"]


@pytest.mark.parametrize(
    ("claim", "feedback"),
    [
        ("Answer == /a|b/", 'Answer rejects "b", but should accept it'),
        ("∅ >= Answer", 'Answer accepts "a", but should reject it'),
        ('Answer accepts "a", "ab"', 'Answer rejects "ab", but should accept it'),
        ('Answer rejects "a"', 'Answer accepts "a", but should reject it'),
        ("1 >= states(Answer)", "states(Answer) is too large"),
        ("Answer is not finite", "Answer should not be finite, but is"),
        ("Answer is empty", 'Answer should be empty, but is not; see the word "a"'),
        ("Answer == Answer Answer", 'Answer accepts "a", but should reject it'),
    ],
)
def test_feedback(claim, feedback):
    graded = grade(
        "dfa Answer { start p; accept q; p -a-> q }", f"alphabet a, b\nsubmitted Answer\nassert {claim}"
    )
    assert graded.marks[0].result.message == feedback


def everything_said_about(graded):
    lines = grade_lines(Console(stream()), graded)
    return "\n".join([*lines, *(write([graded]) for write in (as_csv, as_json, as_gradescope))])


@pytest.mark.parametrize(
    "submission",
    [
        "regex Answer = (a|b)*b",
        "regex Answer = (a|b)*",
        "let Answer = ∅",
        "let Answer = 7",
        "regex Answer = a^ω",
        "grammar Answer { S -> aSa | b }",
        "let Answer = Machine | Regex",
        "dfa Answer {",
    ],
)
def test_nothing_of_the_reference_leaks(submission):
    graded = grade(submission, SECRETIVE)
    said = everything_said_about(graded)
    assert len(graded.marks) == 12
    assert "secret" not in said.lower()
    assert "(ab|bb)" not in said


def test_a_crash_quotes_nothing(monkeypatch):
    def crash(self, task):
        raise KeyError("secret")

    monkeypatch.setattr(Checker, "outcome", crash)
    graded = grade(RIGHT)
    assert (graded.score, codes(graded)) == (0, ["internal-error"])
    assert "secret" not in everything_said_about(graded)
