"""Each working arrives at what the fast algorithm does, on seeded random input."""

from dataclasses import replace
from random import Random

import pytest

from fadsl.formats.auto.definitions import definition_text
from fadsl.semantics.deciding.claims import decide
from fadsl.semantics.document import read_document
from fadsl.semantics.evaluation import Evaluator, Settings, value_of
from fadsl.semantics.outcome import Verdict
from fadsl.semantics.terms import Sort
from fadsl.steps.rendering.plain import plain_text
from fadsl.steps.solving import solve
from fadsl.theory.budget import Budget
from fadsl.theory.grammars import earley
from fadsl.theory.grammars.chomsky import cnf
from fadsl.theory.grammars.cleaning import trim
from fadsl.theory.omega.inclusion import lasso_outside
from fadsl.theory.regular.compare import distinguish
from fadsl.theory.regular.minimize import distinguishing_word
from fadsl.theory.regular.runs import accepts
from fadsl.theory.regular.structure import has_epsilon
from tests.generators import random_automaton, random_dfa, random_nfa, random_regex
from tests.steps.examples import solved
from tests.theory.grammars.generators import random_grammar, random_pda

SEEDS = range(4)


def defined(**structures):
    return "\n".join(definition_text(name, structure, "ab") for name, structure in structures.items())


def both_ways(definitions, question):
    """The solution, and what evaluating or deciding the question gives."""
    document = read_document(f"alphabet a, b\n{definitions}\nshow steps {question}\n")
    (display,), evaluator = document.displays, Evaluator(Settings())
    solution = solve(display.subject, display.method, evaluator)
    assert "\\x0" not in plain_text(solution)
    if isinstance(solution.result, bool):
        return solution, decide(display.subject, evaluator).verdict is Verdict.PROVED
    return solution, evaluator.evaluate(display.subject, Budget())


def same_regular_language(solution, fast):
    worked = value_of(solution.result, fast.alphabet, Sort.FINITE)
    return distinguish(worked.as_automaton(Budget()), fast.as_automaton(Budget()), Budget()) is None


@pytest.mark.parametrize(
    "question",
    [
        "trim(A)", "remove_epsilon(A)", "determinize(A)", "minimize(A)", "minimize(A) by marking",
        "brzozowski(A)",
        "complete(A)", "standardize(A)", "reverse(A)", "A^R", "~A", "regex(A)", "regex(A) by table",
        "regex(A) by equations", "A & B", "A \\ B", "A | B", "A | B by product",
        "A | B | A by no_epsilon", "A B",
        "A B by no_epsilon", "A*", "A* by no_epsilon", "A+", "A?", "A^2 by no_epsilon", "A^0", "nfa(R)",
        "brzozowski(R)", "minimize(R)", "grammar(A)", "pda(A)", "nfa(grammar(A))",
    ],
)  # fmt: skip
def test_regular_constructions(question):
    for seed in SEEDS:
        rng = Random(seed)
        automata = {name: rng.choice([random_nfa, random_dfa])(rng, rng.randint(1, 4)) for name in "AB"}
        solution, fast = both_ways(defined(**automata, R=random_regex(rng, 3)), question)
        assert same_regular_language(solution, fast), seed
        if question.startswith(("minimize", "determinize", "trim")):
            assert solution.result.size == fast.as_automaton(Budget()).size, seed
        if question.endswith("no_epsilon"):
            assert not has_epsilon(solution.result), seed


@pytest.mark.parametrize("relation", ["==", "!=", "<=", "<", ">=", ">"])
def test_comparisons(relation):
    for seed in SEEDS:
        rng = Random(seed)
        definitions = defined(A=random_automaton(rng), B=random_automaton(rng))
        for question in ("A {} B", "A {} A | B", "A | B {} B", "A {} trim(A)", "A {} B up to 1"):
            solution, holds = both_ways(definitions, question.format(relation))
            assert solution.result == holds, (seed, question)


