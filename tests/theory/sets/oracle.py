"""Random languages and proofs as text, with their meaning worked out by brute force.

Nothing here uses the package, so that the two cannot share a mistake.
"""

import re
from functools import cache
from itertools import combinations_with_replacement, product
from typing import NamedTuple

LETTERS = "abc"
_ITEM = re.compile(r"(\([a-c ]+\)|[a-cwx])(?:\^(R|\d+|[a-z]\d*|\((?:[^()]|\([^()]*\))*\)))?")


def words_up_to(longest, letters=LETTERS):
    return ["".join(word) for size in range(longest + 1) for word in product(letters, repeat=size)]


@cache
def python(text):
    text = re.sub(r"(?<![a-z])(\d)([a-z])", r"\1*\2", text)
    text = re.sub(r"count\((\w), (\w)\)", r"\2.count('\1')", text).replace("w^R", "w[::-1]")
    text = re.sub(r"(\S+) in /(\S+)/", r"bool(fullmatch('\2', \1))", text)
    return compile(text, "", "eval")


def value(text, given):
    return eval(python(text), {"fullmatch": re.fullmatch}, given)


@cache
def items(pattern):
    assert not _ITEM.sub("", pattern).strip(" ε"), pattern
    return tuple((re.sub("[() ]", "", base), power or "1") for base, power in _ITEM.findall(pattern))


def spelled(pattern, given):
    """None where an exponent is negative."""
    powers = [(base, value(exponent, given)) for base, exponent in items(pattern)]
    return None if any(times < 0 for _, times in powers) else "".join(base * times for base, times in powers)


def matches(parts, word, given, largest):
    """Each choice of the missing letters, up to `largest`, and of w and x, that spells the word."""
    if not parts:
        yield from [given] * (word == "")
        return
    (base, exponent), rest = parts[0], parts[1:]
    if base in "wx":
        step = -1 if exponent == "R" else 1
        for piece in [given[base][::step]] if base in given else [word[:k] for k in range(len(word) + 1)]:
            if word.startswith(piece):
                yield from matches(rest, word[len(piece) :], {**given, base: piece[::step]}, largest)
        return
    missing = [name for name in python(exponent).co_names if name not in given]
    for choice in product(range(largest + 1), repeat=len(missing)):
        more = {**given, **dict(zip(missing, choice, strict=True))}
        if (times := value(exponent, more)) >= 0 and word.startswith(base * times):
            yield from matches(rest, word[len(base) * times :], more, largest)
        elif exponent in missing:
            break


class Language(NamedTuple):
    text: str
    holds: object
    pattern: str
    definitions: str = ""


def set_of(pattern, condition):
    """Every letter of the pattern must be at most one more than the word is long. h may be hidden."""

    @cache
    def holds(word):
        hidden = range(3 * len(word) + 9 if "h" in python(condition).co_names else 1)
        found = matches(items(pattern), word, {}, len(word) + 1)
        return any(value(condition, {**given, "h": h}) for given in found for h in hidden)

    domains = "".join(f"{name} in Sigma*, " for name in "wx" if name in pattern)
    return Language(f"{{ {pattern} | {domains}{condition} }}", holds, pattern)


def random_set(rng, words=False):
    bases = rng.choice(["abc", "aba", ["a", "b", "c", "(ab)", "(ba)", "(aa)", "(aba)"]])
    size = rng.randint(1, 2) if words else rng.choice([2, 2, 3, 3, 4])
    bases = rng.choices(bases, k=size) if rng.random() < 0.5 else (list(bases) * 2)[:size]
    exponents = ["^n", "^m"] * 4 + ["^k", "^k", "", "", "^(2n + 1)", "^(n + m)", "^(n - 1)", "^(2m)"]
    parts = [base + rng.choice(exponents) for base in bases]
    names = sorted(set("nmk") & set("".join(parts)))
    if names and rng.random() < 0.25:
        one, other = rng.choices(names, k=2)
        extra = rng.choice([f"{one} - {other}", f"{one} % 2", f"3 - {one}", f"({one} - 2) % 3"])
        parts.append(f"{rng.choice('ab')}^({extra})")
    terms = names * 3 + [rng.choice(["0", "1", "2", "3", "5"])]
    facts = []
    if words:
        parts = parts[: rng.randint(0, 2)]
        terms = [term for term in terms if term.isdigit() or term in "".join(parts)]
        terms = [term for term in terms if term.isdigit() or not re.search("[%]|- [nmk]", "".join(parts))]
        parts = [part for part in parts if not re.search("[%]|- [nmk]", part)]
        for part in ["w", *rng.choice([[], [], ["w"], ["w^R"], ["x"], ["x", "w^R"]])]:
            parts.insert(rng.randint(0, len(parts)), part)
        terms += ["len(w)", "count(a, w)", "count(b, w)"] + ["len(x)", "count(b, x)"] * ("x" in parts)
        facts = ["w == w^R", "w in /a*b*/", "w^R in /(ab|c)*a?/", "w in /(a|b)+/", 'w != "ab"']
        facts += ["w != x", "x in /b*/"] * ("x" in parts)

    def term():
        one, other = rng.choices(terms, k=2)
        forms = [f"{one} + {other}", f"2 * {one}", f"{one} - 1", f"({one} - {other}) % 3", f"{one} % 2"]
        return rng.choice([one] * 6 + forms)

    def atom():
        if facts and rng.random() < 0.4:
            return rng.choice(facts)
        if rng.random() < 0.1:
            return f"{rng.choice(terms)} == {rng.choice(['2h', '3h + 1', 'h + ' + rng.choice(terms)])}"
        return f"{term()} {rng.choice(['==', '==', '!=', '<', '<=', '>', '>='])} {term()}"

    forms = ["0 == 0", "{}", "{}", "{} and {}", "{} or {}", "not ({} and {})", "{} and not {}"]
    return set_of(" ".join(parts), rng.choice(forms).format(atom(), atom()))


