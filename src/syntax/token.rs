//! The kinds of token, and how each is written.

use std::borrow::Cow;

use logos::{FilterResult, Lexer, Logos};

use super::{BinaryOp, Construct, Direction, GateKind, Name, NetKind};
use crate::source::Span;
use crate::support::names::Symbol;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    /// The text of a name, number, string or directive.
    pub symbol: Symbol,
    /// False under `` `default_nettype none ``.
    pub may_declare: bool,
    pub span: Span,
}

impl Token {
    pub fn new(kind: Kind, span: Span) -> Self {
        Self {
            kind,
            symbol: Symbol::NONE,
            may_declare: true,
            span,
        }
    }

    pub fn name(self) -> Name {
        Name {
            symbol: self.symbol,
            span: self.span,
        }
    }
}

/// The modules that a text seems to define, found without parsing it.
pub(crate) fn module_names(text: &str) -> impl Iterator<Item = &str> {
    let mut follows_keyword = false;
    Kind::lexer(text)
        .spanned()
        .filter_map(move |(kind, range)| {
            let is_due = std::mem::replace(
                &mut follows_keyword,
                matches!(kind, Ok(Kind::Module | Kind::Primitive)),
            );
            let word = &text[range];
            (is_due && matches!(kind, Ok(Kind::Name | Kind::EscapedName)))
                .then(|| word.strip_prefix('\\').unwrap_or(word))
        })
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Fault {
    #[default]
    Character,
    OpenComment,
    OpenAttribute,
    OpenString,
}

#[rustfmt::skip]
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(error = Fault)]
// 0x1a ends files from DOS. A backslash continues the line of a macro.
#[logos(skip r"[ \t\r\n\x0b\x0c\x1a\u{feff}]+|\\[\r\n]")]
#[logos(skip(r"//[^\r\n]*", allow_greedy = true))]
pub(crate) enum Kind {
    #[regex(r"[a-zA-Z_][a-zA-Z0-9_$]*")] Name,
    #[regex(r"\\\S+")] EscapedName,
    #[regex(r"\$[a-zA-Z0-9_$]+")] SystemName,
    #[regex(r"`[a-zA-Z_][a-zA-Z0-9_$]*")] Directive,
    // Numbers take in stray letters, so that a bad one is a single token and a single error.
    #[regex(r"[0-9][0-9a-zA-Z_]*")] Decimal,
    #[regex(r"['’‘′´]([sS]?[bodhBODH][ \t]+[0-9a-zA-Z_?]+|[0-9a-zA-Z_?]*)")] Based,
    #[regex(r"[0-9][0-9_]*(\.[0-9][0-9a-zA-Z_]*|(\.[0-9_]+)?[eE][+-][0-9]+)")] Real,
    #[token("\"", string)] Text,

    #[token("module")] #[token("macromodule")] Module,
    #[token("endmodule")] EndModule,
    #[token("primitive")] Primitive,
    #[token("endprimitive")] EndPrimitive,
    #[token("input", |_| Direction::Input)] #[token("output", |_| Direction::Output)]
    #[token("inout", |_| Direction::Inout)]
    Direction(Direction),
    #[token("wire", |_| NetKind::Wire)] #[token("tri", |_| NetKind::Wire)] #[token("uwire", |_| NetKind::Wire)]
    #[token("reg", |_| NetKind::Reg)]
    #[token("supply0", |_| NetKind::Supply(false))] #[token("supply1", |_| NetKind::Supply(true))]
    Net(NetKind),
    #[token("and", |_| GateKind::And)] #[token("nand", |_| GateKind::Nand)] #[token("or", |_| GateKind::Or)]
    #[token("nor", |_| GateKind::Nor)] #[token("xor", |_| GateKind::Xor)] #[token("xnor", |_| GateKind::Xnor)]
    #[token("buf", |_| GateKind::Buf)] #[token("not", |_| GateKind::Not)]
    Gate(GateKind),
    #[regex("(strong|pull|weak)[01]")] Strength,
    #[token("vectored")] #[token("scalared")] Expandability,
    #[token("signed")] Signed,
    #[token("assign")] Assign,
    #[token("parameter", |_| false)] #[token("localparam", |_| true)] Parameter(bool),
    #[token("integer")] Integer,
    #[token("real")] #[token("realtime")] #[token("time")] RealType,
    #[token("genvar")] Genvar,
    #[token("generate")] Generate,
    #[token("endgenerate")] EndGenerate,
    #[token("for")] For,
    #[token("if")] If,
    #[token("else")] Else,
    #[token("case")] Case,
    #[token("endcase")] EndCase,
    #[token("default")] Default,
    #[token("begin")] Begin,
    #[token("end")] End,
    #[token("always")] Always,
    #[token("posedge", |_| true)] #[token("negedge", |_| false)] Edge(bool),
    #[token("initial")] Initial,
    #[token("casex")] #[token("casez")] #[token("fork")] OtherOpener,
    #[token("join")] Join,
    /// Opens a region that runs to `end` and the same word.
    #[regex("function|task|specify|table")] Region,
    #[regex("end(function|task|specify|table)")] EndRegion,
    #[regex("(buf|not)if[01]|r?[npc]mos|r?tran(if[01])?|pullup|pulldown|highz[01]", |_| Construct::TriState)]
    #[regex("wand|wor|tri(and|or|reg|0|1)", |_| Construct::ResolvedNet)]
    #[regex("while|repeat|forever|wait|force|release|deassign|disable|event", |_| Construct::Behaviour)]
    #[token("defparam", |_| Construct::Defparam)]
    #[token("specparam", |_| Construct::Timing)]
    Reserved(Construct),

