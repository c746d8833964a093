"""Grammars that the tests of the comparison share."""

from dataclasses import replace

from fadsl.theory.grammars.grammar import Rule
from tests.theory.grammars.generators import grammar, random_grammar

BALANCED = grammar("S -> aSb | bSa | SS | ε")
OTHER_BALANCED = grammar("S -> aSbS | bSaS | ε")
PALINDROMES = grammar("S -> aSa | bSb | a | b | ε")


def doubling(times, last):
    """`<0>` derives 2^times copies of `last`."""
    return "; ".join([*(f"<{n}> -> <{n + 1}><{n + 1}>" for n in range(times)), f"<{times}> -> {last}"])


def similar_grammars(rng):
    """A random grammar and one with a rule more, fewer or unfolded; now and then an unrelated one."""
    g = random_grammar(rng)
    rules = list(g.rules)
    left, right = rules.pop(rng.randrange(len(rules)))
    kind = rng.randrange(5)
    if kind == 0:
        return g, random_grammar(rng, alphabet=rng.choice(("ab", "bc")))
    if kind == 1:
        extra = tuple(rng.choices(range(-2, len(g.variables)), k=rng.randint(0, 4)))
        rules += [Rule(left, right), Rule(left, extra)]
    elif kind > 2 and right and right[at := rng.randrange(len(right))] >= 0:
        inner = [rule.right for rule in g.rules if rule.left == (right[at],)]
        rules += [Rule(left, right[:at] + form + right[at + 1 :]) for form in inner]
    return g, replace(g, rules=tuple(rules))
