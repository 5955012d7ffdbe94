//! The actions for types. A named type is spelled out where it is used, and the members of an `enum`
//! become local parameters, so that nothing later need know of either.

use super::Builder;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::keywords::integer_width;
use crate::syntax::lex::Token;
use crate::syntax::{
    BinaryOp, DataType, Declaration, Declarator, Direction, ExprId, ExprKind, Item, List, Name,
    NetKind, ParameterType, Range,
};

impl Builder<'_> {
    /// A declaration that has no nets yet.
    pub fn declaration(
        &mut self,
        direction: Option<Direction>,
        kind: Option<NetKind>,
        mut data_type: DataType,
    ) -> Box<Declaration> {
        let kind = if data_type.is_two_state {
            Some(NetKind::TwoState)
        } else {
            kind
        };

        Box::new(Declaration {
            direction,
            kind,
            signed: data_type.signed,
            range: data_type.ranges.pop(),
            packed: self.list_of_bounds(&data_type.ranges),
            ..Declaration::default()
        })
    }

    /// The kind that `logic` or `bit` declares.
    pub fn variable_kind(&mut self, keyword: Token) -> NetKind {
        match self.context.sources.text(keyword.span) {
            "bit" => NetKind::TwoState,
            _ => NetKind::Logic,
        }
    }

    pub(super) fn list_of_bounds(&mut self, ranges: &[Range]) -> List {
        if ranges.is_empty() {
            return List::default();
        }

        let bounds = ranges.iter().flat_map(|range| [range.msb, range.lsb]);
        self.tree().add_list(bounds)
    }

    pub fn parameter_type(&mut self, base: ParameterType, data_type: DataType) -> ParameterType {
        if let [outer, _, ..] = data_type.ranges[..] {
            let span = self.tree()[outer.msb].span;
            self.report(
                Diagnostic::new(Code::Unsupported, "a parameter cannot be an array")
                    .label(span, "this is one range too many")
                    .help("give it one range, and select from it as in `TABLE[i * 8 +: 8]`"),
            );
        }

        ParameterType {
            signed: data_type.signed,
            range: data_type.ranges.last().copied(),
            ..base
        }
    }

    /// `[0:size - 1]`
    pub fn range_of_size(&mut self, size: ExprId) -> Range {
        let span = self.tree()[size].span;
        let one = self.integer(1, span);

        Range {
            msb: self.integer(0, span),
            lsb: self.binary(BinaryOp::Subtract, size, one),
        }
    }

    pub fn integer_type(&mut self, width: u8, signed: Option<bool>, span: Span) -> Box<DataType> {
        let range = Range {
            msb: self.integer(u32::from(width) - 1, span),
            lsb: self.integer(0, span),
        };
        Box::new(DataType {
            signed: signed.unwrap_or(true),
            is_two_state: integer_width(self.context.sources.text(span)).is_some(),
            ranges: vec![range],
        })
    }

    /// The type of this name or, with `ranges`, a packed array of it.
    pub fn named_type(&mut self, name: Token, mut ranges: Vec<Range>) -> Box<DataType> {
        // Nothing refers to this expression. It is there for an editor to find.
        self.name(name);

        let element = self
            .tree()
            .unit
            .types
            .get(&name.symbol)
            .cloned()
            .unwrap_or_default();
        if element.signed && !ranges.is_empty() {
            self.report(
                Diagnostic::new(
                    Code::Unsupported,
                    "a packed array of a signed type is not read",
                )
                .label(name.span, "tools differ on the sign of its elements")
                .help("put the range after the variable's name"),
            );
        }

        ranges.extend(element.ranges);
        Box::new(DataType { ranges, ..element })
    }

    pub fn add_type(&mut self, name: Name, data_type: DataType) {
        self.tree().unit.types.insert(name.symbol, data_type);
        self.add_item(Item::TypeName(name));
    }

    /// Each member without a value is one more than the member before it. Returns the base type.
    pub fn add_enum(
        &mut self,
        base: Option<Box<DataType>>,
        members: Vec<Declarator>,
    ) -> Box<DataType> {
        let base = base.unwrap_or_else(|| {
            let mut int = self.integer_type(32, None, members[0].name.span);
            int.is_two_state = true;
            int
        });
        let local = ParameterType {
            is_local: true,
            is_logic: true,
            ..ParameterType::default()
        };
        let kind = self.parameter_type(local, (*base).clone());

        let mut previous: Option<Name> = None;
        for Declarator { name, value, .. } in members {
            let value = match (value, previous) {
                (Some(value), _) => value,
                (None, None) => self.integer(0, name.span),
                (None, Some(previous)) => {
                    let previous = self.tree().reference(previous);
                    let one = self.integer(1, name.span);
                    self.binary(BinaryOp::Add, previous, one)
                }
            };
            self.add_parameter(kind, name, value);
            previous = Some(name);
        }
        base
    }

    /// An expression for how many bits the type has.
    pub(super) fn width_of(&mut self, data_type: &DataType, span: Span) -> ExprId {
        let one = self.integer(1, span);
        let mut width = one;

        for &Range { msb, lsb } in &data_type.ranges {
            let distance = ExprKind::Conditional {
                condition: self.binary(BinaryOp::Less, msb, lsb),
                then: self.binary(BinaryOp::Subtract, lsb, msb),
                otherwise: self.binary(BinaryOp::Subtract, msb, lsb),
            };
            let distance = self.tree().expr(distance, span);
            let count = self.binary(BinaryOp::Add, distance, one);
            width = self.binary(BinaryOp::Multiply, width, count);
        }
        width
    }

    pub(super) fn integer(&mut self, value: u32, span: Span) -> ExprId {
        self.tree().expr(ExprKind::Integer(value), span)
    }

    /// An operator that is not in the text has the span of its left operand.
    pub(super) fn binary(&mut self, op: BinaryOp, left: ExprId, right: ExprId) -> ExprId {
        let span = self.tree()[left].span;
        self.tree().expr(ExprKind::Binary(op, left, right), span)
    }
}
