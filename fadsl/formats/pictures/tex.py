"""Any text as LaTeX that pdflatex sets with no package."""

import unicodedata

_ASCII = {
    **{char: f"\\{char}" for char in "#$%&{}"},
    **{char: f"\\texttt{{\\char{ord(char)}}}" for char in '"\\^_`~'},
    **{char: f"\\ensuremath{{{char}}}" for char in "<>|"},
    # Braces keep these out of ligatures, and out of the optional argument of a `\\` before them.
    **{char: f"{{{char}}}" for char in "-'[]*"},
}
_TEXT = {"–": "{--}", "—": "{---}", "…": r"\dots{}", "ß": r"\ss{}", "ø": r"\o{}", "æ": r"\ae{}", "ł": r"\l{}"}
_MATHEMATICS = {
    "ε": r"\varepsilon", "ϵ": r"\epsilon", "λ": r"\lambda", "Λ": r"\Lambda", "ς": r"\varsigma", "ο": "o",
    "∅": r"\emptyset", "∪": r"\cup", "∩": r"\cap", "¬": r"\neg", "∧": r"\wedge", "∨": r"\vee",
    "→": r"\rightarrow", "←": r"\leftarrow", "↔": r"\leftrightarrow", "⇒": r"\Rightarrow", "↦": r"\mapsto",
    "↑": r"\uparrow", "↓": r"\downarrow", "≤": r"\leq", "≥": r"\geq", "≠": r"\neq", "≡": r"\equiv",
    "∈": r"\in", "∉": r"\notin", "⊆": r"\subseteq", "⊂": r"\subset", "⊇": r"\supseteq", "⊃": r"\supset",
    "⊢": r"\vdash", "⊣": r"\dashv", "⊥": r"\bot", "⊤": r"\top", "⊔": r"\sqcup", "∞": r"\infty",
    "·": r"\cdot", "×": r"\times", "∗": "*", "−": "-", "′": "'", "⟨": r"\langle", "⟩": r"\rangle",
    **{char: f"_{digit}" for digit, char in enumerate("₀₁₂₃₄₅₆₇₈₉")},
    **{char: f"^{digit}" for digit, char in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    **{char: rf"\{unicodedata.name(char).split()[-1].lower()}" for char in "αβγδζηθικμνξπρστυφχψω"},
    **{char: rf"\{unicodedata.name(char).split()[-1].title()}" for char in "ΓΔΘΞΠΣΥΦΨΩ"},
    **{greek: rf"\mathrm{{{latin}}}" for greek, latin in zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)},
}  # fmt: skip
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327",
        "`'^~=u.\"rHvc",
        strict=True,
    )
)


def tex_text(text: str) -> str:
    """For text mode. A character that LaTeX's own fonts lack is written as its code point."""
    return "".join(map(_tex_char, text))


def _tex_char(char: str) -> str:
    if char in _MATHEMATICS:
        return rf"\ensuremath{{{{{_MATHEMATICS[char]}}}}}"
    if " " <= char <= "~":
        return _ASCII.get(char, char)
    if char in _TEXT:
        return _TEXT[char]
    letter, *marks = tuple(unicodedata.normalize("NFD", char))
    if letter.isascii() and letter.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{letter}}}"
    return rf"{{\tiny U+{ord(char):04X}}}"
