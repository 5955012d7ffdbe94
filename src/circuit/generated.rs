//! Tells the names that tools make up, which differ from run to run, from those that people write.

/// The letters before the number in the names that ABC, Design Compiler and their like make up.
const NUMBERED_PREFIXES: [&str; 7] = ["n", "N", "U", "l", "lo", "li", "new_n"];

/// Whether any part of the path is such as `_123_` or `$auto$5`.
pub(crate) fn is_numbered_by_yosys(path: &str) -> bool {
    path.split('.').any(|name| {
        let digits = name
            .strip_prefix('_')
            .and_then(|name| name.strip_suffix('_'));
        name.starts_with('$') || digits.is_some_and(is_number)
    })
}

/// Whether a flip-flop's or a net's path seems to be the work of any tool, as `n42` and `lo07` do.
pub(crate) fn is_generated(path: &str) -> bool {
    let scalar = path.split('[').next().unwrap_or(path);
    let name = scalar.rsplit('.').next().unwrap_or(scalar);
    let is_numbered = |prefix: &&str| {
        let number = name.strip_prefix(prefix);
        number.is_some_and(|number| is_number(number.trim_end_matches('_')))
    };

    is_numbered_by_yosys(path)
        || is_numbered_by_yosys(scalar)
        || NUMBERED_PREFIXES.iter().any(is_numbered)
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}
