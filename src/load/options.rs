//! What the user can say about how a design is read and elaborated.

use std::path::PathBuf;

use crate::diagnostic::SizeLimits;

/// The options that the command line, the library and the language server share.
#[derive(Clone, Debug, Default)]
pub(crate) struct LoadOptions {
    /// The name of the top module. Without one, elaboration looks for it.
    pub top: Option<String>,
    /// Files of cells for the design to use. They are read before the design.
    pub libraries: Vec<PathBuf>,
    /// Where `` `include `` looks for files.
    pub include_folders: Vec<PathBuf>,
    /// Macros to define before any file is read, each as `NAME` or `NAME=TEXT`.
    pub defines: Vec<String>,
    /// Values for the top module's parameters, each as `NAME=VALUE`.
    pub parameters: Vec<String>,

    /// The modules whose insides are left out, whether or not they are defined.
    pub black_boxes: Vec<String>,
    /// The value of every `x`, `z` and undriven net, if the user chose one.
    pub x_as: Option<bool>,
    pub limits: SizeLimits,
}
