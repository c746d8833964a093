"""What people often write by mistake, as patterns over the text of a statement."""

from __future__ import annotations

from typing import NamedTuple


class Slip(NamedTuple):
    """`where` lists start symbols and keywords. With no message, the parser's own is good enough."""

    where: str
    pattern: str
    replacement: str
    message: str | None


_ARROW_SHAPE = "an arrow is written `-a->`, with its label inside"
_NO_LABEL = "this arrow has no label: write the symbol inside it, as in `-a->`"
_MOVE_SHAPE = "a move says what it reads, pops and pushes: `-read, pop / push->`"
_COMMENT = "a comment starts with `//`"
ANYWHERE = ""
SLIPS = (
    Slip(ANYWHERE, r"^(?:#+|%+|--+(?!>)|/\*+)", "//", _COMMENT),
    Slip(ANYWHERE, r"(?<=\s)#+(?= +\w[^\r\n]*$)", "//", _COMMENT),
    Slip("assert show", r"===|≡", "==", "equality is written `==`"),
    Slip("assert show", r"<>|=/=|!==", "!=", "inequality is written `!=`"),
    Slip(
        "assert", r'^(\w+) +("[^"]*") +(?:in|∈) +(.+)', r"\1 \3 accepts \2", "membership is written `accepts`"
    ),
    Slip(
        "assert", r'^(\w+) +("[^"]*") +(?:not in|∉) +(.+)', r"\1 \3 rejects \2", "this is written `rejects`"
    ),
    Slip(
        "assert", r"(?<=\s)(?:not )?(?:empty|(?:in)?finite|universal|regular)$", r"is \g<0>", "expected `is`"
    ),
    Slip("header", r"^(\w+) *\{", r"\1 M {", "this block has no name"),
    Slip("assert", r"\bup_?to\b", "up to", "a bound is written `up to`"),
    Slip("assert", r"\bcontext free\b", "context_free", "the property is written `context_free`"),
    Slip("let regex", r"^(\w+ +[\w']+) *(?::=|==|:) *", r"\1 = ", "a definition is written with `=`"),
    Slip("regex let assert", r"\|(?= *[|)/])|\((?= *\|)", r"\g<0>ε", "this alternative is empty: write `ε`"),
    Slip("regex", r"\|$", "|ε", "this alternative is empty: write `ε`"),
    Slip("top_line", r"^(?:Σ|Sigma) *= *", "alphabet ", "an alphabet is declared with `alphabet`"),
    Slip("top_line", r"^(?=[\w']+ *=(?!=))", "let ", "a definition starts with `let` or `regex`"),
    Slip("top_line", r"^(?=[\w']+ *=(?!=))", "regex ", "a definition starts with `let` or `regex`"),
    Slip("import", r"""^import +'?([^\s"']+)'?""", r'import "\1"', "a path goes in double quotes"),
    Slip("header", r"^\w+(?= +[\w']+ *= *\w)", "let", "a definition by an expression starts with `let`"),
    Slip("header", r"(?<=[\w']) *:?$", " {", None),
    Slip("header", r" *[=:] *\{", " {", None),
    Slip("accept_when", r"^accept +\{?([^{}]+)\}?$", r"accept inf {\1}", "expected `inf {…}` or `fin {…}`"),
    Slip("invariant", r" *==? *", ": ", "an invariant has `:` after its state"),
    Slip("by import", r"(?i)\bby +(?:final|accept)[\w -]*", "by final state", None),
    Slip("by import", r"(?i)\bby +empty[\w -]*", "by empty stack", None),
    Slip("transition move", r"--+([^->]+)-+>|-([^->]+)--+>", r"-\1\2->", _ARROW_SHAPE),
    Slip("transition move", r"(?<=\s)-([^->]+?)(?:>|-(?!>)|- >)(?=\s)", r"-\1->", _ARROW_SHAPE),
    Slip("transition", r"^(\w+) *-+> *(\w+) *(?::| on |,|\[) *([^\]]+)\]?$", r"\1 -\3-> \2", _ARROW_SHAPE),
    Slip("transition", r"^(\w+)(?: *, *| +)([^\s>-]+) *(?:->|→) *", r"\1 -\2-> ", _ARROW_SHAPE),
    Slip("transition", r"^(?:δ|d|delta)?\((\w+), *(\S+)\) *(?:=|->|→) *", r"\1 -\2-> ", _ARROW_SHAPE),
    Slip("transition", r"^(\w+) *(?:-+>|→) *(\S+) *(?:-+>|→) *", r"\1 -\2-> ", _ARROW_SHAPE),
    Slip(
        "transition",
        r"((?:-.+?(?:->|→) *)?)\{([^{}]*)\}$",
        r"\1\2",
        "several targets are listed without braces",
    ),
    Slip("transition", r"^(\w+) +(\w) +(?=\w+$)", r"\1 -\2-> ", _ARROW_SHAPE),
    Slip("transition", r"^([^-→]+)(?:-+>|→)", r"\1-eps->", _NO_LABEL),
    Slip("transition", r"^([^-→]+)(?:-+>|→)", r"\1-else->", _NO_LABEL),
    Slip("move", r"^([^-→]+)(?:-+>|→)", r"\1-eps, eps / eps->", _MOVE_SHAPE),
    Slip("move", r"(?<=\s)-([^,/>-]+)->", r"-\1, eps / eps->", _MOVE_SHAPE),
    Slip("move", r"(-[^,]+,[^,/]+?) *(?:->|→|,) *(?=[^,/]+->)", r"\1 / ", _MOVE_SHAPE),
    Slip("move", r", */", ", eps /", "to pop nothing, write `eps`"),
    Slip("move", r"/ *(?=->)", "/ eps", "to push nothing, write `eps`"),
    Slip("rule", r"^([\w'<>]+) *(?:==?>|⇒|:=|=|:|>) *", r"\1 -> ", "the arrow of a rule is `->`"),
    Slip("rule", r" *([{}]) *", r" '\1' ", "a brace needs quotes to be a terminal"),
    Slip(ANYWHERE, r" *,$", "", None),
)
