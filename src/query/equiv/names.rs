//! Which registers of two designs their names suggest to be the same.
//!
//! A register goes by its own name, by those of the nets that carry its value or the inverse, and
//! by what tools make of such names: `r[3]` may have become `r_reg[3]`, `r_reg_3_` or `r_3_`.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use crate::circuit::{Circuit, Naming, NetBit, NodeId, Register, is_generated};
use crate::query::sides::{Side, Sides};

/// Two registers, by their indices, of which one may hold the inverse of the other.
#[derive(Clone, Copy, Debug)]
pub(super) struct RegisterPair {
    pub registers: Sides<usize>,
    pub is_inverted: bool,
}

/// What the names that people wrote suggest. A register that was merged or duplicated is in
/// several pairs.
pub(super) struct Hints {
    pub pairs: Vec<RegisterPair>,
    /// Whether every pair is of two registers that have the very same name themselves.
    pub are_own_names: bool,
    register_counts: Sides<usize>,
}

/// A name of a register.
struct Name {
    text: String,
    is_inverted: bool,
}

/// The names of each register of each design, the most telling first.
type Names = Sides<Vec<Vec<Name>>>;

impl Hints {
    pub fn find(designs: Sides<&Circuit>) -> Self {
        let mut hints = Self {
            pairs: Vec::new(),
            are_own_names: true,
            register_counts: designs.map(|design| design.registers.len()),
        };

        let is_written = |name: &str| !is_generated(name);
        hints.pair_free(&designs.map(|design| own_names(design, is_written)));
        if hints.namesakes().is_some() {
            return hints;
        }

        hints.are_own_names = false;
        let exact = designs.map(|design| all_names(design, is_written));
        let loose = Sides::from_fn(|side| loosened(designs[side], &exact[side]));
        for names in [&exact, &loose] {
            hints.pair_free(names);
        }
        for side in Side::BOTH {
            hints.pair_merged(side, &exact);
        }
        hints
    }

    /// The pairs, if they give every register exactly one partner that holds the same value.
    pub fn namesakes(&self) -> Option<Vec<Sides<usize>>> {
        let Sides { left, right } = self.register_counts;
        let lone = self.lone();
        let is_complete = lone.left.is_empty() && lone.right.is_empty();

        let is_plain = self.pairs.iter().all(|pair| !pair.is_inverted);
        (is_complete && is_plain && left == right && self.pairs.len() == left)
            .then(|| self.pairs.iter().map(|pair| pair.registers).collect())
    }

    /// A partner for every register, from generated names too, and else from their order. Only a
    /// proof says anything about such a guess.
    pub fn guess(&self, designs: Sides<&Circuit>) -> Option<Vec<Sides<usize>>> {
        if self.register_counts.left != self.register_counts.right {
            return None;
        }

        let mut guess = Self {
            pairs: self.pairs.clone(),
            ..*self
        };
        guess.pair_free(&designs.map(|design| own_names(design, |_| true)));
        guess.pair_free(&designs.map(|design| all_names(design, |_| true)));

        let lone = guess.lone();
        for (left, right) in lone.left.into_iter().zip(lone.right) {
            guess.pairs.push(RegisterPair {
                registers: Sides { left, right },
                is_inverted: false,
            });
        }
        guess.namesakes()
    }

    /// The registers that are in no pair.
    pub fn lone(&self) -> Sides<Vec<usize>> {
        let is_paired = self.is_paired();
        Sides::from_fn(|side| {
            let registers = 0..self.register_counts[side];
            registers.filter(|&index| !is_paired[side][index]).collect()
        })
    }

    fn is_paired(&self) -> Sides<Vec<bool>> {
        let mut is_paired = self.register_counts.map(|count| vec![false; count]);
        for pair in &self.pairs {
            for side in Side::BOTH {
                is_paired[side][pair.registers[side]] = true;
            }
        }
        is_paired
    }

    /// Pairs registers that share a name, and that both have no partner yet.
    fn pair_free(&mut self, names: &Names) {
        let lone = self.lone();
        let mut is_taken = self.is_paired().right;
        let owners = owners(&names.right, lone.right);

        for left in lone.left {
            let mut partners = partners(&names.left[left], &owners);
            if let Some((right, is_inverted)) = partners.find(|&(right, _)| !is_taken[right]) {
                is_taken[right] = true;
                let registers = Sides { left, right };
                self.pairs.push(RegisterPair {
                    registers,
                    is_inverted,
                });
            }
        }
    }

    /// Gives the lone registers of one side a partner that has one already.
    fn pair_merged(&mut self, side: Side, names: &Names) {
        let other = side.other();
        let owners = owners(&names[other], 0..self.register_counts[other]);

        for &lone in &self.lone()[side] {
            if let Some((partner, is_inverted)) = partners(&names[side][lone], &owners).next() {
                let registers = Sides::from_fn(|owner| if owner == side { lone } else { partner });
                self.pairs.push(RegisterPair {
                    registers,
                    is_inverted,
                });
            }
        }
    }
}

