"""Reading one submission, on its own: it imports nothing, and sees nothing of the specification."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from fadsl import limits
from fadsl.checks.checker import quick_diagnostics
from fadsl.checks.results import UNREADABLE, Diagnostic, Locator, file_error
from fadsl.checks.silencing import without_allowed
from fadsl.files import UnreadableFile, decode_source, read_bytes
from fadsl.formats.imported import FormatError
from fadsl.semantics.document import read_document
from fadsl.semantics.model import Definition
from fadsl.semantics.reading.context import digest
from fadsl.semantics.reading.imports import FOREIGN_SUFFIXES
from fadsl.theory.budget import OutOfBudget
from fadsl.wording import listed

_MOST_DIAGNOSTICS = 20


class Submission(NamedTuple):
    """`definitions` holds the submitted names that have a value."""

    definitions: dict[str, Definition]
    diagnostics: tuple[Diagnostic, ...]


def read_submission(path: str, names: tuple[str, ...], propositions: tuple[str, ...]) -> Submission:
    """`names` are those to be submitted. A HOA file is read over `propositions`."""
    suffix = Path(path).suffix.lower()
    try:
        data = _content(path)
        if suffix in FOREIGN_SUFFIXES:
            return _foreign(data, suffix, names, propositions)
        return _written(decode_source(data).text, path, names)
    except UnreadableFile as cause:
        error = file_error(UNREADABLE, f"the file cannot be read: {cause}")
    except (FormatError, OutOfBudget) as cause:
        error = file_error("import-failed", f"the file cannot be imported: {cause}")
    return Submission({}, (error,))


def _content(path: str) -> bytes:
    if Path(path).is_symlink():
        # It could lead to the solution, or to somebody else's answer.
        raise UnreadableFile("it is a link to another file")
    if len(data := read_bytes(path)) > limits.MAX_SUBMISSION_BYTES:
        raise UnreadableFile(f"a submission has at most {limits.MAX_SUBMISSION_BYTES / 2**20:g} MiB")
    return data


def _written(text: str, path: str, names: tuple[str, ...]) -> Submission:
    document = read_document(text, may_import=False)
    queries = {each.span for each in document.assertions} | {each.span for each in document.displays}
    locator = Locator(document, path)
    ignored = {
        line for span in queries for line in range(locator.line(span.start), locator.line(span.end) + 1)
    }
    found = [locator.diagnostic(each) for each in without_allowed(document, quick_diagnostics(document))]
    # Errors come first, so that the cut never hides why a name has no value.
    kept = sorted(
        (each for each in found if each.severity == "error" or each.line not in ignored),
        key=lambda each: (each.severity != "error", each.line, each.column),
    )[:_MOST_DIAGNOSTICS]
    own = [name for name, definition in document.scope.items() if definition.kind != "submitted"]
    hint = (f"it defines {listed(own)}",) if own else ()
    missing = [
        file_error("undefined-name", f"the submission must define {name}", *hint)
        for name in names
        if name not in own
    ]
    given = {name: document.scope[name] for name in names if name in own}
    return Submission(
        {name: each for name, each in given.items() if each.body is not None}, (*missing, *kept)
    )


def _foreign(data: bytes, suffix: str, names: tuple[str, ...], propositions: tuple[str, ...]) -> Submission:
    from fadsl.semantics.reading.foreign import convert, give_value

    if len(names) > 1:
        raise FormatError(f"a {suffix} file holds one definition, but {listed(names)} must be submitted")
    if suffix == ".hoa" and propositions:
        _require_known_propositions(data, propositions)
    imported = convert(data, suffix, None, propositions)
    [definition] = read_document(f"submitted {names[0]}").definitions
    give_value(definition, imported, digest(data, suffix))
    warnings = tuple(
        Diagnostic(
            line=oddity.line or 1,
            end_line=oddity.line or 1,
            code="likely-mistake",
            severity="warning",
            message=oddity.message,
        )
        for oddity in imported.oddities[:_MOST_DIAGNOSTICS]
    )
    return Submission({definition.name: definition}, warnings)


def _require_known_propositions(data: bytes, known: tuple[str, ...]) -> None:
    from fadsl.formats.hoa.reader import read_hoa

    if extra := sorted(set(read_hoa(decode_source(data).text).propositions).difference(known)):
        raise FormatError(
            f"it has {listed(extra)}, but the propositions of this exercise are {listed(known)}"
        )
