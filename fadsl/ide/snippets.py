"""A small working definition of each kind, in the snippet syntax of LSP and TextMate."""

_TWO_STATES = "\tstart ${2:p}\n\taccept ${3:q}\n"
_PUSHDOWN = (
    "\tbottom ${2:Z}\n\tstart ${3:p}\n\taccept ${4:f}\n"
    "\t$3 -a, $2 / A$2-> $3\n\t$3 -b, A / eps-> q\n\tq -eps, $2 / $2-> $4$0\n}"
)
_LAST_SYMBOL = "\t$2, $3 -a-> $2\n\t$2, $3 -b-> $3$0\n}"

SNIPPETS = {
    "dfa": "dfa ${1:Name} {\n" + _TWO_STATES + "\t$2 -a-> $3\n\t$3 -b-> $2$0\n}",
    "dfa table": "dfa ${1:Name} {\n\ttable  a  b\n\t-> p   q  p\n\t * q   q  p$0\n}",
    "nfa": "nfa ${1:Name} {\n" + _TWO_STATES + "\t$2 -a,b-> $2\n\t$2 -a-> $3$0\n}",
    "grammar": "grammar ${1:Name} {\n\t${2:S} -> ${3:aSb | eps}$0\n}",
    "pda": "pda ${1:Name} {\n" + _PUSHDOWN,
    "dpda": "dpda ${1:Name} {\n" + _PUSHDOWN,
    "buchi": "buchi ${1:Name} {\n" + _TWO_STATES + _LAST_SYMBOL,
    "rabin": "rabin ${1:Name} {\n\tstart ${2:p}\n\taccept fin {$2} & inf {${3:q}}\n" + _LAST_SYMBOL,
    "omega": "omega ${1:Name} {\n\tstart ${2:p}\n\taccept inf {$2} & inf {${3:q}}\n" + _LAST_SYMBOL,
    "regex": "regex ${1:Name} = ${2:(a|b)*abb}",
    "let": "let ${1:Name} = { ${2:a^n b^n} | ${3:n >= 0} }",
}
