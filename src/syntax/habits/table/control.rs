//! `if`, `case`, loops and the events of an `always` block.

use super::{Habit, certain, in_words, likely};

pub(super) const HABITS: &[Habit] = &[
    // `if`
    certain(
        "<statement> elif|elsif|elseif",
        "else if",
        "`$word` is not a keyword: Verilog writes `else if`",
    ),
    certain(
        "if ( $a ) [[ then ]] <single>",
        "",
        "no `then` follows the condition of an `if`, as it does in VHDL",
    ),
    likely(
        "if ( $a ) [[ then ]]",
        "",
        "no `then` follows the condition of an `if`, as it does in VHDL",
    ),
    certain(
        "if [[ $a then ]] <single>",
        "($a)",
        "an `if` has its condition in round brackets, and no `then` as in VHDL",
    ),
    likely(
        "if [[ $a then ]]",
        "($a)",
        "an `if` has its condition in round brackets, and no `then` as in VHDL",
    ),
    certain(
        "if ( $a ) [[ : ]] <single>",
        "",
        "no `:` follows the condition of an `if`, as it does in Python",
    ),
    likely(
        "if ( $a ) [[ : ]]",
        "",
        "no `:` follows the condition of an `if`, as it does in Python",
    ),
    certain(
        "if [[ $a : ]] <single>",
        "($a)",
        "an `if` has its condition in round brackets, and no `:` as in Python",
    ),
    likely(
        "if [[ $a : ]]",
        "($a)",
        "an `if` has its condition in round brackets, and no `:` as in Python",
    ),
    likely(
        "else [[ : ]]",
        "",
        "no `:` follows `else`, as it does in Python",
    ),
    certain(
        "if|while|case|casez|casex [[ $a ]] <new-line>",
        "($a)",
        "what `$word` tests must be in round brackets",
    ),
    certain(
        "if|while [[ $a ]] begin",
        "($a)",
        "what `$word` tests must be in round brackets",
    ),
    likely(
        "if [[ $a ]] <after-operand> $name",
        "($a)",
        "what `if` tests must be in round brackets",
    ),
    likely(
        "[[ else ]] ( $a )",
        "else if",
        "`else` takes no condition, so an `if` is missing",
    ),
    certain(
        "end [[ ; ]] else",
        "",
        "the `;` after `end` finishes the `if`, so the `else` belongs to nothing",
    ),
    certain(
        "; [[ ; ]] else",
        "",
        "the second `;` finishes the `if`, so the `else` belongs to nothing",
    ),
    likely(
        "if ( $a ) [[ ; ]]",
        "",
        "the `;` after the condition is all that this `if` governs",
    ),
    likely(
        "end if ;",
        "",
        "Verilog has no `end if;` as VHDL has: an `if` ends with its statement",
    ),
    certain(
        "end [[ if|loop|process|always|for ; ]]",
        "",
        "a block is closed by `end` alone, not by `end $word;` as in VHDL",
    ),
    likely(
        "<statement> endif|endfor|endalways|endwhile|fi ;",
        "",
        "there is no `$word` in Verilog: only a `begin` needs closing, by `end`",
    ),
    likely(
        "<statement> endif|endfor|endalways|endwhile|fi",
        "",
        "there is no `$word` in Verilog: only a `begin` needs closing, by `end`",
    ),
    likely(
        "<statement> endif|endfor|endalways|endwhile|fi",
        "end",
        "there is no `$word` in Verilog: a `begin` is closed by `end`",
    ),
    in_words(
        "<process> if ( [[ posedge|negedge $x ]] )",
        "$x",
        "an edge cannot be tested by an `if`",
        "test the level of `$x` here; if the block is to start at its edge, add `$word $x` to the block's list",
    ),
    // `case`
    certain(
        "<statement> [[ switch|match ]] (",
        "case",
        "`$word` is not a keyword: Verilog writes `case (...) ... endcase`",
    ),
    likely(
        "<statement> [[ case $x ]] :",
        "$x",
        "a case item is only its value, without the word `case` as in C",
    ),
    certain(
        "<statement> when others =>",
        "default:",
        "Verilog writes `default:` for VHDL's `when others =>`",
    ),
    certain(
        "<statement> when $a =>",
        "$a:",
        "a case item is written `$cure`, not with VHDL's `when` and `=>`",
    ),
    certain(
        "<process> <statement> $x [[ => ]]",
        ":",
        "a `:` follows the value of a case item, not VHDL's `=>`",
    ),
    certain(
        "case|casez|casex ( $a ) [[ is ]]",
        "",
        "no `is` follows the subject of a `case`, as it does in VHDL",
    ),
    certain(
        "case [[ $a is ]]",
        "($a)",
        "a `case` has its subject in round brackets, and no `is` as in VHDL",
    ),
    certain(
        "case|casez|casex ( $a ) [[ : ]]",
        "",
        "no `:` follows the subject of a `case`",
    ),
    certain(
        "case|casez|casex ( $a ) [[ ; ]]",
        "",
        "no `;` follows the subject of a `case`",
    ),
    certain(
        "end case ;",
        "endcase",
        "`endcase` is one word, and has no `;`",
    ),
    certain("end case", "endcase", "`endcase` is one word"),
    certain(
        "<process> <statement> break ;",
        "",
        "a `case` item ends by itself, and needs no `break` as in C",
    ),
    likely(
        "<process> <statement> [[ else : ]]",
        "default:",
        "the last item of a `case` is `default:`, not `else`",
    ),
    likely(
        "<process> <statement> [[ else ]] $x =",
        "default:",
        "the last item of a `case` is `default:`, not `else`",
    ),
    in_words(
        "<process> <statement> [[ $x : ]] $y :",
        "",
        "a case item does not fall through to the next, as it does in C",
        "list the values of one item with commas, as in `$x, $y:`",
    ),
    in_words(
        "<process> <statement> [[ $x to|downto $y ]] :",
        "$x",
        "a case item cannot be a range",
        "list the values with commas, or use an `if` with `>=` and `<=`",
    ),
    in_words(
        "<process> <statement> [[ $x .. $y ]] :",
        "$x",
        "a case item cannot be a range",
        "list the values with commas, or use an `if` with `>=` and `<=`",
    ),
    in_words(
        "<process> <statement> [[ $x ... $y ]] :",
        "$x",
        "a case item cannot be a range",
        "list the values with commas, or use an `if` with `>=` and `<=`",
    ),
    in_words(
        "<process> <statement> [[ [ $x : $y ] ]] :",
        "$x",
        "a case item cannot be a range",
        "list the values with commas, or use an `if` with `>=` and `<=`",
    ),
    // Loops
    likely(
        "for $name in range ( $a , $b ) :",
        "for ($name = $a; $name < $b; $name = $name + 1)",
        "a `for` has a start, a condition and a step, and no `in range` as in Python",
    ),
    likely(
        "for $name in range ( $a ) :",
        "for ($name = 0; $name < $a; $name = $name + 1)",
        "a `for` has a start, a condition and a step, and no `in range` as in Python",
    ),
    likely(
        "for $name in range ( $a )",
        "for ($name = 0; $name < $a; $name = $name + 1)",
        "a `for` has a start, a condition and a step, and no `in range` as in Python",
    ),
    likely(
        "for ( $name in range ( $a ) )",
        "for ($name = 0; $name < $a; $name = $name + 1)",
        "a `for` has a start, a condition and a step, and no `in range` as in Python",
    ),
    likely(
        "for $name in $a to $b loop|generate",
        "for ($name = $a; $name <= $b; $name = $name + 1)",
        "a `for` has a start, a condition and a step, and no `in ... to` as in VHDL",
    ),
    certain(
        "for ( [[ $a , $b , $c ]] )",
        "$a; $b; $c",
        "the three parts of a `for` are separated by `;`, not by commas",
    ),
    certain(
        "for ( $name [[ <= ]]",
        "=",
        "the counter of a `for` is assigned with `=`, not with `<=`",
    ),
    certain(
        "; $name [[ <= ]] $a )",
        "=",
        "the counter of a `for` is assigned with `=`, not with `<=`",
    ),
    likely(
        "for ( $name = $a ; [[ $b ]] )",
        "$b; $name = $name + 1",
        "this `for` has no step",
    ),
    certain(
        "for ( $name = $a ; $b ; [[ $other + $number ]] )",
        "$other = $other + $number",
        "the step of a `for` must assign its counter",
    ),
    certain(
        "; $a [[ ; ]] )",
        "",
        "no `;` goes before the closing bracket",
    ),
    // Events
    certain(
        "always|always_ff [[ ( $a ) ]]",
        "@($a)",
        "an `@` is missing before the sensitivity list",
    ),
    certain(
        "always [[ (*) ]]",
        "@(*)",
        "an `@` is missing before the sensitivity list",
    ),
    certain(
        "always [[ * ]]",
        "@*",
        "an `@` is missing before the sensitivity list",
    ),
    certain(
        "@ [[ posedge|negedge $name or $a $other ]] begin",
        "($word $name or $a $other)",
        "the sensitivity list must be in round brackets",
    ),
    certain(
        "@ [[ posedge|negedge $name ]]",
        "($word $name)",
        "the sensitivity list must be in round brackets",
    ),
    certain(
        "always [[ posedge|negedge $name ]]",
        "@($word $name)",
        "the sensitivity list must be in round brackets, after an `@`",
    ),
    certain("[[ @ always ]]", "always @", "the `@` comes after `always`"),
    certain(
        "<module> <statement> [[ @ ]] (",
        "always @",
        "`always` is missing before this sensitivity list",
    ),
    likely(
        "always_comb|always_latch [[ @ ( $a ) ]]",
        "",
        "`$word` takes no sensitivity list",
    ),
    certain(
        "always_comb|always_latch [[ @ (*) ]]",
        "",
        "`$word` takes no sensitivity list",
    ),
    certain(
        "always_comb|always_latch [[ @* ]]",
        "",
        "`$word` takes no sensitivity list",
    ),
    likely("@ [[ ( ) ]]", "(*)", "this sensitivity list is empty"),
    certain(
        "$name posedge|negedge",
        "$word $name",
        "`$word` comes before the name of its signal",
    ),
    certain(
        "posedge|negedge $name [[ || ]]",
        "or",
        "the events of a sensitivity list are joined by `or`, not by `$found`",
    ),
    certain(
        "posedge|negedge $name [[ | ]]",
        "or",
        "the events of a sensitivity list are joined by `or`, not by `$found`",
    ),
    likely(
        "posedge|negedge $name [[ && ]]",
        "or",
        "the events of a sensitivity list are joined by `or`, not by `$found`",
    ),
    likely(
        "posedge|negedge $name [[ & ]]",
        "or",
        "the events of a sensitivity list are joined by `or`, not by `$found`",
    ),
    certain(
        "[[ rising|positive|pos edge ]] $name",
        "posedge",
        "a rising edge is written `posedge`",
    ),
    certain(
        "[[ falling|negative|neg edge ]] $name",
        "negedge",
        "a falling edge is written `negedge`",
    ),
    in_words(
        "[[ $name 'event ]]",
        "$name",
        "Verilog has no `'event` as VHDL has",
        "start the block with `always @(posedge $name)`, and drop this test",
    ),
    certain(
        "@ ( $a ) [[ ; ]]",
        "",
        "the `;` after the sensitivity list is all that this `always` governs",
    ),
    certain(
        "@ (*) [[ ; ]]",
        "",
        "the `;` after the sensitivity list is all that this `always` governs",
    ),
    certain(
        "@* [[ ; ]]",
        "",
        "the `;` after the sensitivity list is all that this `always` governs",
    ),
    certain("@ ( $a ) [[ : ]]", "", "no `:` follows a sensitivity list"),
    certain("@ (*) [[ : ]]", "", "no `:` follows a sensitivity list"),
    likely(
        "<module> <statement> [[ process ]] (",
        "always @",
        "Verilog writes `always @(...)` for VHDL's `process`",
    ),
    certain(
        "<statement> end function|task|module|generate ;",
        "end$word",
        "`$cure` is one word, and has no `;`",
    ),
    certain(
        "<statement> end $name ;",
        "endmodule",
        "a module is closed by `endmodule`, not by `end $name;` as in VHDL",
    ),
];
