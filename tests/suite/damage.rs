//! Files with random damage, which must never make the readers panic.

use fastrand::Rng;
use gatesat::Loader;

use crate::support::random_verilog::RandomDesign;
use crate::support::{file_name, files_in, project, seeds};

const SAMPLE_FOLDERS: [&str; 5] = [
    "examples",
    "tests/language",
    "tests/forms",
    "tests/diagnostics",
    "tests/formats",
];
const SAMPLE_EXTENSIONS: [&str; 5] = ["v", "blif", "bench", "aag", "lib"];

/// A file before it is damaged.
struct Sample {
    /// Its extension chooses the reader.
    name: String,
    bytes: Vec<u8>,
}

fn samples() -> Vec<Sample> {
    let mut samples = Vec::new();
    for folder in SAMPLE_FOLDERS {
        for path in files_in(project().join(folder)) {
            let extension = path.extension().unwrap().to_str().unwrap();
            if SAMPLE_EXTENSIONS.contains(&extension) {
                samples.push(Sample {
                    name: file_name(&path).into(),
                    bytes: std::fs::read(&path).unwrap(),
                });
            }
        }
    }

    for seed in 0..5 {
        samples.push(Sample {
            name: "random.v".into(),
            bytes: RandomDesign::new(seed).text.into(),
        });
    }
    samples
}

/// Makes up to three random edits to a text. What they insert is mostly a piece of `donor`.
fn damaged(text: &[u8], donor: &[u8], rng: &mut Rng) -> String {
    let mut bytes = text.to_vec();
    for _ in 0..rng.u8(1..4) {
        let start = rng.usize(..=bytes.len());
        let donor_start = rng.usize(..donor.len());
        let end = (start + rng.usize(..8)).min(bytes.len());
        let donor_end = (donor_start + rng.usize(..14)).min(donor.len());
        let piece = donor[donor_start..donor_end].iter().copied();

        match rng.u8(..12) {
            0 => bytes.truncate(start),
            1..4 => {
                bytes.drain(start..end);
            }
            4..7 => {
                bytes.splice(start..start, piece);
            }
            7 => bytes.insert(start, rng.u8(..)),
            _ => {
                bytes.splice(start..end, piece);
            }
        }
    }
    String::from_utf8_lossy(&bytes).into()
}

#[test]
fn damaged_files_give_a_design_or_a_located_error() {
    let samples = samples();

    for seed in 0..seeds(6000) {
        let mut rng = Rng::with_seed(seed);
        let sample = &samples[rng.usize(..samples.len())];
        let donor = if rng.bool() {
            sample
        } else {
            &samples[rng.usize(..samples.len())]
        };
        let text = damaged(&sample.bytes, &donor.bytes, &mut rng);

        let load = || Loader::new().text(&sample.name, &text).load();
        let Ok(loaded) = std::panic::catch_unwind(load) else {
            panic!("seed {seed}:\n{text}");
        };

        if let Err(error) = loaded {
            // An excerpt of the source starts with this corner.
            let is_located = error.report().contains("┌─");
            let has_no_place = error.to_string() == "there is no module";
            assert!(is_located || has_no_place, "seed {seed}:\n{text}");
        }
    }
}