    #[token("(")] OpenParen,
    #[token(")")] CloseParen,
    #[token("[")] OpenBracket,
    #[token("]")] CloseBracket,
    #[token("{")] OpenBrace,
    #[token("}")] CloseBrace,
    #[token(",")] Comma,
    #[token(";")] Semicolon,
    #[token(":")] Colon,
    #[token("+:")] PlusColon,
    #[token("-:")] MinusColon,
    #[token(".")] Dot,
    #[token(".*")] DotStar,
    #[token("#")] Hash,
    #[token("@")] At,
    #[token("=")] Equals,
    #[token("?")] Question,
    #[token("+")] Plus,
    #[token("-")] Minus,
    #[token("++", |_| BinaryOp::Add)] #[token("--", |_| BinaryOp::Subtract)] Step(BinaryOp),
    #[token("+=", |_| BinaryOp::Add)] #[token("-=", |_| BinaryOp::Subtract)] #[token("*=", |_| BinaryOp::Multiply)]
    #[token("/=", |_| BinaryOp::Divide)] #[token("<<=", |_| BinaryOp::ShiftLeft)]
    #[token(">>=", |_| BinaryOp::ShiftRight)]
    StepBy(BinaryOp),
    #[token("!")] Bang,
    #[token("~")] Tilde,
    #[token("&")] Ampersand,
    #[token("|")] Bar,
    #[token("^", |_| GateKind::Xor)] #[token("~^", |_| GateKind::Xnor)] #[token("^~", |_| GateKind::Xnor)]
    Parity(GateKind),
    #[token("~&", |_| GateKind::Nand)] #[token("~|", |_| GateKind::Nor)] InvertedReduction(GateKind),
    #[token("&&")] LogicalAnd,
    #[token("||")] LogicalOr,
    #[token("**")] Power,
    #[token("*", |_| BinaryOp::Multiply)] #[token("/", |_| BinaryOp::Divide)] #[token("%", |_| BinaryOp::Remainder)]
    Product(BinaryOp),
    #[token("<<", |_| BinaryOp::ShiftLeft)] #[token("<<<", |_| BinaryOp::ShiftLeft)]
    #[token(">>", |_| BinaryOp::ShiftRight)] #[token(">>>", |_| BinaryOp::ShiftRightSigned)]
    Shift(BinaryOp),
    #[token("<", |_| BinaryOp::Less)] #[token(">", |_| BinaryOp::Greater)] #[token(">=", |_| BinaryOp::GreaterEqual)]
    Order(BinaryOp),
    #[token("<=")] LessEquals,
    #[token("==", |_| BinaryOp::Equal)] #[token("!=", |_| BinaryOp::NotEqual)] Equality(BinaryOp),
    #[token("===")] #[token("!==")] CaseEquality,
    /// `(*)`, as in `@(*)`. Comments and attributes start here too, and are skipped.
    #[token("(*", attribute)] #[token("/*", comment)] AnyChange,

