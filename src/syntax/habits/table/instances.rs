//! Instances and gates.

use super::{Habit, certain, in_words, likely};

pub(super) const HABITS: &[Habit] = &[
    certain(
        "<module> <before-operand> [[ $name => $a ]] ,",
        ".$name($a)",
        "a port is connected as `.port(signal)`, not with VHDL's `=>`",
    ),
    certain(
        "<module> <before-operand> [[ $name => $a ]] )",
        ".$name($a)",
        "a port is connected as `.port(signal)`, not with VHDL's `=>`",
    ),
    certain(
        ". $name = $a ,",
        ".$name($a),",
        "a port is connected as `.port(signal)`, not with `=`",
    ),
    certain(
        "[[ . $name = $a ]] )",
        ".$name($a)",
        "a port is connected as `.port(signal)`, not with `=`",
    ),
    certain(
        "<module> ( [[ $name = $x ]] ,",
        ".$name($x)",
        "a port or parameter is given as `.name(value)`, not with `=` as in Python",
    ),
    certain(
        "<module> , [[ $name = $x ]]",
        ".$name($x)",
        "a port or parameter is given as `.name(value)`, not with `=` as in Python",
    ),
    certain(
        "<module> # ( [[ $name = $a ]] )",
        ".$name($a)",
        "a port or parameter is given as `.name(value)`, not with `=` as in Python",
    ),
    certain(
        "<before-operand> . $name [[ [ $a ] ]]",
        "($a)",
        "the signal of a port goes in round brackets",
    ),
    in_words(
        "<before-operand> . $name [[ [ $a ] ]] (",
        "",
        "a port is connected as a whole, and cannot have a select",
        "join the signals instead, as in `.$name({high, low})`",
    ),
    certain(
        "<module> ) [[ ; ]] .",
        ",",
        "the connections of an instance are separated by `,`, not by `;`",
    ),
    certain(
        "<statement> $name $other # ( $a )",
        "$name #($a) $other",
        "the parameters come before the name of the instance",
    ),
    certain(
        "<statement> $name ( $a ) $other (",
        "$name #($a) $other (",
        "a `#` is missing before the parameters",
    ),
    certain(
        "<statement> $name < $a > $other",
        "$name #($a) $other",
        "parameters are given as `#(...)`, not in angle brackets",
    ),
    certain(
        "<statement> $other : $name port map",
        "$name $other",
        "an instance is written `$name $other(...)`, not with VHDL's `port map`",
    ),
    certain(
        "<statement> $name $other [[ port map ]]",
        "",
        "an instance has no `port map`, as it has in VHDL",
    ),
    likely(
        "<module> <statement> $other = new $name",
        "$name $other",
        "an instance is written `$name $other(...)`, not with `new`",
    ),
    likely(
        "<module> <statement> $name [[ $other = new $x ]] (",
        "$other",
        "an instance is written `$name $other(...)`, not with `new`",
    ),
    likely(
        "; [[ module ]] $name $other (",
        "",
        "an instance starts with the name of its module, without the word `module`",
    ),
    likely(
        "<instance> ( [[ input|output $name ]]",
        "$name",
        "the connections of an instance have no directions",
    ),
    likely(
        "<instance> , [[ input|output $name ]]",
        "$name",
        "the connections of an instance have no directions",
    ),
    in_words(
        "<statement> and|or|xor|nand|nor|xnor|not|buf $name [[ ( . $a ) ]]",
        "(y, a, b)",
        "the terminals of `$word` have no names, because it is a built-in gate",
        "list the signals in order, output first, as in `$word $name(y, a, b);`",
    ),
];
