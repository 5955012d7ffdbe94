//! The nets of a finished module as the checks on nets see them, and the search for a typo.

use crate::circuit::{Layout, LayoutId, Net};
use crate::elaborate::body::Body;
use crate::elaborate::cells::Cell;
use crate::elaborate::flatten::ModuleCell;
use crate::elaborate::scope::NetFacts;
use crate::source::Span;
use crate::support::names::Names;
use crate::support::typo::nearest;
use crate::syntax::Direction;

/// Each search for a similar name reads all the module's names, so a design gets only so many.
const MOST_SEARCHES: usize = 60;

/// A finished module.
#[derive(Clone, Copy)]
pub(super) struct ModuleNets<'a> {
    pub id: LayoutId,
    pub body: &'a Body,
    pub layout: &'a Layout,
    pub names: &'a Names,
}

/// A net, with what is known of it.
#[derive(Clone, Copy)]
pub(super) struct KnownNet<'a> {
    pub net: &'a Net,
    pub facts: NetFacts,
}

impl KnownNet<'_> {
    /// Whether it is an internal net that nothing reads.
    pub fn is_unused(self) -> bool {
        let facts = self.facts;
        !facts.is_read
            && !facts.is_read_in_block
            && !facts.feeds_power
            && facts.direction.is_none()
            && !facts.is_poisoned
    }

    pub fn is_unread_input(self) -> bool {
        self.facts.direction == Some(Direction::Input) && !self.facts.is_read
    }
}

impl<'a> ModuleNets<'a> {
    pub fn iter(self) -> impl Iterator<Item = KnownNet<'a>> {
        let nets = self.layout.nets.iter().zip(&self.body.symbols.net_facts);
        nets.map(|(net, &facts)| KnownNet { net, facts })
    }

    pub fn cell(self, cell: usize) -> ModuleCell {
        ModuleCell {
            module: self.id,
            cell,
        }
    }

    pub fn name(self, known: KnownNet) -> &'a str {
        self.names.text(known.net.name)
    }

    /// The net's bits that nothing drives.
    pub fn open_cells(self, known: KnownNet) -> impl Iterator<Item = usize> {
        known
            .net
            .cells()
            .filter(move |&cell| self.body.cells[cell] == Cell::Open)
    }

    /// What first reads a bit that nothing drives.
    pub fn reader(self, open_cell: usize) -> Option<Span> {
        let span = self.layout.spans[open_cell];
        (span != Span::NONE).then_some(span)
    }

    /// What drives the net's first bit that has a driver.
    pub fn driver(self, known: KnownNet) -> Option<Span> {
        let is_driven = |&cell: &usize| self.body.cells[cell] != Cell::Open;
        let cell = known.net.cells().find(is_driven)?;
        Some(self.layout.spans[cell])
    }

    /// Of the other nets that pass the test, the one whose name is most like this one's.
    pub fn most_similar(
        self,
        known: KnownNet,
        test: impl Fn(KnownNet) -> bool,
    ) -> Option<KnownNet<'a>> {
        let candidates = self
            .iter()
            .filter(|&other| other.net.name != known.net.name && test(other))
            .map(|other| (self.name(other), other));
        nearest(self.name(known), candidates)
    }
}

/// Counts the searches for similar names.
#[derive(Default)]
pub(super) struct SearchBudget {
    searches: usize,
}

impl SearchBudget {
    /// Counts a search, and says whether it may be made.
    pub fn may_search(&mut self) -> bool {
        self.searches += 1;
        self.searches <= MOST_SEARCHES
    }
}
