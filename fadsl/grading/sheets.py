"""Grades for other programs: CSV, JSON and Gradescope."""

from __future__ import annotations

import csv
import io
import json
from collections.abc import Sequence

from fadsl.checks.results import Diagnostic, json_text, report_json
from fadsl.grading.grades import Grade, Mark

_FORMULA_STARTS = tuple("=+-@＝＋－＠")
_LONGEST_CELL = 30_000


def remark(found: Diagnostic) -> str:
    """A submission's own diagnostic on one line."""
    has_place = (found.line, found.end_line, found.end_column) != (1, 1, 1)
    place = f"line {found.line}: " if has_place else ""
    return f"{place}{found.severity}[{found.code}]: {'; '.join([found.message, *found.notes])}"


def remarks(grade: Grade) -> list[str]:
    return [remark(found) for found in grade.diagnostics if found.severity != "note"]


def as_csv(grades: Sequence[Grade]) -> str:
    """A row for each submission, and a column for each assertion."""
    output = io.StringIO()
    writer = csv.writer(output, lineterminator="\r\n")
    lines = [f"line {mark.result.line}" for mark in grades[0].marks]
    writer.writerow(["path", "score", "max_score", "review", *lines, "feedback"])
    for grade in grades:
        faults = [mark.result.message for mark in grade.marks if mark.result.verdict != "proved"]
        feedback = " | ".join(dict.fromkeys([*faults, *remarks(grade)]))
        verdicts = [mark.result.verdict for mark in grade.marks]
        review = "yes" if grade.needs_review else "no"
        writer.writerow([_cell(grade.path), grade.score, grade.max_score, review, *verdicts, _cell(feedback)])
    return output.getvalue()


def _cell(text: str) -> str:
    """Text that no spreadsheet runs as a formula, even one that splits rows at `;`."""
    text = "".join(each if each.isprintable() else ascii(each)[1:-1] for each in text[:_LONGEST_CELL])
    return ";".join(
        f"'{part}" if part.lstrip(' "').startswith(_FORMULA_STARTS) else part for part in text.split(";")
    )


def as_json(grades: Sequence[Grade]) -> str:
    return json_text([_entry(grade) for grade in grades]) + "\n"


def _entry(grade: Grade) -> dict[str, object]:
    entry = report_json(grade.report)
    results = entry["assertions"]
    assert isinstance(results, list)
    entry["assertions"] = [
        {**result, "score": mark.score, "max_score": mark.worth}
        for result, mark in zip(results, grade.marks, strict=True)
    ]
    return {**entry, "score": grade.score, "max_score": grade.max_score, "review": grade.needs_review}


def as_gradescope(grades: Sequence[Grade]) -> str:
    """`results.json`, which holds one submission. Every text is marked as plain, never as HTML."""
    [grade] = grades
    results = {
        "score": grade.score,
        "output": "\n".join(remarks(grade)),
        "output_format": "text",
        "test_output_format": "text",
        "test_name_format": "text",
        "stdout_visibility": "hidden",
        "tests": [_test(mark) for mark in grade.marks],
    }
    return json.dumps(results, indent=2) + "\n"


def _test(mark: Mark) -> dict[str, object]:
    verdict = mark.result.verdict
    return {
        "name": mark.title,
        "score": mark.score,
        "max_score": mark.worth,
        "status": "passed" if mark.has_passed else "failed",
        "output": f"{verdict}{', marked for review' * (verdict == 'unknown')}: {mark.result.message}",
        "tags": [verdict],
    }
