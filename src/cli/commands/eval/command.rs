//! The options of `eval`, and its steps.

use std::path::PathBuf;

use clap::Args;

use super::report::EvalReport;
use super::run_report::RunReport;
use super::saved_result::{InputSetting, Saved, read_saved};
use super::table::TableReport;
use crate::cli::console::Console;
use crate::cli::loading::load;
use crate::cli::options::DesignOptions;
use crate::cli::status::{Failure, Status};
use crate::cli::strategy::time_limit;
use crate::diagnostic::{Code, Error};
use crate::query::{PartialAssignment, QuestionText, Side, TruthTable, check_outputs_known};

#[derive(Args)]
pub(crate) struct Eval {
    #[command(flatten)]
    design: DesignOptions,
    /// Give an input, or a bit of one, a value: 12, 0xC, 0b1100 or 4'hC. Others are 0
    #[arg(long = "set", value_name = "PORT=VALUE")]
    settings: Vec<String>,
    /// Take the inputs from a saved JSON result: its counterexample, or its first witness or solution; a run is replayed
    #[arg(long, value_name = "FILE")]
    from: Option<PathBuf>,
    /// With --from, take the witness of this output
    #[arg(long, value_name = "NAME", requires = "from")]
    witness: Option<String>,
    /// With --from, replay the run of the right design of `equiv`
    #[arg(long, requires = "from", conflicts_with = "table")]
    right: bool,
    /// Also give the value of this inner net, or of any expression
    #[arg(long = "show", value_name = "EXPR", allow_hyphen_values = true)]
    shown: Vec<String>,
    /// Print the truth table over the inputs that are not set
    #[arg(long)]
    table: bool,
}

impl Eval {
    pub fn run(&self, console: &mut Console) -> Result<Status, Failure> {
        let text = QuestionText {
            shown: self.shown.clone(),
            ..QuestionText::default()
        };
        let problem = load(&self.design, &text, console)?;
        let circuit = &problem.circuit;

        let side = if self.right { Side::Right } else { Side::Left };
        let from = self.from.as_deref();
        let saved = from.map(|path| read_saved(path, self.witness.as_deref(), side, circuit));
        let (saved_inputs, run) = match saved.transpose()? {
            Some(Saved { inputs, run }) => (inputs, run),
            None => (Vec::new(), None),
        };

        let settings = self.settings.iter().map(|text| parse_setting(text));
        let settings = settings.collect::<Result<Vec<_>, _>>()?;

        // A table works on one pattern, which for a run is its last cycle.
        if let Some(mut run) = run.filter(|_| !self.table) {
            for values in run.cycles.iter_mut().chain([&mut run.start]) {
                values.extend(
                    settings
                        .iter()
                        .map(|it| (it.name.clone(), it.value.clone())),
                );
            }
            let waveform = run.replay(circuit)?;
            return Ok(console.print(&RunReport { circuit, waveform }, Status::Yes));
        }

        check_outputs_known(circuit)?;

        // The inputs of the saved result come first, so that `--set` overrides them.
        let named_values = saved_inputs.iter().chain(&settings);
        let named_values = named_values.map(|it| (it.name.as_str(), it.value.as_str()));
        let inputs = PartialAssignment::parse(circuit, named_values)?;

        if self.table {
            let table = TruthTable::new(circuit, &inputs)?;
            let stop = time_limit(&self.design.common, console);
            Ok(TableReport::new(circuit, table, stop).print(console))
        } else {
            let shown_count = self.shown.len();
            Ok(console.print(
                &EvalReport {
                    circuit,
                    inputs,
                    shown_count,
                },
                Status::Yes,
            ))
        }
    }
}

fn parse_setting(text: &str) -> Result<InputSetting, Error> {
    // A name may hold a `=`, and a value cannot.
    let Some((name, value)) = text.rsplit_once('=') else {
        let error = Error::new(Code::BadArgument, format!("`--set {text}` has no value"));
        return Err(error.with_help("write it as in `--set a=5`"));
    };

    Ok(InputSetting {
        name: name.into(),
        value: value.into(),
    })
}
