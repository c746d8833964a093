"""Reading the states and transitions of a finite, pushdown or ω-automaton."""

from itertools import pairwise

from fadsl.diagnostics import Fix, Span
from fadsl.formats.auto.spelling import alphabet_text, symbol_text
from fadsl.semantics.model import InForce
from fadsl.semantics.reading.blocks import first_line_fix, lines_of
from fadsl.semantics.reading.reporter import Reporter, declare, insert_at, replace_by
from fadsl.semantics.reading.splitting import Names
from fadsl.semantics.written import Place, WrittenEdge, WrittenMachine
from fadsl.syntax.expressions import Epsilon, ListedSymbol, Run
from fadsl.syntax.node import Node, Statement
from fadsl.syntax.tree import (
    AcceptWhen,
    Arrow,
    Block,
    Else,
    StackArrow,
    State,
    StateList,
    TableHeader,
    TableRow,
    Transition,
)
from fadsl.theory.regular.automaton import EPSILON, Nfa
from fadsl.theory.words import Alphabet, alphabet_of
from fadsl.wording import counted, nearest


class MachineReader:
    """Reads the graph of any automaton. Other readers add the stack or the acceptance condition."""

    def __init__(self, block: Block, name: str, in_force: InForce, reporter: Reporter) -> None:
        self.block, self.name, self.in_force, self.reporter = block, name, in_force, reporter
        self.numbers: dict[str, int] = {}
        self._first_mentions: list[Place] = []
        self._starts: list[tuple[int, Place]] = []
        self._accepting: set[int] = set()
        self._accept_lines: list[Statement[Node]] = []
        self._edges: list[WrittenEdge] = []
        self._else_edges: list[int] = []
        self._alphabet = self._gather_alphabet()
        self._symbol_numbers = {symbol: number for number, symbol in enumerate(self._alphabet)}
        self._columns: list[list[int]] | None = None

    def read(self) -> WrittenMachine:
        for line in self.block.lines:
            node = line.node
            if isinstance(node, Transition):
                self._read_transition(line, node)
            elif isinstance(node, TableRow):
                self._read_row(line, node)
            elif isinstance(node, TableHeader):
                self._read_header(line, node)
            elif isinstance(node, StateList):
                self._read_list(line, node)
            elif isinstance(node, AcceptWhen):
                self._accept_lines.append(line)
                for state in node.walk():
                    if isinstance(state, State):
                        self._number(line, state)
        if self._else_edges:
            self._spell_out_else()
        if not self.block.has_errors:
            self._require_declared_states()
            self._require_start()
        starts = (state for state, _ in self._starts)
        edges = (edge[:3] for edge in self._edges)
        graph = Nfa.from_edges(self._alphabet, tuple(self.numbers), starts, self._accepting, edges)
        return WrittenMachine(
            graph, graph, self._first_mentions, self._starts, self._edges, self._accept_lines
        )

    def _gather_alphabet(self) -> Alphabet:
        if self.in_force.alphabet is not None:
            return self.in_force.alphabet
        symbols: set[str] = set()
        for line in self.block.lines:
            for label in _labels_on(line.node):
                if isinstance(label, Run):
                    if len(label.text) == 1:
                        symbols.add(label.text)
                elif not isinstance(label, Epsilon | Else):
                    symbols.update(Reporter().expand(line, label))
        alphabet = alphabet_of(symbols)
        self.reporter.require_few(self.block.header.span, alphabet)
        return alphabet

    def _number(self, line: Statement[Node], state: State) -> int:
        number = self.numbers.get(state.name)
        if number is None:
            number = self.numbers[state.name] = len(self.numbers)
            self._first_mentions.append(Place(line, state))
        return number

    def _read_list(self, line: Statement[Node], node: StateList) -> None:
        if node.keyword == "accept":
            self._accept_lines.append(line)
        for state in node.states:
            number = self._number(line, state)
            if node.keyword == "start":
                self._starts.append((number, Place(line, state)))
            elif node.keyword == "accept":
                self._accepting.add(number)

    def _read_transition(self, line: Statement[Node], node: Transition) -> None:
        numbers, edges = self.numbers, self._edges
        for stop in node.stops:
            for state in stop:
                if state.name not in numbers:
                    self._number(line, state)
        for arrow, (sources, targets) in zip(node.arrows, pairwise(node.stops), strict=True):
            for label in arrow.labels if isinstance(arrow, Arrow) else (arrow.read,):
                is_else = isinstance(label, Else)
                for symbol in (EPSILON,) if isinstance(label, Else) else self._symbols(line, label):
                    for source in sources:
                        for target in targets:
                            if is_else:
                                self._else_edges.append(len(edges))
                            ends = numbers[source.name], symbol, numbers[target.name]
                            edges.append(WrittenEdge(*ends, line, source, arrow, label, target))

    def _symbols(self, line: Statement[Node], label: ListedSymbol | Epsilon) -> list[int]:
        if isinstance(label, Run):
            if (number := self._symbol_numbers.get(label.text)) is not None:
                return [number]
            if len(label.text) > 1:
                self._report_long_label(line.locate(label), label.text)
                return []
        if isinstance(label, Epsilon):
            return [EPSILON]
        symbols = self.reporter.expand(line, label)
        for symbol in symbols:
            if symbol not in self._symbol_numbers:
                self.reporter.undeclared(line.locate(label), symbol, self.in_force)
                break
        return [self._symbol_numbers[symbol] for symbol in symbols if symbol in self._symbol_numbers]

    def _report_long_label(self, span: Span, label: str) -> None:
        if self.in_force.is_broken:
            self.reporter.has_given_up = True
            return
        declared, fixes = self.in_force.alphabet, list[Fix]()
        pieces = Names(declared or ()).longest_first(label)
        splits = declared is None or set(pieces) <= set(declared)
        if not splits and (guess := nearest(label, declared or ())):
            fixes.append(replace_by(span, symbol_text(guess), f"Change {label} to {symbol_text(guess)}"))
        if splits and self.block.header.node.kind not in ("pda", "dpda"):
            choice = ",".join(map(symbol_text, dict.fromkeys(pieces)))
            fixes.append(replace_by(span, choice, f"Read any one of the symbols: `{choice}`"))
        if self.in_force.line is not None:
            fixes.append(declare(label, self.in_force.line))
        else:
            labels = (label for line in self.block.lines for label in _labels_on(line.node))
            symbols = alphabet_of(self._alphabet, (label.text for label in labels if isinstance(label, Run)))
            line = f"alphabet {alphabet_text(symbols)}"
            fixes.append(first_line_fix(self.block, line, f"Declare the symbol {label}"))
        self.reporter.error(
            "unknown-symbol",
            span,
            f"{label} is not a declared symbol, and a transition reads one symbol",
            "separate alternatives by commas, or read a word through further states: `p -a-> q -b-> r`",
            fixes=fixes,
        )

    def _read_header(self, line: Statement[Node], node: TableHeader) -> None:
        self._columns = [self._symbols(line, column) for column in node.columns]

    def _read_row(self, line: Statement[Node], row: TableRow) -> None:
        source = self._number(line, row.state)
        if row.is_start:
            self._starts.append((source, Place(line, row.state)))
        if row.is_accepting:
            self._accepting.add(source)
            self._accept_lines.append(line)
        if self._columns is None:
            return
        if len(row.cells) != len(self._columns):
            cells, columns = counted(len(row.cells), "cell"), counted(len(self._columns), "column")
            message = f"the row of {row.state.name} has {cells}, but the table has {columns}"
            note = "write `-` for no transition, and `{p, q}` for several"
            self.reporter.error("syntax", line.span, message, note)
            return
        for symbols, cell in zip(self._columns, row.cells, strict=True):
            for state in cell.targets:
                target = self._number(line, state)
                for symbol in symbols:
                    self._edges.append(
                        WrittenEdge(source, symbol, target, line, row.state, cell, None, state)
                    )

    def _spell_out_else(self) -> None:
        stands_for_else, first = set(self._else_edges), self._edges[self._else_edges[0]]
        taken = {edge[:2] for index, edge in enumerate(self._edges) if index not in stands_for_else}
        edges = []
        for index, edge in enumerate(self._edges):
            if index not in stands_for_else:
                edges.append(edge)
                continue
            free = (symbol for symbol in range(len(self._alphabet)) if (edge.source, symbol) not in taken)
            edges += [edge._replace(symbol=symbol) for symbol in free]
        self._edges = edges
        if self.in_force.is_broken:
            self.reporter.has_given_up = True
        elif self.in_force.alphabet is None and first.label is not None:
            line = f"alphabet {alphabet_text(self._alphabet)}"
            fix = first_line_fix(self.block, line, f"Declare `{line}`")
            self.reporter.assume(first.line.locate(first.label), "else", self._alphabet, fix)

    def _require_declared_states(self) -> None:
        lists = [line for line in lines_of(self.block.lines, StateList) if line.node.keyword == "states"]
        declared = {state.name for line in lists for state in line.node.states}
        for name, place in zip(self.numbers, self._first_mentions, strict=True) if declared else ():
            if name not in declared:
                last = next(line.locate(line.node.states[-1]) for line in reversed(lists) if line.node.states)
                fix = insert_at(last.end, f", {name}", f"Add {name} to the states")
                message = f"{name} is not among the states of {self.name}"
                self.reporter.undefined(place.span, name, message, declared, fixes=(fix,))

    def _require_start(self) -> None:
        if self._starts:
            return
        first = list(self.numbers)[self._edges[0].source] if self._edges else next(iter(self.numbers), "q0")
        fix = first_line_fix(self.block, f"start {first}", f"Start in {first}")
        header = self.block.header
        span = header.span if header.node.name is None else header.locate(header.node.name)
        note = f"add a line such as `start {first}`, or mark a table row with `->`"
        self.reporter.error("missing-start", span, f"{self.name} has no start state", note, fixes=(fix,))


def _labels_on(line: Node) -> list[ListedSymbol | Epsilon | Else]:
    if isinstance(line, TableHeader):
        return list(line.columns)
    if not isinstance(line, Transition):
        return []
    return [
        label
        for arrow in line.arrows
        for label in ((arrow.read,) if isinstance(arrow, StackArrow) else arrow.labels)
    ]
