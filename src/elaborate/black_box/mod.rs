//! Black boxes: instances whose insides are left out, so that their outputs may have any value.
//!
//! `declared` makes one of a module's header. For a module that no file defines, `inferred` tells
//! the outputs from the inputs by the nets that an instance connects.

mod declared;
mod inferred;

pub(crate) use declared::{declare_header, empty_inside};
pub(crate) use inferred::infer_black_boxes;
