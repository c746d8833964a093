"""The functions and properties of the language: what each takes, gives and means."""

from enum import Enum
from typing import NamedTuple

from fadsl.semantics.terms import Sort


class Takes(Enum):
    ANY = "a language"
    FINITE = "a language of finite words"
    NUMBER = "a number"
    WORD = "one word"
    IMAGES = "images such as `a -> X`"
    WORD_IMAGES = 'images such as `a -> "01"`'


class Function(NamedTuple):
    """`gives` is None where the result has the sort of the argument. A `display` stands only after `show`."""

    parameters: tuple[tuple[str, Takes], ...]
    gives: Sort | None
    meaning: str
    optional: int = 0
    keeps_language: bool = False
    display: bool = False

    def signature(self, name: str) -> str:
        return f"{name}({', '.join(label for label, _ in self.parameters)})"


_X = (("X", Takes.ANY),)
_FINITE_X = (("X", Takes.FINITE),)
_G = (("G", Takes.FINITE),)
_P = (("P", Takes.FINITE),)
_L = (("L", Takes.FINITE),)
_U = (("U", Takes.FINITE),)
_PAIR = (("A", Takes.FINITE), ("B", Takes.FINITE))
_N = (("n", Takes.NUMBER),)
_WORD = (("word", Takes.WORD),)


def _construction(parameters: tuple[tuple[str, Takes], ...], meaning: str) -> Function:
    return Function(parameters, None, meaning, keeps_language=True)


def _operation(parameters: tuple[tuple[str, Takes], ...], meaning: str) -> Function:
    return Function(parameters, Sort.FINITE, meaning)


FUNCTIONS: dict[str, Function] = {
    "nfa": _construction(_FINITE_X, "A finite automaton for X."),
    "regex": _construction(_X, "A short regular expression for X."),
    "grammar": _construction(_FINITE_X, "A grammar for X; a right-linear one if X is regular."),
    "pda": _construction(_FINITE_X, "A pushdown automaton for X."),
    "buchi": Function(_X, Sort.INFINITE, "A Büchi automaton for X.", keeps_language=True),
    "determinize": _construction(
        _X, "The subset construction; on infinite words, Safra's construction of a Rabin automaton."
    ),
    "minimize": _construction(_FINITE_X, "The minimal complete DFA; `trim(minimize(X))` drops its sink."),
    "brzozowski": _construction(_FINITE_X, "The minimal DFA built from quotients, which label its states."),
    "complete": _construction(_X, "X with a sink that takes every missing transition."),
    "trim": _construction(_X, "X without its useless states or variables."),
    "remove_epsilon": _construction(_FINITE_X, "X without ε-moves or ε-rules."),
    "standardize": _construction(_X, "X with one start state, which no transition enters."),
    "remove_units": _construction(_G, "G without rules of the form `A -> B`."),
    "remove_left_recursion": _construction(_G, "G with no variable that derives itself at the left."),
    "cnf": _construction(_G, "Chomsky normal form: every rule is `A -> BC` or `A -> a`."),
    "gnf": _construction(_G, "Greibach normal form: every rule is a terminal followed by variables."),
    "strict": _construction(_G, "The strict form of the highest Chomsky type that G has."),
    "by_empty_stack": _construction(_P, "A PDA for the same language that accepts by empty stack."),
    "by_final_state": _construction(_P, "A PDA for the same language that accepts by final state."),
    "reverse": _operation(_L, "The words of L, read backwards."),
    "prefixes": _operation(_L, "The words that some word of L starts with."),
    "suffixes": _operation(_L, "The words that some word of L ends with."),
    "infixes": _operation(_L, "The words that stand, in one piece, inside some word of L."),
    "subsequences": _operation(_L, "The words left when any symbols are deleted from a word of L."),
    "left_quotient": _operation(_U + _L, "The words w such that uw is in L for some u in U; U is regular."),
    "right_quotient": _operation(_L + _U, "The words w such that wu is in L for some u in U; U is regular."),
    "substitute": _operation(
        (*_L, ("a -> X, …", Takes.IMAGES)), "L with each listed symbol replaced by any word of its image."
    ),
    "preimage": _operation(
        (*_L, ('a -> "01", …', Takes.WORD_IMAGES)), "The words over the listed symbols whose image is in L."
    ),
    "shuffle": _operation(_PAIR, "All interleavings of a word of A with a word of B."),
    "mix": _operation(_PAIR, "The words a₁b₁…aₙbₙ with a₁…aₙ in A and b₁…bₙ in B; both are regular."),
    "same_length": _operation(_L, "The words that are as long as some word of L; L is regular."),
    "root": _operation(_L, "The words w such that ww is in L; L is regular."),
    "sort_letters": _operation(_L, "Each word of L with its letters sorted; L is regular, on two symbols."),
    "states": Function(_X, Sort.NUMBER, "How many states the automaton X has."),
    "size": Function(_FINITE_X, Sort.NUMBER, "How many words the finite language X has."),
    "count_words": Function(_FINITE_X + _N, Sort.NUMBER, "How many words of length n X has."),
    "words": Function(_L + _N, None, "The first n words, shortest first; ten by default.", 1, display=True),
    "run": Function(
        _X + _WORD, None, "A run, a derivation with its tree, or a PDA's configurations.", display=True
    ),
    "pumping": Function(
        _L + _WORD, None, "A pumping length, and a split of the word or of a short one.", 1, display=True
    ),
}


class Quality(NamedTuple):
    """A property. `only` is the sort that it is limited to, and `bounded` says that it takes `up to`."""

    meaning: str
    only: Sort | None = None
    bounded: bool = False


PROPERTIES: dict[str, Quality] = {
    "empty": Quality("The language has no word.", bounded=True),
    "universal": Quality("The language has every word over Σ.", bounded=True),
    "finite": Quality("The language has finitely many words.", Sort.FINITE),
    "infinite": Quality("The language has infinitely many words.", Sort.FINITE),
    "regular": Quality("Some finite automaton has this language."),
    "context_free": Quality("Some context-free grammar has this language.", Sort.FINITE),
    "buchi_determinizable": Quality("Some deterministic Büchi automaton has this language.", Sort.INFINITE),
    "deterministic": Quality("The automaton has one start state, and never a choice of moves."),
    "complete": Quality("Every state has a transition on every symbol."),
    "minimal": Quality("The automaton is deterministic, and no smaller one has its language.", Sort.FINITE),
    "trim": Quality("Every state or variable is used for some accepted word."),
    "standard": Quality("The automaton has one start state, and no transition enters it."),
    "ambiguous": Quality("Some word has two parse trees.", Sort.FINITE, bounded=True),
    "unambiguous": Quality("No word has two parse trees.", Sort.FINITE, bounded=True),
    "cnf": Quality("Every rule is `A -> BC` or `A -> a`.", Sort.FINITE),
    "gnf": Quality("Every rule is a terminal followed by variables.", Sort.FINITE),
    "type0": Quality("Any grammar.", Sort.FINITE),
    "type1": Quality("No rule has a right side shorter than its left.", Sort.FINITE),
    "type2": Quality("Every left side is one variable.", Sort.FINITE),
    "type3": Quality("Every rule is `A -> uB` or `A -> u`, for a word u.", Sort.FINITE),
}
