//! Operators, and choices inside an expression.

use super::{Habit, certain, in_words, likely};

pub(super) const HABITS: &[Habit] = &[
    // Choices
    certain(
        "<value> $a if $b else",
        "$b ? $a :",
        "a choice is written `condition ? value : other`, not `value if condition else other` as in Python",
    ),
    certain(
        "<value> $a when $b else",
        "$b ? $a :",
        "a choice is written `condition ? value : other`, not with VHDL's `when` and `else`",
    ),
    certain(
        "<value> if ( $a ) $b else",
        "($a) ? $b :",
        "an `if` is a statement, and cannot stand in an expression: a choice there is written with `?` and `:`",
    ),
    certain(
        "<value> if ( $a ) $b ; else",
        "($a) ? $b :",
        "an `if` is a statement, and cannot stand in an expression: a choice there is written with `?` and `:`",
    ),
    certain(
        "<value> if $a then $b else",
        "$a ? $b :",
        "an `if` is a statement, and cannot stand in an expression: a choice there is written with `?` and `:`",
    ),
    in_words(
        "<statement> $a ? $x = $b : $y = $c ;",
        ";",
        "`?:` chooses between values, and cannot hold assignments",
        "assign its result, as in `$x = $a ? $b : $c;`",
    ),
    in_words(
        "<statement> $a ? $x <= $b : $y <= $c ;",
        ";",
        "`?:` chooses between values, and cannot hold assignments",
        "assign its result, as in `$x <= $a ? $b : $c;`",
    ),
    in_words(
        "assign [[ $a ? $x = $b : $y = $c ]] ;",
        "$x = $b",
        "`?:` chooses between values, and cannot hold assignments",
        "assign its result, as in `assign $x = $a ? $b : $c;`",
    ),
    // Words
    likely(
        "<before-operand> and ( $x , $y )",
        "($x & $y)",
        "`and` is a gate, not a function: in an expression, write `&`",
    ),
    likely(
        "<before-operand> or ( $x , $y )",
        "($x | $y)",
        "`or` is a gate, not a function: in an expression, write `|`",
    ),
    likely(
        "<before-operand> xor ( $x , $y )",
        "($x ^ $y)",
        "`xor` is a gate, not a function: in an expression, write `^`",
    ),
    certain(
        "<test> <after-operand> <same-line> and",
        "&&",
        "`$found` is not an operator in Verilog, which writes `$cure`",
    ),
    certain(
        "<test> <after-operand> <same-line> or",
        "||",
        "`$found` is not an operator in Verilog, which writes `$cure`",
    ),
    likely(
        "<before-operand> <same-line> not $x == $y",
        "!($x == $y)",
        "`not` is not an operator in Verilog, which writes `!`",
    ),
    likely(
        "<test> <before-operand> <same-line> not $x",
        "!$x",
        "`not` is not an operator in Verilog, which writes `!`",
    ),
    certain(
        "<after-operand> <same-line> and",
        "&",
        "`$found` is not an operator in Verilog, which writes `$cure`",
    ),
    certain(
        "<after-operand> <same-line> or",
        "|",
        "`$found` is not an operator in Verilog, which writes `$cure`",
    ),
    certain(
        "<after-operand> <same-line> xor",
        "^",
        "`$found` is not an operator in Verilog, which writes `$cure`",
    ),
    certain(
        "<after-operand> <same-line> xnor",
        "~^",
        "`$found` is not an operator in Verilog, which writes `$cure`",
    ),
    certain(
        "<before-operand> <same-line> not $x",
        "~$x",
        "`not` is not an operator in Verilog, which writes `~`",
    ),
    likely(
        "$x <same-line> nand $y",
        "~($x & $y)",
        "Verilog has no operator for NAND: it writes `$cure`",
    ),
    likely(
        "$x <same-line> nor $y",
        "~($x | $y)",
        "Verilog has no operator for NOR: it writes `$cure`",
    ),
    certain(
        "<after-operand> mod|rem",
        "%",
        "`$found` is not an operator in Verilog, which writes `$cure`",
    ),
    certain(
        "<after-operand> div",
        "/",
        "`$found` is not an operator in Verilog, which writes `$cure`",
    ),
    certain(
        "<after-operand> sll|shl",
        "<<",
        "`$found` is not an operator in Verilog, which writes `$cure`",
    ),
    certain(
        "<after-operand> srl|shr",
        ">>",
        "`$found` is not an operator in Verilog, which writes `$cure`",
    ),
    likely(
        "<after-operand> is not",
        "!=",
        "`$found` is not an operator in Verilog, which writes `$cure`",
    ),
    likely(
        "<after-operand> is|equals",
        "==",
        "`$found` is not an operator in Verilog, which writes `$cure`",
    ),
    in_words(
        "$x in [ $a ]",
        "$x",
        "Verilog has no operator `in`, as Python has",
        "compare `$x` with each value and join the tests with `||`, or use a `case`",
    ),
    in_words(
        "$x in ( $a )",
        "$x",
        "Verilog has no operator `in`, as Python has",
        "compare `$x` with each value and join the tests with `||`, or use a `case`",
    ),
    // Comparisons
    certain(
        "<after-operand> /=",
        "!=",
        "Verilog writes \"not equal\" as `!=`, not as VHDL's `/=`",
    ),
    certain(
        "<after-operand> <>",
        "!=",
        "Verilog writes \"not equal\" as `!=`, not as `<>`",
    ),
    certain(
        "<after-operand> ~=",
        "!=",
        "Verilog writes \"not equal\" as `!=`, not as `~=`",
    ),
    likely(
        "<test> <after-operand> =!",
        "!=",
        "Verilog writes \"not equal\" as `!=`, not as `=!`",
    ),
    likely(
        "<after-operand> =>",
        ">=",
        "Verilog writes \"greater or equal\" as `>=`, not as `=>`",
    ),
    certain(
        "<after-operand> =<",
        "<=",
        "Verilog writes \"less or equal\" as `<=`, not as `=<`",
    ),
    certain(
        "<after-operand> = =",
        "==",
        "`==` is one operator, with no space in it",
    ),
    certain(
        "<after-operand> ! =",
        "!=",
        "`!=` is one operator, with no space in it",
    ),
    certain(
        "<after-operand> > =",
        ">=",
        "`>=` is one operator, with no space in it",
    ),
    certain(
        "<after-operand> < =",
        "<=",
        "`<=` is one operator, with no space in it",
    ),
    certain(
        "<test> <after-operand> =",
        "==",
        "`=` assigns, and a comparison is written `==`",
    ),
    likely(
        "<after-operand> =",
        "==",
        "`=` assigns, and a comparison is written `==`",
    ),
    in_words(
        "&& [[ < $x ]]",
        "$x",
        "each comparison needs both its operands",
        "repeat the name, as in `a > 1 && a < $x`",
    ),
    in_words(
        "&& [[ <= $x ]]",
        "$x",
        "each comparison needs both its operands",
        "repeat the name, as in `a > 1 && a <= $x`",
    ),
    in_words(
        "|| [[ == $x ]]",
        "$x",
        "each comparison needs both its operands",
        "repeat the name, as in `a == 1 || a == $x`",
    ),
    // Symbols
    likely(
        "$x ~& $y",
        "~($x & $y)",
        "`~&` takes one operand only: the NAND of two is `$cure`",
    ),
    likely(
        "$x ~| $y",
        "~($x | $y)",
        "`~|` takes one operand only: the NOR of two is `$cure`",
    ),
    likely(
        "$x !& $y",
        "~($x & $y)",
        "Verilog has no operator for NAND: it writes `$cure`",
    ),
    likely(
        "$x !| $y",
        "~($x | $y)",
        "Verilog has no operator for NOR: it writes `$cure`",
    ),
    certain(
        "<after-operand> !^",
        "~^",
        "Verilog has no operator `$found`: it writes `$cure`",
    ),
    certain(
        "$x <attached> '",
        "~$x",
        "NOT is written `~` before its operand, not `'` after it as in a textbook",
    ),
    likely(
        "<after-operand> ·",
        "&",
        "Verilog has no operator `$found`: it writes `$cure`",
    ),
    likely(
        "<after-operand> ×",
        "*",
        "Verilog has no operator `$found`: it writes `$cure`",
    ),
    certain(
        "<after-operand> ∧",
        "&",
        "Verilog has no operator `$found`: it writes `$cure`",
    ),
    certain(
        "<after-operand> ∨",
        "|",
        "Verilog has no operator `$found`: it writes `$cure`",
    ),
    certain(
        "<after-operand> ⊕",
        "^",
        "Verilog has no operator `$found`: it writes `$cure`",
    ),
    likely(
        "<after-operand> [[ . ]] (",
        "&",
        "AND is written `&`, not with a dot as in a textbook",
    ),
    likely(
        "<after-operand> [[ . ]] ~",
        "&",
        "AND is written `&`, not with a dot as in a textbook",
    ),
    likely(
        ") [[ . ]] $name",
        "&",
        "AND is written `&`, not with a dot as in a textbook",
    ),
    likely(
        "<before-operand> $x <attached> ( $a )",
        "$x & ($a)",
        "terms side by side are not an AND, as they are in a textbook: `&` is missing",
    ),
    likely(
        "<before-operand> $x <attached> ~ $y",
        "$x & ~$y",
        "terms side by side are not an AND, as they are in a textbook: `&` is missing",
    ),
    likely(
        "<value> $x ++",
        "$x + 1",
        "`++` cannot stand in an expression",
    ),
    likely(
        "<value> $x --",
        "$x - 1",
        "`--` cannot stand in an expression",
    ),
    likely(
        "<value> ++ $x",
        "$x + 1",
        "`++` cannot stand in an expression",
    ),
    in_words(
        "<before-operand> [[ ( int|integer|reg|unsigned|signed ) ]]",
        "",
        "Verilog has no casts in round brackets, as C has",
        "a value takes the width of what it is assigned to; for the sign, write `$signed(...)` or `$unsigned(...)`",
    ),
];
