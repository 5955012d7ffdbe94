//! The functions of a product's state that may be equal, and the user's names for them.

use std::collections::BTreeMap;
use std::ops::Deref;

use rustc_hash::FxHashSet;

use super::word::Word;
use crate::circuit::{Circuit, NodeId};
use crate::engine::{Correspondence, Equality};
use crate::query::equiv::assumptions::Assumption;
use crate::query::equiv::names::RegisterPair;
use crate::query::equiv::product::Product;
use crate::query::sides::{Side, Sides};

/// The limit on the members that say what holds while a decoder is known.
const MOST_CONDITIONAL_MEMBERS: usize = 8192;

/// A gate of one design that reads only its registers.
#[derive(Clone)]
pub(super) struct StandIn {
    pub side: Side,
    /// Its copy in the machine.
    pub node: NodeId,
    pub name: String,
}

pub(super) struct Member {
    pub node: NodeId,
    side: Side,
    meaning: Meaning,
}

enum Meaning {
    /// The register with this index in its design.
    Register(usize),
    /// That this register holds an `x`.
    Unknown(usize),
    /// A decoder or a stand-in, with its text.
    Code(String),
    /// A decoder or a register, with its text, as long as some left decoder is not `x`. The right
    /// design may do anything with a word that is a don't-care, even leave its codes.
    WhileKnown {
        text: String,
        /// The text of that decoder.
        decoder: String,
        /// The inputs that say whether the bits of its word are `x`.
        companions: Vec<NodeId>,
    },
    /// The last level of a clock, which is no part of either design.
    Clock,
}

/// The left design's members come first, each side's registers before its decoders. An earlier
/// member stands in for a later one that equals it.
pub(super) struct Members(Vec<Member>);

impl Deref for Members {
    type Target = [Member];

    fn deref(&self) -> &[Member] {
        &self.0
    }
}

impl Members {
    pub fn of_state(product: &Product) -> Self {
        let bits = product.machine.bits.iter();
        let mut members: Vec<Member> = bits
            .map(|bit| Member {
                node: bit.held,
                side: Side::Right,
                meaning: Meaning::Clock,
            })
            .collect();

        for side in Side::BOTH {
            for (register, &bit) in product.placed[side].bits.iter().enumerate() {
                members[bit].side = side;
                members[bit].meaning = Meaning::Register(register);
            }
        }
        for &(bit, companion) in &product.rail.companion_bits {
            if let Meaning::Register(register) = members[bit].meaning {
                members[companion].side = members[bit].side;
                members[companion].meaning = Meaning::Unknown(register);
            }
        }

        let mut members = Self(members);
        members.sort();
        members
    }

    /// Adds the decoders of the words. `lone` are the right registers without a namesake, in order.
    pub fn add_words(&mut self, words: &[Word], lone: &[usize], product: &mut Product) {
        let decoders: Vec<_> = words
            .iter()
            .map(|word| word.decoders(&mut product.machine))
            .collect();

        let right = &product.placed.right;
        let coded: FxHashSet<&usize> = words.iter().flat_map(|word| &word.bits).collect();
        let mut partners = Vec::new();
        for (index, (register, bit)) in right.design.registers.iter().zip(&right.bits).enumerate() {
            if lone.binary_search(&index).is_ok() || coded.contains(bit) {
                let name = right.design.register_name(register).to_owned();
                partners.push((product.machine.bits[*bit].held, name));
            }
        }
        for (_, decoders) in words
            .iter()
            .zip(&decoders)
            .filter(|(word, _)| word.side == Side::Right)
        {
            partners.extend(decoders.iter().cloned());
        }

        let mut room = MOST_CONDITIONAL_MEMBERS;
        for (word, decoders) in words.iter().zip(decoders) {
            for (code, (node, text)) in word.codes().into_iter().zip(&decoders) {
                if word.side == Side::Left
                    && room > partners.len()
                    && let Some(is_known) = word.decoder_is_known(code, product)
                {
                    room -= partners.len();
                    let companions = word.companions(product);
                    let while_known = |own_text: &String| Meaning::WhileKnown {
                        text: own_text.clone(),
                        decoder: text.clone(),
                        companions: companions.clone(),
                    };

                    let arena = &mut product.machine.arena;
                    self.add(arena.all([is_known, *node]), Side::Left, while_known(text));
                    for (node, text) in &partners {
                        let node = arena.all([is_known, *node]);
                        self.add(node, Side::Right, while_known(text));
                    }
                }
            }
            for (node, text) in decoders {
                self.add(node, word.side, Meaning::Code(text));
            }
        }
        self.sort();
    }

    pub fn add_stand_ins(&mut self, stand_ins: Vec<StandIn>) {
        for StandIn { side, node, name } in stand_ins {
            self.add(node, side, Meaning::Code(name));
        }
        self.sort();
    }

    fn add(&mut self, node: NodeId, side: Side, meaning: Meaning) {
        self.0.push(Member {
            node,
            side,
            meaning,
        });
    }

    fn sort(&mut self) {
        self.0.sort_by_key(|member| match member.meaning {
            Meaning::Register(_) => (member.side == Side::Right, 0),
            Meaning::Code(_) => (member.side == Side::Right, 1),
            Meaning::Unknown(_) => (true, 2),
            Meaning::WhileKnown { .. } => (true, 3),
            Meaning::Clock => (true, 4),
        });
    }

