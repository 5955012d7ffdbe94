//! The list of commands: their help, their examples, and the start of each.
//!
//! The doc comments on `CommandLine` and on the variants of `Command` are the text of `--help`.

use clap::{CommandFactory, Parser, Subcommand};

use super::commands::{
    Check, Completions, Convert, Count, Equiv, Eval, Explain, Lsp, Prove, Solve, Stats,
    print_manual,
};
use super::console::{Appearance, Console};
use super::options::MessageOptions;
use super::status::{Failure, Status};

/// Reads a netlist, says what is wrong with it, and decides what it can output
#[derive(Parser)]
#[command(name = "gatesat", version, max_term_width = 100)]
#[command(
    after_help = "Exit status: 0 yes, 1 no, 2 the question could not be asked, 3 undecided.\n\n\
    Example:\n  gatesat solve alarm.v"
)]
pub(super) struct CommandLine {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    messages: MessageOptions,
}

impl CommandLine {
    pub fn run(&self) -> Status {
        let mut console = Console::new(Appearance {
            format: self.messages.format,
            color: self.messages.color,
        });
        let outcome = console
            .configure(&self.messages)
            .and_then(|()| self.command.run(&mut console));
        console.finish(outcome)
    }
}

#[derive(Subcommand)]
enum Command {
    /// Say what is wrong with a design
    #[command(after_help = "Example:
  gatesat check alu.v adder.v --deny-warnings")]
    Check(Check),
    /// Decide whether each output can be 1
    #[command(after_help = "Examples:
  gatesat solve alarm.v
  gatesat solve mul.v --require 'p == 143 && a > 1 && b > 1'")]
    Solve(Solve),
    /// Decide whether a claim holds for every input
    #[command(after_help = "Example:
  gatesat prove adder.v --that 'sum == a + b'")]
    Prove(Prove),
    /// Decide whether two designs compute the same
    #[command(after_help = "Examples:
  gatesat equiv adder.v adder.aig
  gatesat equiv adders.v --left-top ripple --right-top lookahead")]
    Equiv(Equiv),
    /// Count the inputs that satisfy the constraints, or that make every output 1
    #[command(after_help = "Example:
  gatesat count adder.v --require 'sum == 9' --list 3")]
    Count(Count),
    /// Compute the outputs for given inputs
    #[command(after_help = "Examples:
  gatesat eval adder.v --set a=3 --set b=0xC
  gatesat eval alarm.v --table")]
    Eval(Eval),
    /// Show a design's ports, gates and depth
    #[command(after_help = "Example:
  gatesat stats mapped.v --lib cells.lib")]
    Stats(Stats),
    /// Write the circuit in another format, or draw it
    #[command(after_help = "Examples:
  gatesat convert adder.v -o adder.aig
  gatesat convert alarm.v -o alarm.svg")]
    Convert(Convert),
    /// Explain a diagnostic code, or list them
    #[command(after_help = "Example:
  gatesat explain undriven-net")]
    Explain(Explain),
    /// Serve an editor, with the Language Server Protocol on standard input and output
    #[command(after_help = "Example, as the command in an editor's settings:
  gatesat lsp --lib cells.lib")]
    Lsp(Lsp),
    /// Print a shell's completion script
    #[command(after_help = "Example:
  gatesat completions bash > ~/.local/share/bash-completion/completions/gatesat")]
    Completions(Completions),
    /// Print the manual page
    #[command(after_help = "Examples:
  gatesat man | man -l -
  gatesat man > ~/.local/share/man/man1/gatesat.1")]
    Man,
}

impl Command {
    fn run(&self, console: &mut Console) -> Result<Status, Failure> {
        match self {
            Self::Check(check) => check.run(console),
            Self::Solve(solve) => solve.run(console),
            Self::Prove(prove) => prove.run(console),
            Self::Equiv(equiv) => equiv.run(console),
            Self::Count(count) => count.run(console),
            Self::Eval(eval) => eval.run(console),
            Self::Stats(stats) => stats.run(console),
            Self::Convert(convert) => convert.run(console),
            Self::Explain(explain) => explain.run(console),
            Self::Lsp(lsp) => Ok(lsp.run(console)),
            Self::Completions(completions) => Ok(completions.run(CommandLine::command(), console)),
            Self::Man => Ok(print_manual(CommandLine::command(), console)),
        }
    }
}
