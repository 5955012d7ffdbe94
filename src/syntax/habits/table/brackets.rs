//! Selects, ranges, concatenations and constants.

use super::{Habit, certain, in_words, likely};

pub(super) const HABITS: &[Habit] = &[
    // Selects and ranges
    certain(
        "( $a downto|to $b )",
        "[$a:$b]",
        "a range is written `$cure`, not with VHDL's `$word`",
    ),
    certain(
        "[ [[ $a downto|to $b ]] ]",
        "$a:$b",
        "a range is written `[$cure]`, not with VHDL's `$word`",
    ),
    certain(
        "[ [[ $a .. $b ]] ]",
        "$a:$b",
        "a range is written with `:`, not with `..`",
    ),
    likely(
        "[ $x [[ ; ]] $y ]",
        ":",
        "a range is written with `:`, not with `;`",
    ),
    certain(
        "<before-operand> [[ [ $number - 0 ] ]] $name",
        "[$number:0]",
        "a range is written with `:`, not with `-`",
    ),
    likely(
        "<before-operand> [[ [ $x ] ]] $name",
        "[$x-1:0]",
        "a width is declared as a range of bits, not as a size as in C",
    ),
    in_words(
        "$name [[ [ : $x ] ]]",
        "",
        "a part select needs both its ends, unlike a slice in Python",
        "write `$name[$x-1:0]`: the highest bit comes first, and both ends are included",
    ),
    in_words(
        "$name [[ [ : $x - $y ] ]]",
        "",
        "a part select needs both its ends, unlike a slice in Python",
        "write both: the highest bit comes first, and both are included",
    ),
    in_words(
        "$name [[ [ $a : ] ]]",
        "",
        "a part select needs both its ends, unlike a slice in Python",
        "write both, highest first and both included: `$name[$a:0]` for the low bits, or `$name[HIGHEST:$a]` for the high ones",
    ),
    in_words(
        "$name [[ [ : : $a ] ]]",
        "",
        "a select has no step, unlike a slice in Python",
        "list the bits in a concatenation, as in `{$name[0], $name[1]}`, or use a `for`",
    ),
    likely(
        "<array> $name [[ [ $a , $b ] ]]",
        "[$a][$b]",
        "each index of an array has brackets of its own, and no comma as in Python",
    ),
    likely(
        "$name [ [[ $a , $b ]] ]",
        "$a:$b",
        "a part select is written with `:`, not with `,`",
    ),
    certain(
        "<before-operand> [[ [ $a , $b ] ]] $name",
        "[$a:$b]",
        "a range is written with `:`, not with `,`",
    ),
    certain("( $x : $y )", "[$x:$y]", "a range goes in square brackets"),
    certain("{ $x : $y }", "[$x:$y]", "a range goes in square brackets"),
    certain("< $x : $y >", "[$x:$y]", "a range goes in square brackets"),
    certain(
        "<statement> $name [[ ( $a ) ]] <=",
        "[$a]",
        "a bit is selected with square brackets, not with round ones as in VHDL",
    ),
    certain(
        "<statement> $name [[ ( $a ) ]] =",
        "[$a]",
        "a bit is selected with square brackets, not with round ones as in VHDL",
    ),
    certain(
        "$name [[ <attached> { $number } ]]",
        "[$number]",
        "a bit is selected with square brackets, not with braces",
    ),
    likely(
        "$name [[ . $number ]]",
        "[$number]",
        "a bit is selected with square brackets, not with a dot",
    ),
    in_words(
        "<before-operand> [[ ( $a ) [ $b ] ]]",
        "($a)",
        "only a name can have a select, and `($a)` is an expression",
        "assign it to a wire, and select `[$b]` from that",
    ),
    in_words(
        "<before-operand> [[ { $a } [ $b ] ]]",
        "{$a}",
        "only a name can have a select, and `{$a}` is an expression",
        "assign it to a wire, and select `[$b]` from that",
    ),
    // Concatenations
    certain(
        "<before-operand> [ $a , $b ]",
        "{$a, $b}",
        "bits are joined in braces, not in square brackets",
    ),
    likely(
        "<before-operand> ( $a , $b )",
        "{$a, $b}",
        "bits are joined in braces, not in round brackets",
    ),
    certain(
        "<before-operand> $x { $a }",
        "{$x{$a}}",
        "a replication needs braces around it too, as in `$cure`",
    ),
    certain(
        "{ $number [[ ( $a ) ]] }",
        "{$a}",
        "what a replication repeats goes in braces",
    ),
    // Constants
    certain(
        "'0'",
        "1'b0",
        "a bit is written `1'b0`, not `'0'` as in VHDL",
    ),
    certain(
        "'1'",
        "1'b1",
        "a bit is written `1'b1`, not `'1'` as in VHDL",
    ),
    certain(
        "'Z'",
        "1'bz",
        "a bit is written `1'bz`, not `'Z'` as in VHDL",
    ),
    certain(
        "( others => '0' )",
        "0",
        "all bits are cleared by `0`, not by VHDL's `(others => '0')`",
    ),
    certain(
        "( others => '1' )",
        "~0",
        "all bits are set by `~0`, not by VHDL's `(others => '1')`",
    ),
    certain(
        "( others => 1'b0 )",
        "0",
        "all bits are cleared by `0`, not by VHDL's `(others => ...)`",
    ),
    certain(
        "( others => 0 )",
        "0",
        "all bits are cleared by `0`, not by VHDL's `(others => ...)`",
    ),
    in_words(
        "( others => $x )",
        "0",
        "Verilog has no `(others => ...)`, as VHDL has",
        "repeat the bit with a replication, as in `{8{$x}}`",
    ),
    likely(
        "$number 'd - $x",
        "-$number'd$x",
        "the sign of a number comes before its width",
    ),
    likely(
        "$number 'sd - $x",
        "-$number'sd$x",
        "the sign of a number comes before its width",
    ),
    likely(
        "$number , <attached> 000",
        "$number_000",
        "digits are grouped with `_`, not with a comma",
    ),
];
