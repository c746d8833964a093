"""Table-driven recognisers in Python and C, which need nothing but the language itself."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from string import Template

from fadsl.formats.auto.spelling import has_long_symbol
from fadsl.formats.imported import FormatError
from fadsl.theory.regular.automaton import NO_STATE, Dfa

_PYTHON = Template('''\
"""A recogniser written by fadsl. Call `accepts`, or run this file with words as arguments."""

# The language of $name.
SYMBOLS = $symbols
START = $start
ACCEPTING = frozenset([$accepting])
# A row for each state and a column for each symbol. $none is no transition.
TABLE = [
$rows
]

_COLUMNS = {symbol: column for column, symbol in enumerate(SYMBOLS)}


def accepts(word):
    """Whether the word is in the language. It is a sequence of symbols, or a string $layout."""
    state = START
    for symbol in $split:
        if symbol not in _COLUMNS:
            return False
        state = TABLE[state][_COLUMNS[symbol]]
        if state == $none:
            return False
    return state in ACCEPTING


if __name__ == "__main__":
    import sys

    verdicts = [accepts(word) for word in sys.argv[1:]]
    for verdict in verdicts:
        print("accept" if verdict else "reject")
    sys.exit(0 if all(verdicts) else 1)
''')

_C = Template("""\
/* A recogniser for $name, written by fadsl. It is C99, and its text is UTF-8.
 * Compile it with -DFADSL_MAIN for a program that takes words as arguments. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Whether the word of these symbols is in the language. */
bool ${id}_accepts_symbols(const char *const symbols[], size_t count);
/* The same for a string $layout. */
bool ${id}_accepts(const char *text);

static const char *const ${id}_symbols[] = {$symbols};

/* A row for each state and a column for each symbol. $none is no transition. */
static const struct {
    bool accepting;
    $type next[$columns];
} ${id}_states[] = {
$rows
};

static long ${id}_step(long state, const char *symbol, size_t length)
{
    for (size_t column = 0; ${id}_symbols[column] != NULL; column++) {
        const char *known = ${id}_symbols[column];
        if (strncmp(known, symbol, length) == 0 && known[length] == '\\0')
            return ${id}_states[state].next[column];
    }
    return $none;
}

bool ${id}_accepts_symbols(const char *const symbols[], size_t count)
{
    long state = $start;
    for (size_t i = 0; i < count && state != $none; i++)
        state = ${id}_step(state, symbols[i], strlen(symbols[i]));
    return state != $none && ${id}_states[state].accepting;
}

bool ${id}_accepts(const char *text)
{
    long state = $start;
$split
        state = ${id}_step(state, text, length);
        text += length;
    }
    return state != $none && ${id}_states[state].accepting;
}

#ifdef FADSL_MAIN
#include <stdio.h>

int main(int argc, char *argv[])
{
    int status = 0;
    for (int i = 1; i < argc; i++) {
        bool accepted = ${id}_accepts(argv[i]);
        puts(accepted ? "accept" : "reject");
        status |= !accepted;
    }
    return status;
}
#endif
""")

_C_BY_CHARACTER = f"""\
    while (state != {NO_STATE} && *text != '\\0') {{
        size_t length = 1;
        while (((unsigned char)text[length] & 0xC0) == 0x80) /* the rest of a UTF-8 character */
            length++;"""
_C_BY_SPACES = f"""\
    while (state != {NO_STATE} && *(text += strspn(text, " ")) != '\\0') {{
        size_t length = strcspn(text, " ");"""


def python_recogniser(name: str, dfa: Dfa) -> str:
    """A module with a function `accepts`."""
    by_spaces = 'filter(None, word.split(" ")) if isinstance(word, str) else word'
    return _PYTHON.substitute(
        _shared_fields(dfa),
        name=_printable(name),
        symbols=ascii(list(dfa.alphabet)),
        accepting=", ".join(map(str, sorted(dfa.accepting))),
        rows="\n".join(_rows(dfa, lambda _, targets, about: f"[{targets}],  # {_printable(about)}")),
        split=by_spaces if has_long_symbol(dfa.alphabet) else "word",
    )


def c_recogniser(name: str, dfa: Dfa) -> str:
    """A source file with the functions `NAME_accepts` and `NAME_accepts_symbols`."""
    if any("\0" in symbol for symbol in dfa.alphabet):
        raise FormatError("a C string cannot hold a symbol with the character NUL")

    def row(state: int, targets: str, about: str) -> str:
        accepting = "true, " if state in dfa.accepting else "false,"
        # C has no empty arrays.
        return f"{{{accepting} {{{targets or NO_STATE}}}}}, /* {_c_comment(about)} */"

    identifier = re.sub(r"[^A-Za-z0-9]+", "_", name).strip("_")
    return _C.substitute(
        _shared_fields(dfa),
        name=_c_comment(name),
        id=identifier if identifier[:1].isalpha() else f"language{identifier}",
        symbols=", ".join([*map(_c_string, dfa.alphabet), "NULL"]),
        type=next(f"int_least{bits}_t" for bits in (8, 16, 32) if dfa.size <= 2 ** (bits - 1)),
        columns=len(dfa.alphabet) or 1,
        rows="\n".join(_rows(dfa, row)),
        split=_C_BY_SPACES if has_long_symbol(dfa.alphabet) else _C_BY_CHARACTER,
    )


def _shared_fields(dfa: Dfa) -> dict[str, object]:
    layout = "with spaces between symbols" if has_long_symbol(dfa.alphabet) else "of one-character symbols"
    return {"start": dfa.start, "none": NO_STATE, "layout": layout}


def _rows(dfa: Dfa, row: Callable[[int, str, str], str]) -> Iterator[str]:
    width = max(len(str(dfa.size - 1)), 2 if any(NO_STATE in column for column in dfa.table) else 1)
    for state, name in enumerate(dfa.names):
        targets = ", ".join(f"{column[state]:{width}}" for column in dfa.table)
        yield f"    {row(state, targets, f'{state}: {name}')}"


def _printable(text: str) -> str:
    """ASCII on one line, so that the program is right in whatever encoding a shell saves it."""
    return re.sub(r"[^ -~]", lambda found: ascii(found[0])[1:-1], text)


def _c_comment(text: str) -> str:
    """Keeps apart the characters that would open or close a comment, or make a trigraph."""
    return re.sub(r"(?<=\*)(?=/)|(?<=/)(?=\*)|(?<=\?)(?=\?)", " ", _printable(text))


def _c_string(text: str) -> str:
    # Unlike hexadecimal escapes, octal ones end after three digits.
    spelled = (chr(byte) if 32 <= byte < 127 else f"\\{byte:03o}" for byte in text.encode())
    return '"' + "".join(f"\\{piece}" if piece in ('"', "\\", "?") else piece for piece in spelled) + '"'
