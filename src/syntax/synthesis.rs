//! The Yosys command that makes a netlist of a design which gatesat cannot read.

use crate::source::{Sources, Span};

/// How a design was read, as far as Yosys must do the same.
#[derive(Clone, Default)]
pub(crate) struct SynthesisAdvice {
    /// Options for `read_verilog`, such as `-Iheaders`.
    pub flags: Vec<String>,
    /// In the order in which they were read.
    pub files: Vec<(YosysReader, String)>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum YosysReader {
    Verilog,
    VerilogLibrary,
    Liberty,
    Blif,
}

impl SynthesisAdvice {
    /// For the file with this text, when nothing more is known.
    pub fn for_file_at(span: Span, sources: &Sources) -> Self {
        let name = sources
            .place(span)
            .map(|place| sources[place.file].name.clone());
        Self {
            flags: Vec::new(),
            files: vec![(YosysReader::Verilog, name.unwrap_or_default())],
        }
    }

    /// The user may paste this into a shell, so any name that a shell would act on is left out.
    pub fn command(&self, top: Option<&str>) -> String {
        let mut read_verilog = "read_verilog -sv".to_owned();
        for flag in self.flags.iter().filter(|flag| is_plain(flag)) {
            read_verilog = format!("{read_verilog} {flag}");
        }

        let mut steps = Vec::new();
        for (reader, name) in &self.files {
            let file = |placeholder| {
                if is_plain(name) {
                    name.as_str()
                } else {
                    placeholder
                }
            };
            steps.push(match reader {
                YosysReader::Verilog => format!("{read_verilog} {}", file("design.v")),
                YosysReader::VerilogLibrary => format!("{read_verilog} -lib {}", file("cells.v")),
                YosysReader::Liberty => format!("read_liberty -lib {}", file("cells.lib")),
                YosysReader::Blif => format!("read_blif -wideports {}", file("design.blif")),
            });
        }

        steps.push(match top {
            Some(top) if is_plain(top) => format!("synth -flatten -top {top}"),
            _ => "synth -flatten -auto-top".into(),
        });
        format!(
            "yosys -p '{}; write_verilog -noexpr netlist.v'",
            steps.join("; ")
        )
    }
}

fn is_plain(text: &str) -> bool {
    !text.is_empty()
        && text
            .chars()
            .all(|c| c.is_alphanumeric() || "_./-=".contains(c))
}
