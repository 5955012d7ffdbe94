//! Headers, declarations and assignments.

use super::{Habit, certain, in_words, likely};

pub(super) const HABITS: &[Habit] = &[
    // Headers
    certain(
        "<header> [[ ; ]] input|output|inout|parameter",
        ",",
        "the ports of a header are separated by `,`, not by `;`",
    ),
    certain(
        "<header> [[ ; ]] $name :",
        ",",
        "the ports of a header are separated by `,`, not by `;`",
    ),
    certain(
        "<header> [[ ; ]] )",
        "",
        "no `;` follows the last port of a header",
    ),
    certain(
        "<header> ) [[ : ]]",
        ";",
        "a header ends with `;`, not with `:` as in Python",
    ),
    certain(
        "module $name ( $a ) [[ : ]]",
        ";",
        "a header ends with `;`, not with `:` as in Python",
    ),
    certain(
        "module $name [[ ( ]] parameter $a ) (",
        "#(",
        "a `#` is missing before the list of parameters",
    ),
    in_words(
        "<header> [[ parameter $a , ]] input|output",
        "",
        "a parameter cannot stand among the ports",
        "give it a list of its own before them, as in `module name #(parameter $a) (...);`",
    ),
    in_words(
        "module [[ # ( parameter $a ) ]] $name",
        "",
        "the parameters come after the name of a module",
        "write `module $name #(parameter $a) (...);`",
    ),
    likely(
        "module [[ $name - $other ]]",
        "$name_$other",
        "a name cannot have a `-` in it",
    ),
    likely(
        "<outside> module [[ $name $other ]] (",
        "$name_$other",
        "a name cannot have a space in it",
    ),
    likely(
        "input|output|wire|reg [[ $name - <attached> $other ]]",
        "$name_$other",
        "a name cannot have a `-` in it",
    ),
    likely(
        "] [[ $name - <attached> $other ]]",
        "$name_$other",
        "a name cannot have a `-` in it",
    ),
    certain(
        "$name : in std_logic|bit",
        "input $name",
        "a port is declared as `$cure`, not as in VHDL",
    ),
    certain(
        "$name : out std_logic|bit",
        "output $name",
        "a port is declared as `$cure`, not as in VHDL",
    ),
    certain(
        "$name : input|output",
        "$word $name",
        "the direction of a port comes before its name",
    ),
    // Types
    certain(
        "[[ reg|wire|logic|signed input ]]",
        "input $word",
        "the direction comes first, before `$word`",
    ),
    certain(
        "[[ reg|wire|logic|signed output ]]",
        "output $word",
        "the direction comes first, before `$word`",
    ),
    certain(
        "[[ signed reg|wire|logic ]]",
        "$word signed",
        "`signed` comes after `$word`",
    ),
    certain(
        "[[ unsigned reg|wire|logic ]]",
        "$word",
        "a `$word` is unsigned unless it says `signed`, and nothing comes before the word",
    ),
    certain(
        "[[ [ $a ] input|output|reg|wire|logic|signed ]]",
        "$word [$a]",
        "the range comes after `$word`",
    ),
    likely(
        "wire [[ reg ]]",
        "",
        "a signal is a `wire` or a `reg`, and cannot be both",
    ),
    likely(
        "reg [[ wire ]]",
        "",
        "a signal is a `wire` or a `reg`, and cannot be both",
    ),
    in_words(
        "<header> , [[ [ $a ] ]] $name",
        "",
        "a port with another range needs its direction again",
        "write `input [$a] $name` or `output [$a] $name`",
    ),
    in_words(
        "<module> , [[ [ $a ] ]] $name",
        "",
        "one declaration has one range, which all its names share",
        "give `[$a] $name` a declaration of its own",
    ),
    certain(
        "<statement> const int|integer|reg|wire|logic",
        "localparam",
        "a constant is declared with `localparam`, not with `$found`",
    ),
    certain(
        "<statement> [[ const|constant|final ]]",
        "localparam",
        "a constant is declared with `localparam`, not with `$found`",
    ),
    certain(
        "<statement> constant $name : integer|natural :=",
        "localparam $name =",
        "a constant is declared with `localparam`, not as in VHDL",
    ),
    likely(
        "<statement> signal <variable> $name : std_logic|bit",
        "reg $name",
        "a signal is declared as `$cure`, not as in VHDL",
    ),
    likely(
        "<statement> signal <variable> $name : std_logic_vector|unsigned|bit_vector ( $a downto $b )",
        "reg [$a:$b] $name",
        "a signal is declared as `$cure`, not as in VHDL",
    ),
    likely(
        "<statement> signal $name : std_logic|bit",
        "wire $name",
        "a signal is declared as `$cure`, not as in VHDL",
    ),
    likely(
        "<statement> signal $name : std_logic_vector|unsigned|bit_vector ( $a downto $b )",
        "wire [$a:$b] $name",
        "a signal is declared as `$cure`, not as in VHDL",
    ),
    likely(
        "input|output [[ std_logic_vector ( $a downto $b ) ]]",
        "[$a:$b]",
        "a vector is declared with a range, not with VHDL's `std_logic_vector`",
    ),
    likely(
        "input|output [[ bool|boolean|std_logic|signal ]] $name",
        "",
        "Verilog has no type `$found`: a port without a type has one bit",
    ),
    likely(
        "<module> <statement> [[ bool|boolean|std_logic|signal|var|let ]] <variable> $name",
        "reg",
        "Verilog has no type `$found`: a signal is a `wire` or a `reg`",
    ),
    likely(
        "<module> <statement> [[ bool|boolean|std_logic|signal|var|let ]] $name",
        "wire",
        "Verilog has no type `$found`: a signal is a `wire` or a `reg`",
    ),
    likely(
        "input|output [[ char|uint8_t ]] $name",
        "[7:0]",
        "Verilog has no type `$found`: a width is given by a range",
    ),
    likely(
        "<statement> [[ char|uint8_t|uint8 ]] $name",
        "reg [7:0]",
        "Verilog has no type `$found`: a width is given by a range",
    ),
    likely(
        "<statement> [[ uint16_t|uint16|short ]] $name",
        "reg [15:0]",
        "Verilog has no type `$found`: a width is given by a range",
    ),
    likely(
        "<statement> [[ uint32_t|uint32|uint|long ]] $name",
        "reg [31:0]",
        "Verilog has no type `$found`: a width is given by a range",
    ),
    likely(
        "<statement> [[ unsigned int ]] $name",
        "reg [31:0]",
        "Verilog has no type `$found`: a width is given by a range",
    ),
    certain(
        "parameter|localparam [[ $name $x ]]",
        "$name = $x",
        "a `=` is missing between the parameter and its value",
    ),
    in_words(
        "parameter|localparam [[ $name ]] ;",
        "$name = 0",
        "`$name` has no value, and a parameter must have one",
        "write `$word $name = 8;`, with the value that it is to have",
    ),
    in_words(
        "reg $name [ $a ] [[ = { $b } ]]",
        "",
        "an array cannot be given its values in braces, as it can in C",
        "assign each word in an `initial` block, as in `initial $name[0] = ...;`",
    ),
    in_words(
        "] $name [ $a ] [[ = { $b } ]]",
        "",
        "an array cannot be given its values in braces, as it can in C",
        "assign each word in an `initial` block, as in `initial $name[0] = ...;`",
    ),
    // Assignments
    certain(
        "assign $x [[ <= ]]",
        "=",
        "an `assign` takes `=`, and `<=` is only for `always` blocks",
    ),
    certain(
        "assign $x [[ == ]]",
        "=",
        "`==` compares, and an assignment takes `=`",
    ),
    certain(
        "<clocked> <statement> $x [[ == ]]",
        "<=",
        "`==` compares, and an assignment at a clock takes `<=`",
    ),
    certain(
        "<process> <statement> $x [[ == ]]",
        "=",
        "`==` compares, and an assignment takes `=`",
    ),
    likely(
        "<clocked> <statement> $x [[ := ]]",
        "<=",
        "Verilog has no `:=` as VHDL has: it assigns with `=`, or with `<=` at a clock",
    ),
    certain(
        "$x [[ := ]]",
        "=",
        "Verilog has no `:=` as VHDL has: it assigns with `=`, or with `<=` at a clock",
    ),
    certain(
        "<process> <statement> $x [[ < = ]]",
        "<=",
        "`<=` is one operator, with no space in it",
    ),
    certain(
        "<process> <statement> $x [[ =< ]]",
        "<=",
        "the non-blocking assignment is written `<=`, not `=<`",
    ),
    likely(
        "<process> <statement> $x [[ <- ]]",
        "<=",
        "the non-blocking assignment is written `<=`, not `<-`",
    ),
    likely(
        "<process> <statement> $x [[ => ]]",
        "<=",
        "the non-blocking assignment is written `<=`, not `=>`",
    ),
    in_words(
        "[[ assign ]] begin",
        "always @*",
        "`assign` takes one assignment, and no block",
        "drop `begin` and `end`, and start each assignment with its own `assign`",
    ),
    certain(
        "<module> ; [[ $x <= ]]",
        "assign $x =",
        "outside an `always` block an assignment is `assign $x = ...`, not `$x <= ...` as in VHDL",
    ),
    likely(
        "<module> <statement> $x <=",
        "assign $x =",
        "outside an `always` block an assignment is `assign $x = ...`, not `$x <= ...` as in VHDL",
    ),
    likely(
        "<module> <statement> [[ $x ]] =",
        "assign $x",
        "`assign` is missing: outside an `always` block, an assignment starts with it",
    ),
    certain(
        "assign wire",
        "wire",
        "a `wire` with a value needs no `assign`",
    ),
    likely(
        "assign [[ [ $a ] $name ]] =",
        "$name[$a]",
        "a select comes after the name",
    ),
    in_words(
        "assign [[ $x += ]]",
        "$x =",
        "an `assign` is a permanent connection, and cannot add to `$x` with `+=`",
        "count in a clocked block, as in `always @(posedge clock) $x <= $x + ...;`",
    ),
    in_words(
        "assign [[ $x ++ ]]",
        "$x = 0",
        "an `assign` is a permanent connection, and cannot count with `++`",
        "count in a clocked block, as in `always @(posedge clock) $x <= $x + 1;`",
    ),
    in_words(
        "[[ $x |= ]] $a ;",
        "$x =",
        "an `assign` gives `$x` all its value at once, and cannot change it with `|=`",
        "join all the terms with `|` in one `assign`",
    ),
    likely(
        "<statement> [[ $x , $y ]] =",
        "{$x, $y}",
        "several targets are joined in braces, not listed as in Python",
    ),
    likely(
        "assign [[ $x , $y ]] =",
        "{$x, $y}",
        "several targets are joined in braces, not listed as in Python",
    ),
    in_words(
        "<statement> [[ $x = $y = ]] $z ;",
        "$x =",
        "assignments cannot be chained, as they can in C",
        "assign `$x` and `$y` in a statement each",
    ),
    in_words(
        "assign [[ $x = $y = ]] $z ;",
        "$x =",
        "assignments cannot be chained, as they can in C",
        "assign `$x` and `$y` in a statement each",
    ),
    in_words(
        "<statement> [[ $x <= $y = ]] $z ;",
        "$x <=",
        "assignments cannot be chained, as they can in C",
        "assign `$x` and `$y` in a statement each",
    ),
    in_words(
        "<statement> [[ return $a ; ]]",
        ";",
        "only a function can `return`: a module gives its results through its outputs",
        "assign `$a` to an output",
    ),
];