def compared_blocks(rng):
    """The kind of set that exercises ask about, which is seldom regular."""
    bases = rng.choice(
        ["abc", "abc", "aba", ["(ab)", "c", "a"], ["(ab)", "(ba)", "a"], ["(aa)", "b", "(ba)"]]
    )

    def atom():
        one, other = rng.sample("nmk", 2)
        relation = rng.choice(["==", "==", "==", "<=", "<", "!="])
        return f"{one} {relation} {rng.choice(['', '', '', '2', '1 + ', 'k + '])}{other}"

    forms = ["{}", "{} and {}", "{} and {}", "{} or {}", "{} and n % 2 == 1", "{} and m > 2"]
    pattern = " ".join(f"{base}^{name}" for base, name in zip(bases, "nmk", strict=True))
    return set_of(pattern, rng.choice(forms).format(atom(), atom()))


def counted_letters(rng):
    sides = [f"{rng.choice([1, 1, 2, 3])} * count({letter}, w)" for letter in rng.sample(LETTERS, 3)]
    more = rng.choice(["", "", " + 1", " + 4", f" + {sides[2]}", f" or {sides[1]} == {sides[2]}"])
    return set_of("w", f"{sides[0]} {rng.choice(['==', '<', '>=', '!='])} {sides[1]}{more}")


def random_grammar(rng, name):
    """Rules `X -> u Y v`, `X -> Y Z` with Y and Z further down, and `X -> u`."""
    rules = {}
    for left, below, (u, v) in zip(
        "STU", ["TU", "U", ""], rng.choice([["ac", "ab", "bc"], ["ab"] * 3]), strict=True
    ):
        if rng.random() < 0.2:
            u, v = rng.choices(LETTERS, k=2)
        sizes = rng.sample([(1, 1), (1, 1), (1, 2), (2, 1), (1, 0), (0, 1), (2, 3)], rng.randint(1, 2))
        rules[left] = [(u * i, left, v * j) for i, j in dict.fromkeys(sizes)]
        rules[left].append(("", rng.choice([below, below[:1], below[1:], ""]), rng.choice(["", "", u, v])))

    @cache
    def derives(variables, word):
        if len(variables) == 2:
            cuts = range(len(word) + 1)
            return any(derives(variables[0], word[:k]) and derives(variables[1], word[k:]) for k in cuts)
        if not variables:
            return not word
        return any(
            re.fullmatch(f"{u}.*{v}", word) and derives(inner, word[len(u) : len(word) - len(v)])
            for u, inner, v in rules[variables]
        )

    lines = [
        f"{left} -> " + " | ".join(" ".join("".join(right)) or "ε" for right in rights)
        for left, rights in rules.items()
    ]
    text = "grammar " + name + " {\n" + "\n".join(lines) + "\n}\n"
    return Language(name, lambda word: derives("S", word), "a^n b^m c^k", text)


def random_language(rng, name, depth=1):
    if depth and rng.random() < 0.35:
        (one, f, pattern, first), (other, g, more, second) = (random_language(rng, name + k, 0) for k in "12")
        text, holds, pattern = rng.choice(
            [
                (f"{one} | {other}", lambda w: f(w) or g(w), pattern),
                (f"{one} & {other}", lambda w: f(w) and g(w), pattern),
                (f"{one} \\ {other}", lambda w: f(w) and not g(w), pattern),
                (f"~{one}", lambda w: not f(w), pattern),
                (f"{one}^2", lambda w: any(f(w[:k]) and f(w[k:]) for k in range(len(w) + 1)), pattern),
                (f"{one}?", lambda w: not w or f(w), pattern),
                (f"{one}^R", lambda w: f(w[::-1]), "c^n b^m a^k"),
                (f"{one} {other}", lambda w: any(f(w[:k]) and g(w[k:]) for k in range(len(w) + 1)), more),
            ]
        )
        return Language(f"({text})", cache(holds), pattern, first + second)
    kind = rng.random()
    if kind < 0.1:
        regex = rng.choice(["a*b*", "a*b*c*", "(ab)*a?", "(aa)*b*a*", "(a|b)*bb(a|b)*", "a(a|b|c)*"])
        return Language(f"/{regex}/", lambda word: bool(re.fullmatch(regex, word)), "a^n b^m")
    if kind < 0.5:
        return random_grammar(rng, name) if kind < 0.25 else compared_blocks(rng)
    return counted_letters(rng) if kind < 0.56 else random_set(rng, words=kind > 0.75)


