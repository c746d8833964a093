"""Every limit of the product. `docs/limits.md` explains them to users."""

from typing import Final

# Time. A step is about a microsecond of work, so steps run out well before the clock does.
DEFAULT_SECONDS: Final = 10.0
STEPS_PER_SECOND: Final = 500_000
DEFAULT_SEARCH_BOUND: Final = 24

# Text
MAX_FILE_BYTES: Final = 32 * 2**20
MAX_NESTING: Final = 100
MAX_REPETITION: Final = 100_000
MAX_IMPORTS: Final = 200

# Values
MAX_STATES: Final = 2_000_000
MAX_TABLE_CELLS: Final = 64_000_000
MAX_REGEX_SIZE: Final = 1_000_000
MAX_RULES: Final = 500_000
MAX_WORD_LENGTH: Final = 1_000_000
MAX_SYMBOLS: Final = 4096
MAX_PROPOSITIONS: Final = 12

# Output
MAX_DRAWN_STATES: Final = 100
MAX_DRAWN_EDGES: Final = 400
MAX_TABLE_ROWS: Final = 64

# Sets and proofs
MAX_NUMBER_BITS: Final = 4096
MAX_BLOCKS: Final = 64
MAX_ELIMINATED_VARIABLES: Final = 60
MAX_ELIMINATION_ATOMS: Final = 20_000
MAX_PROOF_WORD_LENGTH: Final = 5_000
MAX_TRIED_PUMPING_LENGTH: Final = 12
MAX_TRIED_CONTEXT_FREE_PUMPING_LENGTH: Final = 6
MAX_TRIED_PREFIXES: Final = 10

# Parsing
MAX_DIGITS: Final = 4000
MAX_CACHED_LINES: Final = 60_000
MAX_REPAIRED_STATEMENTS: Final = 100
MAX_REPAIRED_LENGTH: Final = 400

# Findings and edits
FINDING_STEPS: Final = 25_000
FINDING_STEPS_PER_TRANSITION: Final = 12
AMBIGUITY_SEARCH_BOUND: Final = 8
MAX_CACHED_FINDINGS: Final = 512
EDIT_SECONDS: Final = 3.0
MAX_EDIT_SIZE: Final = 20_000
MAX_FIX_ROUNDS: Final = 100
