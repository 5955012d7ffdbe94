//! The syntax tree of a Liberty file. Every string in it is a slice of the file, so it has a span.

use crate::diagnostic::Diagnostic;

/// `kind (arguments) { attributes and groups }`. A bundle's `members (...)` is a group too.
#[derive(Debug, Default)]
pub(super) struct Group<'t> {
    pub kind: &'t str,
    /// They are without their quotes.
    pub arguments: Vec<&'t str>,
    pub attributes: Vec<Attribute<'t>>,
    pub groups: Vec<Group<'t>>,
    /// For a cell, the syntax error at which the rest of it was given up.
    pub error: Option<Box<Diagnostic>>,
}

/// `name : value;`
#[derive(Debug)]
pub(super) struct Attribute<'t> {
    pub name: &'t str,
    /// It is without its quotes.
    pub value: &'t str,
}

impl<'t> Group<'t> {
    /// The value of the first attribute that has this name.
    pub fn attribute(&self, name: &str) -> Option<&'t str> {
        self.attributes
            .iter()
            .find(|attribute| attribute.name == name)
            .map(|attribute| attribute.value)
    }

    /// A later value of the attribute that differs from its first.
    pub fn second_value(&self, name: &str) -> Option<&'t str> {
        let first = self.attribute(name)?;
        let mut attributes = self.attributes.iter();
        attributes
            .find(|attribute| attribute.name == name && attribute.value != first)
            .map(|attribute| attribute.value)
    }

    pub fn groups_of_kind(&self, kind: &str) -> impl Iterator<Item = &Self> {
        self.groups.iter().filter(move |group| group.kind == kind)
    }

    pub fn has_attribute(&self, name: &str) -> bool {
        self.attribute(name).is_some()
    }
}
