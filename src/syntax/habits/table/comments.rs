//! Comments and directives.

use super::{Habit, certain, in_words, likely};

pub(super) const HABITS: &[Habit] = &[
    certain(
        "[[ # ]] <attached> define|include|ifdef|ifndef|endif|else|undef|timescale",
        "`",
        "a directive starts with a backtick, not with C's `#`",
    )
    .with_help("write `` `$word ``"),
    certain(
        "<new-line> 'define",
        "`define",
        "a directive starts with a backtick, not with an apostrophe",
    ),
    certain(
        "<new-line> 'include",
        "`include",
        "a directive starts with a backtick, not with an apostrophe",
    ),
    certain(
        "<new-line> 'timescale",
        "`timescale",
        "a directive starts with a backtick, not with an apostrophe",
    ),
    certain(
        "<new-line> define|include|ifdef|ifndef|timescale",
        "`$word",
        "the directive `$word` lacks its backtick",
    ),
    certain(
        "`include [[ < $a > ]]",
        "\"$a\"",
        "the file of an `` `include `` goes in double quotes, not in angle brackets",
    ),
    certain(
        "<new-line> [[ # ]] <remark>",
        "//",
        "`#` does not start a comment in Verilog, as it does in Python",
    )
    .with_help("start the comment with `//`"),
    certain(
        "<statement> [[ # ]] <remark>",
        "//",
        "`#` does not start a comment in Verilog, as it does in Python",
    )
    .with_help("start the comment with `//`"),
    likely(
        "[[ # ]] <prose>",
        "//",
        "`#` does not start a comment in Verilog, as it does in Python",
    )
    .with_help("start the comment with `//`"),
    certain(
        "[[ -- ]] <remark>",
        "//",
        "`--` does not start a comment in Verilog, as it does in VHDL",
    )
    .with_help("start the comment with `//`"),
    likely(
        "<new-line> [[ -- ]]",
        "//",
        "`--` does not start a comment in Verilog, as it does in VHDL",
    )
    .with_help("start the comment with `//`"),
    likely(
        "[[ -- ]] <prose>",
        "//",
        "`--` does not start a comment in Verilog, as it does in VHDL",
    )
    .with_help("start the comment with `//`"),
    certain(
        "<before-operand> [[ % ]] <remark>",
        "//",
        "`%` does not start a comment in Verilog",
    )
    .with_help("start the comment with `//`"),
    likely(
        "<before-operand> [[ / ]] <prose>",
        "//",
        "a comment starts with two slashes, and this has one",
    )
    .with_help("start the comment with `//`"),
    certain(
        "<statement> [[ \\\\ ]] $rest",
        "//",
        "a comment starts with `//`, not with backslashes",
    )
    .with_help("start the comment with `//`"),
    likely(
        "<new-line> [[ \"\" $rest ]]",
        "// \"\"$rest",
        "triple quotes do not make a comment in Verilog, as they do in Python",
    )
    .with_help("start the comment with `//`, or put it between `/*` and `*/`"),
    in_words(
        "<statement> [[ $a */ ]]",
        "",
        "this `*/` closes nothing, because comments do not nest: the first `*/` has ended the comment",
        "remove the inner `/*` and `*/`, or start each line with `//`",
    ),
];
