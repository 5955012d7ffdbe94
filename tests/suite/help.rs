//! `--help` and the manual page cover every command.

use crate::support::gatesat;

/// The commands that `gatesat --help` lists, apart from `help` itself.
fn commands() -> Vec<String> {
    let help = gatesat("--help").expect(0).stdout;
    let listing = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());

    // The second line of a long description is indented further, so its first word is empty.
    let commands: Vec<_> = listing
        .filter_map(|line| line.strip_prefix("  ")?.split(' ').next())
        .filter(|name| !["", "help"].contains(name))
        .map(String::from)
        .collect();
    assert!(commands.len() >= 12);
    commands
}

/// The names of the options that have only a long form.
fn long_options(help: &str) -> impl Iterator<Item = &str> {
    help.lines()
        .filter_map(|line| line.strip_prefix("      --")?.split(' ').next())
}

fn has_example(text: &str, command: &str) -> bool {
    text.contains(&format!("\n  gatesat {command}"))
}

#[test]
fn each_command_has_an_example() {
    for command in commands() {
        let help = gatesat(&format!("{command} --help")).expect(0).stdout;
        assert!(has_example(&help, &command), "{command}");
    }
}

#[test]
fn the_manual_page_describes_each_command_and_option() {
    let page = gatesat("man").expect(0).stdout.replace("\\-", "-");
    assert!(page.contains(".TH gatesat 1"), "{page:.300}");

    // In roff, the line after `.TP` is the heading of an entry, and `\fB` starts bold type.
    let headings: Vec<_> = page
        .split(".TP\n")
        .skip(1)
        .filter_map(|entry| entry.lines().next())
        .collect();

    for command in commands() {
        assert!(has_example(&page, &command), "{command}");

        let help = gatesat(&format!("{command} --help")).stdout;
        for name in long_options(&help) {
            let option = format!("\\fB--{name}\\fR");
            assert!(
                headings.iter().any(|heading| heading.contains(&option)),
                "{command} {option}"
            );
        }
    }
}
