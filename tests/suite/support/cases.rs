//! Runs the small cases of `../shared/cases`.

use std::path::Path;

use super::corpus::{shared, table};
use super::{GATESAT, run_in, words};

/// Each row of the folder's table must end with one of its right exit statuses.
pub fn assert_shared_cases(name: &str) {
    let folder = shared(&format!("cases/{name}"));
    let cases = table(&format!("cases/{name}/cases.tsv"));
    assert!(!cases.is_empty());

    for case in cases {
        let run = run_in(Path::new(&folder), GATESAT, &words(&case["arguments"]));
        let is_right = case["exit"]
            .split(' ')
            .any(|status| status.parse() == Ok(run.status));
        assert!(
            is_right,
            "{}: {}\n{}{}",
            case["arguments"], case["right result"], run.stdout, run.stderr
        );
    }
}
