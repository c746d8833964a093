import random
from collections import Counter
from dataclasses import replace

import pytest

from fadsl.checks.fixing import fix_all
from fadsl.diagnostics import apply_edits, offers_of
from fadsl.semantics.document import read_document
from tests.checks.snippets import findings
from tests.checks.written import LONGEST, comments, random_file, short_words
from tests.generators import automaton_words


def leading_to_invariants(document):
    owned = (each.claim for each in document.assertions if each.claim is not None)
    return {claim.state: set(automaton_words(claim.left.structure, LONGEST)) for claim in owned}


def check_harmless(before, after):
    old, new = read_document(before), read_document(after)
    assert [each for each in new.diagnostics if each.severity.value == "error"] == [], after
    assert short_words(new.scope["X"]) == short_words(old.scope["X"]), after
    assert new.scope["X"].alphabet == old.scope["X"].alphabet, after
    assert leading_to_invariants(new) == leading_to_invariants(old), after
    assert comments(after) == comments(before), after


def files(seeds):
    texts = (random_file(random.Random(seed)) for seed in seeds)
    return [
        text
        for text in texts
        if all(each.severity.value != "error" for each in read_document(text).diagnostics)
    ]


def told(text):
    return Counter(replace(each, span=None, notes=(), labels=(), fixes=()) for each in findings(text))


def check_each_fix(text):
    tried = set()
    for diagnostic in findings(text):
        assert diagnostic.code != "internal-error", (text, diagnostic.message)
        for offer in offers_of(diagnostic):
            fix = offer.build()
            if fix in tried:
                continue
            tried.add(fix)
            after = apply_edits(text, fix.edits)
            assert read_document(after).scope["X"].body is not None, (text, after)
            assert set(comments(after)) >= set(comments(text)), (text, after)
            if fix.safe:
                check_harmless(text, after)
                key = replace(diagnostic, span=None, notes=(), labels=(), fixes=())
                is_cleared = told(after)[key] < told(text)[key]
                # One repeat less can leave the same message on another symbol's repeat.
                assert is_cleared or diagnostic.code == "duplicate-transition", (text, fix.title, after)


def check_fix_all(text):
    after, titles = fix_all(text, None)
    check_harmless(text, after)
    assert bool(titles) == (after != text)
    assert fix_all(after, None) == (after, []), text
    if "invariant" not in text:
        left = {each.code for each in findings(after)}
        assert left <= {"empty-language", "ambiguous-grammar", "implicit-alphabet", "likely-mistake"}, (
            text,
            after,
        )


@pytest.mark.parametrize("first", range(0, 60, 30))
@pytest.mark.sampled
def test_each_safe_fix_keeps_the_meaning_and_clears_its_diagnostic(first):
    for text in files(range(first, first + 30)):
        check_each_fix(text)


@pytest.mark.parametrize("first", range(0, 100, 50))
@pytest.mark.sampled
def test_fixing_everything_converges(first):
    for text in files(range(first, first + 50)):
        check_fix_all(text)
