//! The server in a real editor. `neovim.lua` plays the user.

use std::path::Path;

use super::HALF;
use crate::support::markdown::code_blocks;
use crate::support::{GATESAT, Run, Scratch, project_text};

/// Once the typo in `bpth` is mended, `never` is a constant.
const TOP_WITH_TYPO: &str = "\
module top(input a, b, output never);
  wire both, one;
  half h(.a(a), .b(b), .sum(one), .carry(both));
  /* é😀 */ assign never = one & bpth;
endmodule
";

fn set_up_in_the_manual() -> String {
    let manual = project_text("docs/editor.md");
    let lua = code_blocks(&manual)
        .into_iter()
        .find(|block| block.language == "lua");
    lua.unwrap().text.into()
}

/// Runs `steps.lua` under `init.lua`, with this gatesat on the path and none of the user's files.
fn run_neovim(scratch: &Scratch) -> Run {
    let mut variables = Vec::new();
    for kind in ["CACHE", "STATE", "DATA", "CONFIG"] {
        variables.push(format!("XDG_{kind}_HOME={}", scratch.path().display()));
    }
    let programs = Path::new(GATESAT).parent().unwrap().display();
    variables.push(format!(
        "PATH={programs}:{}",
        std::env::var("PATH").unwrap()
    ));

    let mut arguments: Vec<_> = variables.iter().map(String::as_str).collect();
    arguments.extend(["nvim", "--headless", "-n", "-i", "NONE"]);
    arguments.extend(["-u", "init.lua", "-c", "luafile steps.lua"]);
    scratch.run("env", &arguments)
}

#[test]
#[ignore = "needs Neovim"]
fn neovim_works_with_the_set_up_in_the_manual() {
    let scratch = Scratch::new()
        .with("init.lua", set_up_in_the_manual())
        .with("steps.lua", include_str!("neovim.lua"))
        .with("top.v", TOP_WITH_TYPO)
        .with("parts/half.v", HALF);

    let printed = run_neovim(&scratch).expect(0).stdout;

    let expected = [
        "unknown-net: bpth",
        "constant-net: one & both",
        "  /* é😀 */ assign never = one & both;",
        "output never: 1 bit",
        "Driven by `assign never = one & both` (line 4).",
        "Proved constant: always 0.",
        "half.v: carry);",
        "[Module] half, [Field] a, [Field] b, [Field] sum, [Field] carry",
    ];
    assert_eq!(printed.lines().collect::<Vec<_>>(), expected);
}