class Proof(NamedTuple):
    """q is the least number from p on that meets `where`."""

    word: str
    where: str
    i: str

    @property
    def text(self):
        where = f" where q >= p, {self.where}" if self.where else ""
        return self.word + where + (f" with i = {self.i}" if self.i else "")

    def letters(self, p):
        return {"p": p, "q": next(q for q in range(p, 99) if value(self.where or "1", {"p": p, "q": q}))}


def random_proof(rng, language):
    """Mostly one whose word is in the language, as the others are soon refuted."""
    for _ in range(40):
        where = rng.choice(["", "", "", "", "q % 2 == 1", "2q > 3p"])
        sizes = (
            ["p"] * 5
            + ["p + 1", "p + 2", "2p", "p - 1", "0", "1", "2", "p + p % 2"]
            + ["q"] * 9 * bool(where)
        )
        chosen = {name: f"({rng.choice(sizes)})" for name in "nmk"}
        words = {name: rng.choices(["a^p", "b^p", "a", "b", "c"], k=2) for name in "wx"}
        parts = []
        for base, power in items(language.pattern):
            if base in words:
                parts += words[base][:: -1 if power == "R" else 1]
            else:
                power = re.sub(r"(\d)([nmk])", r"\1 * \2", power).strip()
                power = power[1:-1] if power.startswith("(") else power
                power = re.sub("[nmk]", lambda found, chosen=chosen: chosen[found[0]], power)
                parts.append(f"({base})^({'p' if re.search(r'[(][(]', power) else power})")
        proof = Proof(
            " ".join(parts), where, rng.choice(["", "", "", "", "0", "2", "3", "p + 2", "2 * (p % 2)"])
        )
        word = spelled(proof.word, proof.letters(5))
        if word and language.holds(word):
            break
    return proof


def splits(word, p, kind):
    """As u, v, x, y, z; for a regular language, x and y are empty."""
    if kind == "regular":
        cuts = [(start, end, end, end) for end in range(p + 1) for start in range(end)]
    else:
        starts = range(len(word))
        rests = [combinations_with_replacement(range(a, min(a + p, len(word)) + 1), 3) for a in starts]
        cuts = [(a, b, c, d) for a in starts for b, c, d in rests[a] if a < b or c < d]
    return [(word[:a], word[a:b], word[b:c], word[c:d], word[d:]) for a, b, c, d in cuts]


def pumped(parts, i):
    return "".join(part * i if index % 2 else part for index, part in enumerate(parts))


def works(language, kind, proof, p, largest_i):
    given = proof.letters(p)
    word = spelled(proof.word, given)
    if word is None or len(word) < p or not language.holds(word):
        return False
    exponents = [value(proof.i, given)] if proof.i else [0, *range(2, largest_i + 1)]
    return all(any(not language.holds(pumped(s, i)) for i in exponents) for s in splits(word, p, kind))


def settles(case, parts, given, language):
    """Whether a line of a written-out proof describes this split, and says the truth about it."""
    form, conclusion = case.removeprefix("- ").split(". Then ")
    form, _, bounds = re.split(", (?:inside|from) ", form)[0].partition(" with ")
    patterns = re.sub("[vy] = |One of v and y is ε, and the other is ", "", form).split(" and ")
    pieces = [part for part in parts[1::2] if part]
    tries = re.findall(r"i = (.*?) gives (.*?)(?:,| and |\.$)", conclusion)
    if len(patterns) != len(pieces) or all(language.holds(pumped(parts, value(i, given))) for i, _ in tries):
        return False
    claims = list(zip(patterns, pieces, strict=True))
    claims += [(word, pumped(parts, value(i, given))) for i, word in tries if not word.startswith("a word")]
    choices = [given]
    for pattern, word in claims:
        largest = len(pumped(parts, 1))
        choices = [more for choice in choices for more in matches(items(pattern), word, choice, largest)]
    least = re.findall(r"(\w+) ≥ (\d+)", bounds)
    return any(all(choice.get(name, int(low)) >= int(low) for name, low in least) for choice in choices)
