"""Putting questions to an odd program, within a small budget that no clock cuts short."""

from fadsl.checks.checker import Checker
from fadsl.checks.verdicts import fixes_for
from fadsl.diagnostics import Severity, apply_edits
from fadsl.semantics.document import read_document
from fadsl.semantics.evaluation import Settings
from fadsl.semantics.outcome import Verdict
from fadsl.theory.budget import Budget


class FewSteps(Settings):
    def budget(self):
        return Budget(60, 40_000)


def errors_in(diagnostics):
    return [each.message for each in diagnostics if each.severity is Severity.ERROR]


def ask(program, line):
    """The outcome of a last line, which must not crash, and whose suggestions must read."""
    text = f"{program.text}\n{program.spell(line)}"
    document = read_document(text, None)
    assert {each.code for each in document.diagnostics if each.severity is Severity.ERROR} <= {
        "type-mismatch"
    }, (text, errors_in(document.diagnostics))
    if errors_in(document.diagnostics):
        return None
    task = [*document.assertions, *document.displays][-1]
    outcome = Checker(FewSteps()).outcome(task)
    assert outcome.code != "internal-error", (text, outcome.message)
    for fix in fixes_for(document, task, outcome):
        edited = apply_edits(text, fix.edits)
        assert not (errors := errors_in(read_document(edited, None).diagnostics)), (edited, errors)
    return outcome


def judge(program, claim, *, is_true=False, is_false=False):
    outcome = ask(program, f"assert {claim}")
    verdict = outcome and outcome.verdict
    is_wrong = (verdict is Verdict.PROVED and is_false) or (verdict is Verdict.REFUTED and is_true)
    assert not is_wrong, (program.text, program.spell(claim), outcome.message)
    return outcome
