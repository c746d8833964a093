"""What a user may type as a new name."""

from unicodedata import category, normalize

from fadsl.ide.occurrences import Entity
from fadsl.syntax import tree
from fadsl.syntax.builders import is_reserved
from fadsl.syntax.expressions import Quoted
from fadsl.syntax.lexing.vocabulary import EPSILON_WORDS, SIGMA_WORDS
from fadsl.syntax.node import Node
from fadsl.syntax.parser import parse
from fadsl.theory.names import is_identifier, state_named

_A_NAME = "a name is made of letters, digits and `_`, starts with no digit, and may end in primes"


class Refused(Exception):
    """A rename is not done. The message tells the user why."""


def read_new_name(entity: Entity, typed: str) -> str:
    """The name, as occurrences hold it. Raises `Refused`."""
    text = normalize("NFC", typed).strip()
    if not text:
        raise Refused("the new name is empty")
    if any(category(character) in ("Cc", "Cs", "Zl", "Zp") for character in text):
        raise Refused("a name cannot hold line breaks or control characters")
    if entity is Entity.STATE:
        return _state(text)
    if entity in (Entity.SYMBOL, Entity.STACK_SYMBOL):
        return _symbol(text)
    if text in (*EPSILON_WORDS, *SIGMA_WORDS) or (entity is not Entity.VARIABLE and is_reserved(text)):
        raise Refused(f"`{text}` is reserved: it has a meaning of its own")
    if is_identifier(text):
        return text
    if entity is not Entity.VARIABLE:
        raise Refused(f"`{text}` is not a name: {_A_NAME}")
    match _only_line("grammar", f"start {text}"):
        case tree.VariableList(variables=(tree.Bracketed(text=name),)):
            return name
    raise Refused(f"`{text}` is not a variable: {_A_NAME}; other text goes in angle brackets, as `<if stmt>`")


def _state(text: str) -> str:
    match _only_line("nfa", f"start {text}"):
        case tree.StateList(states=(state,)) if not text.startswith("{"):
            return state.name
    return state_named(text)


def _symbol(text: str) -> str:
    match _only_line("nfa", f"alphabet {text}"):
        case tree.AlphabetLine(symbols=(Quoted(text=name),)):
            return name
    if text in (*EPSILON_WORDS, *SIGMA_WORDS, "∅", "else"):
        raise Refused(f"`{text}` is reserved; for a symbol of that name, write `'{text}'`")
    if " " in text:
        raise Refused("a symbol with a space in it goes in single quotes")
    return text


def _only_line(kind: str, line: str) -> Node | None:
    match parse(f"{kind} X {{\n{line}\n}}"):
        case tree.Module(items=(tree.Block(lines=(only,)),), errors=()) if only.text == line:
            return only.node
    return None