/// For each name, the register that has it and whether it is of the inverse. A name that several
/// registers have says nothing.
type Owners<'a> = FxHashMap<&'a str, Option<(usize, bool)>>;

fn owners(names: &[Vec<Name>], registers: impl IntoIterator<Item = usize>) -> Owners<'_> {
    let mut owners = Owners::default();
    for register in registers {
        for name in &names[register] {
            match owners.entry(&name.text) {
                Entry::Vacant(entry) => {
                    entry.insert(Some((register, name.is_inverted)));
                }
                Entry::Occupied(mut entry) => {
                    entry.get_mut().take_if(|(owner, _)| *owner != register);
                }
            }
        }
    }
    owners
}

/// The registers that have one of the names, each with whether it holds the inverse.
fn partners(names: &[Name], owners: &Owners) -> impl Iterator<Item = (usize, bool)> {
    names.iter().filter_map(|name| {
        let (register, is_inverted) = (*owners.get(name.text.as_str())?)?;
        Some((register, is_inverted != name.is_inverted))
    })
}

fn own_names(design: &Circuit, counts: impl Fn(&str) -> bool) -> Vec<Vec<Name>> {
    let own_name = |register: &Register| {
        // A name that gatesat made up counts as little as one of Yosys's.
        let text = match register.naming {
            Naming::Net | Naming::Instance => design.register_name(register).to_owned(),
            Naming::Invented => format!("${}", design.register_name(register)),
        };
        let is_inverted = false;
        Vec::from_iter(counts(&text).then_some(Name { text, is_inverted }))
    };
    design.registers.iter().map(own_name).collect()
}

/// Each register's own name, and then its nets from the outermost in. A net that carries the value
/// comes before any that carries the inverse.
fn all_names(design: &Circuit, counts: impl Fn(&str) -> bool + Copy) -> Vec<Vec<Name>> {
    let mut names = own_names(design, counts);
    let states = design.registers.iter().map(|register| register.state);
    let by_state: FxHashMap<NodeId, usize> = states.zip(0..).collect();

    let origins = &design.origins;
    let aliases = design.arena.aliases();
    for NetBit { cell, node } in origins.net_bits() {
        let alias = aliases[node.index()];
        let Some(&register) = by_state.get(&alias.node) else {
            continue;
        };

        let site = origins.hierarchy.locate(origins.root, cell);
        let is_invented = design.registers[register].naming == Naming::Invented;
        if !site.is_in_library()
            && (site.path.is_empty() || !is_invented)
            && let Some(text) = site.full_name().filter(|text| counts(text))
        {
            let is_inverted = alias.is_inverted;
            names[register].push(Name { text, is_inverted });
        }
    }

    for own in &mut names {
        own.sort_by_key(|name| name.is_inverted);
    }
    names
}

/// The most telling name of each register that a person wrote, if it has any.
pub(super) fn written_names(design: &Circuit) -> Vec<Option<String>> {
    let names = all_names(design, |name| !is_generated(name)).into_iter();
    let first = |names: Vec<Name>| names.into_iter().find(|name| !name.is_inverted);
    names.map(|names| Some(first(names)?.text)).collect()
}

/// The names without their punctuation, and for an instance also without what tools add.
fn loosened(design: &Circuit, exact: &[Vec<Name>]) -> Vec<Vec<Name>> {
    let mut loose = Vec::new();
    for (register, names) in design.registers.iter().zip(exact) {
        let mut own = Vec::new();
        for name in names {
            let mut words = words(&name.text);
            if register.naming == Naming::Instance && name.text == design.register_name(register) {
                drop_register_suffix(&mut words);
            }
            own.push(Name {
                text: words.join(" "),
                ..*name
            });
        }
        loose.push(own);
    }
    loose
}

/// Yosys may end a name with its cell, as in `r[3]$_DFF_P_`.
fn words(name: &str) -> Vec<&str> {
    let name = name.split("$_").next().unwrap_or(name);
    let words = name.split(|letter: char| !letter.is_ascii_alphanumeric());
    words.filter(|word| !word.is_empty()).collect()
}

/// Drops the `reg` or `reg0` that only indices follow.
fn drop_register_suffix(words: &mut Vec<&str>) {
    let is_index = |word: &&str| word.bytes().all(|byte| byte.is_ascii_digit());
    if let Some(last) = words.iter().rposition(|word| !is_index(word))
        && last > 0
        && matches!(words[last], "reg" | "REG" | "reg0")
    {
        words.remove(last);
    }
}
