//! `gatesat man` prints the manual page: all commands on one page, with each option that they share
//! described once.
//!
//! `clap_mangen` makes a page for one command, so this puts sections of such pages together. The
//! options that are shared are those under a heading in `--help`.

use std::collections::BTreeSet;
use std::io::{self, Write};

use clap::{Arg, Command};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

use crate::cli::console::Console;
use crate::cli::output::plain::PlainText;
use crate::cli::status::Status;

/// Turns off hyphens and stretched spaces, which would change how options look.
const RAGGED_RIGHT: &str = ".nh\n.ad l\n";
const NEW_PARAGRAPH: &str = ".PP\n";

/// One of the methods with which `clap_mangen` writes a section.
type RenderSection = fn(&Man, &mut dyn Write) -> io::Result<()>;

/// `program` is clap's description of the whole command line.
pub(crate) fn print_manual(program: Command, console: &mut Console) -> Status {
    let text = page(&program.disable_help_subcommand(true));
    console.print(&PlainText { text }, Status::Yes)
}

fn page(program: &Command) -> String {
    let commands: Vec<Command> = program
        .get_subcommands()
        .map(|command| {
            let name = format!("gatesat {}", command.get_name());
            command.clone().bin_name(name).disable_help_flag(true)
        })
        .collect();

    let mut page = introduction(program);
    for command in &commands {
        page += &command_section(command);
    }

    let with_program: Vec<&Command> = commands.iter().chain([program]).collect();
    page + &shared_option_sections(&with_program)
}

fn introduction(program: &Command) -> String {
    [
        render(program, Man::render_title),
        RAGGED_RIGHT.into(),
        heading("NAME"),
        section_body(program, Man::render_name_section),
        heading("SYNOPSIS"),
        usage(program),
        heading("DESCRIPTION"),
        section_body(program, Man::render_description_section),
        examples(program),
    ]
    .concat()
}

fn command_section(command: &Command) -> String {
    [
        heading(&format!("GATESAT {}", command.get_name().to_uppercase())),
        section_body(command, Man::render_description_section),
        NEW_PARAGRAPH.into(),
        usage(command),
        describe_options(command, |option| option.get_help_heading().is_none()),
        mention_shared_options(command),
        examples(command),
    ]
    .concat()
}

/// A section for each heading of `--help`, in which each option appears once.
fn shared_option_sections(commands: &[&Command]) -> String {
    let groups: BTreeSet<&str> = commands
        .iter()
        .flat_map(|command| command.get_arguments())
        .filter_map(Arg::get_help_heading)
        .collect();

    let mut text = String::new();
    let mut described = BTreeSet::new();
    for group in groups {
        text += &heading(&format!("OPTIONS: {}", group.to_uppercase()));
        for command in commands {
            text += &describe_options(command, |option| {
                option.get_help_heading() == Some(group)
                    && described.insert(option.get_id().clone())
            });
        }
    }
    text
}

fn heading(text: &str) -> String {
    Roff::new().control("SH", [text]).to_roff()
}

fn usage(command: &Command) -> String {
    let usage = command.clone().render_usage().to_string();
    Roff::new()
        .text([bold(usage.trim_start_matches("Usage: "))])
        .to_roff()
}

fn describe_options(command: &Command, mut is_wanted: impl FnMut(&Arg) -> bool) -> String {
    let with_others_hidden = command
        .clone()
        .disable_help_flag(true)
        .disable_version_flag(true)
        .mut_args(|option| {
            let is_hidden = option.is_hide_set() || !is_wanted(&option);
            option.hide(is_hidden)
        });
    section_body(&with_others_hidden, Man::render_options_section)
}

fn mention_shared_options(command: &Command) -> String {
    let flags: Vec<String> = command
        .get_arguments()
        .filter(|option| option.get_help_heading().is_some())
        .filter_map(flag)
        .collect();
    if flags.is_empty() {
        return String::new();
    }

    Roff::new()
        .control("PP", [])
        .text([roman(format!("Described below: {}.", flags.join(", ")))])
        .to_roff()
}

fn flag(option: &Arg) -> Option<String> {
    match option.get_long() {
        Some(long) => Some(format!("--{long}")),
        None => Some(format!("-{}", option.get_short()?)),
    }
}

/// The text that ends the command's `--help`, with its lines as they are.
fn examples(command: &Command) -> String {
    let text = command
        .get_after_help()
        .map(ToString::to_string)
        .unwrap_or_default();
    Roff::new()
        .control("PP", [])
        .control("nf", [])
        .text([roman(text)])
        .control("fi", [])
        .to_roff()
}

/// A section without its headings. The definitions with which `clap_mangen` starts every section
/// are left out too, since the title has made them.
fn section_body(command: &Command, section: RenderSection) -> String {
    let text = render(command, section);
    let definitions = Roff::new().render();

    text.strip_prefix(&definitions)
        .unwrap_or(&text)
        .split_inclusive('\n')
        .filter(|line| !line.starts_with(".SH"))
        .collect()
}

fn render(command: &Command, section: RenderSection) -> String {
    let mut bytes = Vec::new();
    // Writing to memory cannot fail.
    let _ = section(&Man::new(command.clone()), &mut bytes);
    String::from_utf8_lossy(&bytes).into()
}
