//! The manual page: all commands on one page, with each option that they share described once.

use std::collections::BTreeSet;
use std::io::{self, Write};

use clap::{Arg, Command};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, bold, roman};

type Render = fn(&Man, &mut dyn Write) -> io::Result<()>;

pub(crate) fn page(program: Command) -> String {
    let program = program.disable_help_subcommand(true);
    let commands: Vec<_> = program
        .get_subcommands()
        .map(|command| {
            command
                .clone()
                .bin_name(format!("gatesat {}", command.get_name()))
                .disable_help_flag(true)
        })
        .collect();
    let (mut page, whole) = (String::new(), Man::new(program.clone()));
    page += &rendered(&whole, Man::render_title);
    // Neither hyphens nor stretched spaces, which would change how options look.
    page += ".nh\n.ad l\n";
    page += &(heading("NAME") + &section(&program, Man::render_name_section));
    page += &(heading("SYNOPSIS") + &usage(&program));
    page += &(heading("DESCRIPTION")
        + &section(&program, Man::render_description_section)
        + &closing(&program));
    for command in &commands {
        page += &heading(&format!("GATESAT {}", command.get_name().to_uppercase()));
        page += &(section(command, Man::render_description_section) + ".PP\n");
        page += &usage(command);
        page += &(options(command, |option| option.get_help_heading().is_none())
            + &shared_options(command));
        page += &closing(command);
    }
    let everyone = || commands.iter().chain([&program]);
    let groups: BTreeSet<_> = everyone()
        .flat_map(Command::get_arguments)
        .filter_map(Arg::get_help_heading)
        .collect();
    let mut described = BTreeSet::new();
    for group in groups {
        page += &heading(&format!("OPTIONS: {}", group.to_uppercase()));
        for command in everyone() {
            page += &options(command, |option| {
                option.get_help_heading() == Some(group)
                    && described.insert(option.get_id().clone())
            });
        }
    }
    page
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

fn shared_options(command: &Command) -> String {
    let shared = command
        .get_arguments()
        .filter(|option| option.get_help_heading().is_some());
    let flag = |option: &Arg| {
        option
            .get_long()
            .map(|long| format!("--{long}"))
            .or(option.get_short().map(|c| format!("-{c}")))
    };
    match shared.filter_map(flag).collect::<Vec<_>>().join(", ") {
        flags if flags.is_empty() => flags,
        flags => Roff::new()
            .control("PP", [])
            .text([roman(format!("Described below: {flags}."))])
            .to_roff(),
    }
}

fn rendered(man: &Man, render: Render) -> String {
    let mut bytes = Vec::new();
    // Writing to memory cannot fail.
    let _ = render(man, &mut bytes);
    String::from_utf8_lossy(&bytes).into()
}

/// Without its headings, and the definitions that start each piece and that the title has made.
fn section(command: &Command, render: Render) -> String {
    let (text, definitions) = (
        rendered(&Man::new(command.clone()), render),
        Roff::new().render(),
    );
    let lines = text
        .strip_prefix(&definitions)
        .unwrap_or(&text)
        .split_inclusive('\n');
    lines.filter(|line| !line.starts_with(".SH")).collect()
}

fn options(command: &Command, mut is_wanted: impl FnMut(&Arg) -> bool) -> String {
    let chosen = command
        .clone()
        .disable_help_flag(true)
        .disable_version_flag(true)
        .mut_args(|option| {
            let is_hidden = option.is_hide_set() || !is_wanted(&option);
            option.hide(is_hidden)
        });
    section(&chosen, Man::render_options_section)
}

/// What ends the command's `--help`, with its lines as they are.
fn closing(command: &Command) -> String {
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
