//! Generate constructs: each block that is chosen or repeated becomes a scope.

use rustc_hash::FxHashMap;

use crate::circuit::{Bounds, Scope, ScopeId};
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::body::{Constant, Other};
use crate::elaborate::cells::builder::{Bit, integer_bits, resized};
use crate::elaborate::module::{ModuleBuilder, ScopeItems};
use crate::source::Span;
use crate::syntax::{BlockId, CaseArm, ExprId, Generate, Item, Loop, Name};

fn genvar_value(value: i64) -> Other {
    Other::Constant(
        Constant {
            bits: integer_bits(value, 32),
            signed: true,
        },
        Bounds::down_from(32),
    )
}

impl ModuleBuilder<'_, '_> {
    /// `number` counts the constructs of the scope, and names a block that has no label.
    pub fn generate(&mut self, generate: &Generate, number: usize) -> Result<(), Reported> {
        let tree = self.design.tree;
        let mut generate = generate;
        loop {
            let chosen = match *generate {
                Generate::For(header, block) => return self.repeat(header, block, number),
                Generate::Block(block) => Some(block),
                Generate::If {
                    condition,
                    then,
                    otherwise,
                } => {
                    if self.holds(condition)? {
                        Some(then)
                    } else {
                        otherwise
                    }
                }
                Generate::Case { subject, ref arms } => self.matching_arm(subject, arms)?,
            };
            let Some(block) = chosen else { return Ok(()) };
            match &tree[block].items[..] {
                // `else if` goes on in the same scope.
                [Item::Generate(inner)]
                    if tree[block].is_bare && !matches!(**inner, Generate::For(..)) =>
                {
                    generate = inner
                }
                _ => {
                    let scope = self.open_block(block, self.label(block, number), None)?;
                    tree[block]
                        .label
                        .into_iter()
                        .for_each(|label| self.declare(label, Other::Block(scope)));
                    return Ok(());
                }
            }
        }
    }

    fn label(&self, block: BlockId, number: usize) -> String {
        self.design.tree[block]
            .label
            .map_or(format!("genblk{number}"), |label| {
                self.text(label.symbol).into()
            })
    }

    fn holds(&mut self, condition: ExprId) -> Result<bool, Reported> {
        Ok(self
            .constant(condition, 0, "a generate condition")?
            .bits
            .contains(&Bit::ONE))
    }

    fn matching_arm(
        &mut self,
        subject: ExprId,
        arms: &[CaseArm],
    ) -> Result<Option<BlockId>, Reported> {
        const PURPOSE: &str = "a generate `case`";
        let tree = self.design.tree;
        let labels = || {
            arms.iter().flat_map(|&CaseArm { labels, block }| {
                tree[labels].iter().map(move |&label| (label, block))
            })
        };
        // All are compared at the width of the widest, and as signed only if all are.
        let (mut width, mut signed) = (0, true);
        for expr in labels().map(|(label, _)| label).chain([subject]) {
            let value = self.constant(expr, 0, PURPOSE)?;
            (width, signed) = (value.bits.len().max(width), signed && value.signed);
        }
        let mut value = |expr| {
            let Constant {
                bits,
                signed: is_signed,
            } = self.constant(expr, 0, PURPOSE)?;
            Ok(if is_signed && !signed {
                resized(bits, width, false)
            } else {
                self.constant(expr, width, PURPOSE)?.bits
            })
        };
        let wanted = value(subject)?;
        for (label, block) in labels() {
            if value(label)? == wanted {
                return Ok(Some(block));
            }
        }
        Ok(arms
            .iter()
            .find(|arm| tree[arm.labels].is_empty())
            .map(|arm| arm.block))
    }

    fn new_scope(&mut self, label: String, items: Option<BlockId>) -> ScopeId {
        let items = items.map_or(&[][..], |block| &self.design.tree[block].items);
        self.layout.scopes.push(Scope {
            parent: Some(self.scope),
            label,
        });
        self.scopes.push(ScopeItems {
            items,
            is_swept: false,
            children: Vec::new(),
        });
        ScopeId::new(self.scopes.len() - 1)
    }