def test_each_marked_pair_has_a_shortest_word_that_tells_it_apart():
    for seed in range(20):
        dfa = random_dfa(Random(seed), 7, missing=0)
        stages = solved("minimize(A) by marking", defined(A=dfa)).stages
        table = next(stage.table for stage in stages if stage.title == "The finished table")
        for label, *cells in table.rows if table else ():
            for heading, cell in zip(table.header[1:], cells, strict=True):
                if not cell:
                    continue
                p, q = (list(dfa.names).index(name) for name in (label, heading))
                shortest, word = distinguishing_word(dfa, p, q, Budget()), tuple(cell.strip('"ε'))
                assert (cell == "≡") == (shortest is None)
                if shortest is not None:
                    assert len(word) == len(shortest)
                    assert len({accepts(replace(dfa, start=state), word, Budget()) for state in (p, q)}) == 2


@pytest.mark.parametrize(
    "question",
    [
        "trim(G)", "remove_epsilon(G)", "remove_units(G)", "remove_left_recursion(G)",
        "cnf(G)", "gnf(G)", "pda(G)",
        "grammar(P)", "by_empty_stack(P)", "by_final_state(P)", "by_final_state(G)", "cnf(P)",
    ],
)  # fmt: skip
def test_context_free_constructions(question):
    for seed in SEEDS:
        rng = Random(seed)
        solution, fast = both_ways(defined(G=random_grammar(rng), P=random_pda(rng)), question)
        worked = value_of(solution.result, fast.alphabet, Sort.FINITE)
        assert definition_text("X", solution.result) == definition_text("X", fast.structure(Budget())), seed
        assert worked.words_of_length(3, Budget()) == fast.words_of_length(3, Budget()), seed


def rules_in(lines):
    rules, left = set(), None
    for line in (line.replace(" ", "") for line in lines):
        left, rights = line.split("→") if "→" in line else (left, line[1:])
        rules |= {(left, right) for right in rights.split("|")}
    return rules


@pytest.mark.parametrize("function", ["remove_left_recursion", "gnf"])
def test_the_rules_of_each_turn_are_those_of_the_result(function):
    compared = 0
    for seed in range(25):
        text = defined(G=trim(random_grammar(Random(seed), 3), Budget()))
        stages = solved(f"{function}(G)", text).stages
        results = [each for each in stages if each.title in ("The result", "Remove left recursion")]
        for lines in (stage.lines for stage in stages if "becomes" in stage.lines):
            assert rules_in(lines[lines.index("becomes") + 1 :]) <= rules_in(results[0].lines), seed
            compared += 1
    assert compared > 3


def test_each_cyk_cell_agrees_with_earley():
    for seed in range(20):
        rng = Random(seed)
        grammar, word = cnf(random_grammar(rng), Budget()), "".join(rng.choices("ab", k=4))
        stages = solved(f'run(G, "{word}")', defined(G=grammar)).stages
        table = next(stage.table for stage in stages if "CYK" in stage.title)
        for length, (_, *cells) in enumerate(table.rows, 1):
            for start, cell in enumerate(filter(None, cells)):
                part = tuple(word[start : start + length])
                assert set(cell.strip("{}∅").split(",")) - {""} == {
                    name
                    for variable, name in enumerate(grammar.variables)
                    if earley.recognize(replace(grammar, start=variable), part, Budget())
                }


@pytest.mark.parametrize("name", "AGP")
def test_membership(name):
    for seed in SEEDS:
        rng = Random(seed)
        definitions = defined(A=random_automaton(rng), G=random_grammar(rng), P=random_pda(rng))
        for word in ("", "a", "ab", "bba"):
            solution, holds = both_ways(definitions, f'{name} accepts "{word}"')
            assert solution.result == holds, (seed, word)
            if name == "P":
                assert any(line.endswith("accepts") for line in solution.stages[-1].lines) == holds, (
                    seed,
                    word,
                )


@pytest.mark.parametrize(
    "question", ["B & C", "determinize(B)", "determinize(determinize(B))", "determinize(B) & C"]
)
def test_infinite_words(question):
    for seed in SEEDS:
        rng = Random(seed)
        text = defined(B=random_nfa(rng, 2, epsilon=0), C=random_nfa(rng, 2, epsilon=0))
        solution, fast = both_ways(text.replace("nfa ", "buchi ").replace("dfa ", "buchi "), question)
        worked, built = solution.result, fast.automaton(Budget())
        assert lasso_outside(worked, built, Budget()) is None
        assert lasso_outside(built, worked, Budget()) is None