    /// The register that a member is, if it is one.
    pub fn register(&self, member: usize) -> Option<(Side, usize)> {
        match self[member].meaning {
            Meaning::Register(register) => Some((self[member].side, register)),
            _ => None,
        }
    }

    /// Whether a member is a bit of the machine, and not a gate.
    pub fn is_of_state(&self, member: usize) -> bool {
        !matches!(
            self[member].meaning,
            Meaning::Code(_) | Meaning::WhileKnown { .. }
        )
    }

    /// If the member says that a register holds an `x`, that register's bit and its companion.
    pub fn bit_that_is_unknown(&self, member: usize, product: &Product) -> Option<(usize, usize)> {
        let Meaning::Unknown(register) = self[member].meaning else {
            return None;
        };
        let bit = product.placed[self[member].side].bits[register];
        Some((bit, product.rail.companion_of(bit)?))
    }

    /// The equalities in the user's names. That a register holds no `x` goes without saying.
    pub fn assumptions(&self, designs: Sides<&Circuit>, found: &Correspondence) -> Vec<Assumption> {
        // At the start a decoder is known, unless its word has a bit that is always `x`.
        let ones = found
            .equalities
            .iter()
            .filter(|it| it.leader.is_none() && it.is_inverted);
        let always_one: FxHashSet<NodeId> = ones.map(|it| self[it.follower].node).collect();

        let name_of = |member: usize| {
            let design = designs[self[member].side];
            let register = |index: usize| design.register_name(&design.registers[index]);
            match &self[member].meaning {
                Meaning::Register(index) => Some(register(*index).to_owned()),
                Meaning::Unknown(index) => Some(format!("$isunknown({})", register(*index))),
                Meaning::WhileKnown {
                    text,
                    decoder,
                    companions,
                } if companions.iter().any(|it| always_one.contains(it)) => {
                    Some(format!("!$isunknown({decoder}) && {text}"))
                }
                Meaning::Code(text) | Meaning::WhileKnown { text, .. } => Some(text.clone()),
                Meaning::Clock => None,
            }
        };

        let assumption = |equality: &Equality| {
            let Member { side, meaning, .. } = &self[equality.follower];
            let (side, is_inverted) = (*side, equality.is_inverted);
            let name = name_of(equality.follower)?;

            let Some(leader) = equality.leader else {
                let value = is_inverted;
                let is_worth_saying = value || !matches!(meaning, Meaning::Unknown(_));
                return is_worth_saying.then_some(Assumption::Constant { side, name, value });
            };
            let with = name_of(leader)?;
            Some(if self[leader].side == side {
                Assumption::Merged {
                    side,
                    name,
                    with,
                    is_inverted,
                }
            } else {
                let names = Sides::from_fn(|owner| {
                    if owner == side {
                        name.clone()
                    } else {
                        with.clone()
                    }
                });
                Assumption::Paired {
                    names,
                    is_inverted,
                    are_namesakes: false,
                }
            })
        };

        // What holds while a decoder is known may only repeat the rest.
        let mut seen = FxHashSet::default();
        let says_something = |assumption: &Assumption| {
            let is_trivial =
                matches!(assumption, Assumption::Merged { name, with, .. } if name == with);
            !is_trivial && seen.insert(assumption.clone())
        };
        found
            .equalities
            .iter()
            .filter_map(assumption)
            .filter(says_something)
            .collect()
    }

    /// Every left register of a class with the first right one, and every other right one with the
    /// class's leader.
    pub fn register_pairs(&self, found: &Correspondence) -> Vec<RegisterPair> {
        let mut pairs = Vec::new();
        let mut first_partners: BTreeMap<usize, RegisterPair> = BTreeMap::new();
        let mut merged = Vec::new();

        for equality in &found.equalities {
            let leader = equality.leader.and_then(|leader| self.register(leader));
            let (Some((Side::Left, left)), Some((side, follower))) =
                (leader, self.register(equality.follower))
            else {
                continue;
            };

            let pair = RegisterPair {
                registers: Sides {
                    left,
                    right: follower,
                },
                is_inverted: equality.is_inverted,
            };
            if side == Side::Left {
                merged.push((left, follower, equality.is_inverted));
            } else {
                pairs.push(pair);
                first_partners.entry(left).or_insert(pair);
            }
        }

        for (leader, left, is_inverted) in merged {
            pairs.extend(first_partners.get(&leader).map(|pair| RegisterPair {
                registers: Sides {
                    left,
                    ..pair.registers
                },
                is_inverted: pair.is_inverted != is_inverted,
            }));
        }
        pairs
    }

    /// The registers that some output depends on, and that are neither constant nor equal to
    /// anything in the other design.
    pub fn lone_registers(&self, found: &Correspondence) -> Sides<Vec<usize>> {
        let mut has_partner = vec![false; self.len()];
        for equality in &found.equalities {
            let leader = equality.leader.unwrap_or(equality.follower);
            if equality.leader.is_none() || self[leader].side != self[equality.follower].side {
                has_partner[leader] = true;
            }
        }
        for equality in &found.equalities {
            has_partner[equality.follower] |= equality.leader.is_some_and(|at| has_partner[at]);
        }

        let mut lone: Sides<Vec<usize>> = Sides::default();
        for member in (0..self.len()).filter(|&at| found.is_relevant[at] && !has_partner[at]) {
            if let Some((side, register)) = self.register(member) {
                lone[side].push(register);
            }
        }
        lone
    }
}