    fn open_block(
        &mut self,
        block: BlockId,
        label: String,
        genvar: Option<(Name, i64)>,
    ) -> Result<ScopeId, Reported> {
        let (outer, contents) = (self.scope, &self.design.tree[block]);
        self.spend(200 + contents.items.len() * 8, 0, contents.span)?;
        self.nested(contents.span, |builder| {
            builder.scope = builder.new_scope(label, Some(block));
            genvar
                .into_iter()
                .for_each(|(name, value)| builder.declare(name, genvar_value(value)));
            builder.refuse_unsupported(&contents.items);
            builder.declare_scope(&Vec::new());
            Ok(std::mem::replace(&mut builder.scope, outer))
        })
    }

    fn repeat(&mut self, header: Loop, block: BlockId, number: usize) -> Result<(), Reported> {
        let variable = self.text(header.variable.symbol);
        let bad_loop = |message: String, span, label: &str| {
            let help = format!("step the loop as in `{variable} = {variable} + 1`");
            Diagnostic::new(Code::BadExpression, message)
                .label(span, label)
                .help(help)
        };
        if header.stepped.symbol != header.variable.symbol {
            let message = format!(
                "the loop starts `{variable}`, but steps `{}`",
                self.text(header.stepped.symbol)
            );
            return Err(self.report(bad_loop(message, header.stepped.span, "another variable")));
        }
        let body = &self.design.tree[block];
        if body.is_bare && body.items.is_empty() {
            let diagnostic = Diagnostic::new(Code::SyntaxError, "this loop has no body")
                .label(body.span, "this ends the loop");
            return Err(self.report(
                diagnostic
                    .help("remove the `;`")
                    .replace(body.span, "", false),
            ));
        }
        if !header.declares
            && self.other(header.variable.symbol).is_none()
            && !self.poisoned.contains(&header.variable.symbol)
        {
            let warning = Diagnostic::new(
                Code::NotPortable,
                format!("`{variable}` is not declared as a genvar"),
            );
            let idle = self
                .body
                .others
                .iter()
                .rfind(|other| matches!(other.0, Other::Genvar))
                .map_or(Span::NONE, |other| other.1);
            let warning = warning
                .label(header.variable.span, "the loop's variable")
                .label(idle, "this one is");
            self.report(warning.help(format!("add `genvar {variable};`")));
        }
        let mut value = self.loop_value(header.start)?;
        // The header sees the variable in a scope of its own.
        let (outer, own) = (self.scope, self.new_scope(String::new(), None));
        self.scope = own;
        self.declare(header.variable, Other::Genvar);
        let slot = self
            .body
            .others
            .len()
            .checked_sub(1)
            .filter(|_| !self.design.is_exhausted)
            .ok_or(Reported);
        let (mut turns, label) = (FxHashMap::default(), self.label(block, number));
        let mut run = || loop {
            self.body.others[slot?].0 = genvar_value(value);
            if !self.holds(header.condition)? {
                return Ok(());
            }
            if turns.contains_key(&value) {
                let message = format!("this loop never ends: `{variable}` comes back to {value}");
                return Err(self.report(bad_loop(
                    message,
                    self.design.tree[header.next].span,
                    "the step",
                )));
            }
            self.design
                .iterate(self.design.tree[header.condition].span)?;
            self.scope = outer;
            turns.insert(
                value,
                self.open_block(
                    block,
                    format!("{label}[{value}]"),
                    Some((header.variable, value)),
                )?,
            );
            self.scope = own;
            value = self.loop_value(header.next)?;
        };
        let outcome = run();
        self.scope = outer;
        if let Some(label) = self.design.tree[block].label {
            self.declare(label, Other::Loop(turns));
        }
        outcome
    }

    fn loop_value(&mut self, expr: ExprId) -> Result<i64, Reported> {
        let value = self.constant(expr, 32, "a generate loop")?;
        crate::elaborate::cells::builder::integer_value(&value.bits[..32], true).ok_or(Reported)
    }
}
