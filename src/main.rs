//! The `gatesat` program.

fn main() -> std::process::ExitCode {
    gatesat::run(std::env::args_os().collect())
}