    // Later stages make the rest.
    Fault(Fault),
    AlwaysLatch,
    Table,
    Unsupported(Construct),
    /// Stands where text was lost to an error that has been reported.
    Lost,
    /// Tells the grammar to read an expression, not a statement.
    ExpressionMark,
    EndOfInput,
}

fn give_up(lexer: &mut Lexer<Kind>, fault: Fault) -> FilterResult<(), Fault> {
    lexer.bump(lexer.remainder().len());
    FilterResult::Error(fault)
}

fn comment(lexer: &mut Lexer<Kind>) -> FilterResult<(), Fault> {
    let Some(end) = lexer.remainder().find("*/") else {
        return give_up(lexer, Fault::OpenComment);
    };
    lexer.bump(end + 2);
    FilterResult::Skip
}

fn attribute(lexer: &mut Lexer<Kind>) -> FilterResult<(), Fault> {
    let rest = lexer.remainder();
    if let Some(after) = rest.trim_start().strip_prefix(')') {
        lexer.bump(rest.len() - after.len());
        return FilterResult::Emit(());
    }
    let mut at = 0;
    // An attribute holds no `;`. Stopping there keeps an open one from swallowing statements.
    while let Some(found) = rest[at..].find(['"', '*', ';']) {
        at += found + 1;
        match rest.as_bytes()[at - 1] {
            b'"' => at += string_length(&rest[at..]).unwrap_or(0),
            b'*' if rest[at..].starts_with(')') => {
                lexer.bump(at + 1);
                return FilterResult::Skip;
            }
            b';' => break,
            _ => {}
        }
    }
    FilterResult::Error(Fault::OpenAttribute)
}

/// Up to and including the closing quote, or else up to the end of the line.
fn string_length(rest: &str) -> Result<usize, usize> {
    let mut is_escaped = false;
    for (at, byte) in rest.bytes().enumerate() {
        match byte {
            b'"' if !is_escaped => return Ok(at + 1),
            b'\r' | b'\n' => return Err(at),
            _ => is_escaped = byte == b'\\' && !is_escaped,
        }
    }
    Err(rest.len())
}

fn string(lexer: &mut Lexer<Kind>) -> Result<(), Fault> {
    lexer.bump(string_length(lexer.remainder()).map_err(|_| Fault::OpenString)?);
    Ok(())
}

impl Kind {
    /// The kind of `text`, if all of it is one token.
    pub fn of(text: &str) -> Option<Self> {
        let mut lexer = Self::lexer(text);
        lexer
            .next()?
            .ok()
            .filter(|_| lexer.span() == (0..text.len()))
    }

    /// Whether only the start of a statement can be of this kind.
    pub fn starts_statement(self) -> bool {
        use Kind::*;
        self.is_boundary()
            || matches!(
                self,
                Direction(_) | Net(_) | Gate(_) | Assign | Parameter(_) | Genvar | Unsupported(_)
            )
            || matches!(
                self,
                For | If | Else | Case | EndCase | Begin | End | Always | AlwaysLatch | Table
            )
    }

    /// Whether no statement goes on past this.
    pub fn is_boundary(self) -> bool {
        use Kind::*;
        matches!(
            self,
            Module | EndModule | Primitive | EndPrimitive | Generate | EndGenerate | EndOfInput
        )
    }
}

/// Verilog's keywords that mean nothing to gatesat. Other tools refuse them as names.
const OTHER_KEYWORDS: &str = "automatic cell config design edge endconfig ifnone incdir include instance large liblist \
    library medium noshowcancelled pulsestyle_ondetect pulsestyle_onevent showcancelled small unsigned use logic bit \
    byte int bool wreal";

/// A name as it must be written in Verilog: escaped, unless it is plain and no keyword.
pub(crate) fn verilog_identifier(name: &str) -> Cow<'_, str> {
    let is_plain =
        Kind::of(name) == Some(Kind::Name) && !OTHER_KEYWORDS.split(' ').any(|word| word == name);
    if is_plain {
        name.into()
    } else {
        format!("\\{name} ").into()
    }
}
