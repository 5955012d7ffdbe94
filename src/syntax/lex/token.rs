//! The kinds of token, and how each is written.

use logos::Logos;

use super::callbacks::{Fault, attribute, comment, line_comment, string};
use crate::source::Span;
use crate::support::names::Symbol;
use crate::syntax::{BinaryOp, Construct, Direction, GateKind, Name, NetKind, Promises, Wildcards};

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    /// The text of a name, number, string or directive.
    pub symbol: Symbol,
    /// Whether it may declare an implicit net, which `` `default_nettype none `` forbids.
    pub may_declare: bool,
    /// Whether `(* blackbox *)` stands before it.
    pub is_marked_black_box: bool,
    pub span: Span,
}

impl Token {
    pub fn new(kind: TokenKind, span: Span) -> Self {
        Self {
            kind,
            symbol: Symbol::NONE,
            may_declare: true,
            is_marked_black_box: false,
            span,
        }
    }

    pub fn name(self) -> Name {
        Name {
            symbol: self.symbol,
            span: self.span,
        }
    }

    pub fn with_kind(self, kind: TokenKind) -> Self {
        Self { kind, ..self }
    }
}

/// Words and operators that the grammar treats alike share a kind, which says which one it is.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(error = Fault)]
// 0x1a ends files from DOS. A backslash continues the line of a macro.
#[logos(skip r"[ \t\r\n\x0b\x0c\x1a\u{feff}]+|\\[\r\n]")]
pub(crate) enum TokenKind {
    // Names and values. A number takes in stray letters, so that a bad one is a single token and
    // a single error.
    #[regex(r"[a-zA-Z_][a-zA-Z0-9_$]*")]
    Name,
    #[regex(r"\\\S+")]
    EscapedName,
    #[regex(r"\$[a-zA-Z0-9_$]+")]
    SystemName,
    #[regex(r"`[a-zA-Z_][a-zA-Z0-9_$]*")]
    Directive,
    #[regex(r"[0-9][0-9a-zA-Z_]*")]
    Decimal,
    /// The part of a number from its apostrophe on. A decimal one has `?` only as its sole digit,
    /// so that of `4'd3?a:b` is an operator.
    #[regex(r"['’‘′´][sS]?[bohBOH][ \t]*[0-9a-zA-Z_?]+", priority = 9)]
    #[regex(r"['’‘′´][sS]?[dD][ \t]*(\?_*|[0-9a-zA-Z_]+)", priority = 9)]
    #[regex(r"['’‘′´][0-9a-zA-Z_]*")]
    Based,
    #[regex(r"[0-9][0-9_]*(\.[0-9][0-9a-zA-Z_]*|(\.[0-9_]+)?[eE][+-][0-9]+)")]
    #[regex(r"[0-9][0-9_]*[eE][0-9]+", priority = 9)]
    Real,
    #[token("\"", string)]
    String,

    // Modules and declarations.
    #[token("module")]
    #[token("macromodule")]
    Module,
    #[token("endmodule")]
    EndModule,
    #[token("primitive")]
    Primitive,
    #[token("endprimitive")]
    EndPrimitive,
    #[token("input", |_| Direction::Input)]
    #[token("output", |_| Direction::Output)]
    #[token("inout", |_| Direction::Inout)]
    Direction(Direction),
    #[token("wire", |_| NetKind::Wire)]
    #[token("tri", |_| NetKind::Wire)]
    #[token("uwire", |_| NetKind::Wire)]
    #[token("reg", |_| NetKind::Reg)]
    #[token("tri0", |_| NetKind::PulledDown)]
    #[token("tri1", |_| NetKind::PulledUp)]
    #[regex("wand|triand", |_| NetKind::WiredAnd)]
    #[regex("wor|trior", |_| NetKind::WiredOr)]
    #[token("supply0", |_| NetKind::Supply(false))]
    #[token("supply1", |_| NetKind::Supply(true))]
    Net(NetKind),
    #[regex("(strong|pull|weak|highz)[01]")]
    Strength,
    #[token("vectored")]
    #[token("scalared")]
    Vectored,
    #[token("signed")]
    Signed,
    #[token("parameter")]
    Parameter,
    #[token("localparam")]
    Localparam,
    #[token("defparam")]
    Defparam,
    /// With its width. SystemVerilog's `int`, `byte` and their like get this kind too.
    #[token("integer", |_| 32)]
    Integer(u8),
    #[token("real")]
    #[token("realtime")]
    #[token("time")]
    RealType,

    // Structure.
    #[token("and", |_| GateKind::And)]
    #[token("nand", |_| GateKind::Nand)]
    #[token("or", |_| GateKind::Or)]
    #[token("nor", |_| GateKind::Nor)]
    #[token("xor", |_| GateKind::Xor)]
    #[token("xnor", |_| GateKind::Xnor)]
    #[token("buf", |_| GateKind::Buf)]
    #[token("not", |_| GateKind::Not)]
    #[token("bufif0", |_| GateKind::BufIf0)]
    #[token("bufif1", |_| GateKind::BufIf1)]
    #[token("notif0", |_| GateKind::NotIf0)]
    #[token("notif1", |_| GateKind::NotIf1)]
    #[token("pulldown", |_| GateKind::PullDown)]
    #[token("pullup", |_| GateKind::PullUp)]
    Gate(GateKind),
    #[token("assign")]
    Assign,
    #[token("table")]
    Table,
    #[token("endtable")]
    EndTable,
    #[token("specify")]
    Specify,
    #[token("endspecify")]
    EndSpecify,

    // Generate constructs and processes.
    #[token("genvar")]
    Genvar,
    #[token("generate")]
    Generate,
    #[token("endgenerate")]
    EndGenerate,
    #[token("for")]
    For,
    #[token("if")]
    If,
    #[token("else")]
    Else,
    #[token("case")]
    Case,
    #[token("endcase")]
    EndCase,
    #[token("default")]
    Default,
    #[token("begin")]
    Begin,
    #[token("end")]
    End,
    #[token("always")]
    Always,
    #[token("posedge")]
    Posedge,
    #[token("negedge")]
    Negedge,

    #[token("initial")]
    Initial,
    #[token("casez", |_| Wildcards::Z)]
    #[token("casex", |_| Wildcards::XAndZ)]
    WildcardCase(Wildcards),
    #[token("while")]
    While,
    #[token("repeat")]
    Repeat,
    #[token("disable")]
    Disable,
    #[token("function")]
    Function,
    #[token("task")]
    Task,
    #[token("endfunction")]
    #[token("endtask")]
    EndSubroutine,

    // Keywords of what is outside the language. Recovery knows them well enough to skip it.
    #[token("fork")]
    Fork,
    #[token("join")]
    Join,
    #[regex("r?[npc]mos|r?tran(if[01])?|trireg", |_| Construct::Switch)]
    #[regex("forever|wait|force|release|deassign|event", |_| Construct::Behaviour)]
    #[token("specparam", |_| Construct::Timing)]
    Reserved(Construct),

    // Punctuation.
    #[token("(")]
    OpenParen,
    #[token(")")]
    CloseParen,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token("+:")]
    PlusColon,
    #[token("-:")]
    MinusColon,
    #[token(".")]
    Dot,
    #[token(".*")]
    DotStar,
    #[token("#")]
    Hash,
    #[token("@")]
    At,
    #[token("=")]
    Equals,
    #[token("?")]
    Question,
    /// `(*)`, as in `@(*)`. Comments and attributes start here too, and are skipped.
    #[token("(*", attribute)]
    #[token("/*", comment)]
    #[token("//", line_comment)]
    AnyChange,

    // Operators.
    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("++", |_| BinaryOp::Add)]
    #[token("--", |_| BinaryOp::Subtract)]
    Increment(BinaryOp),
    #[token("+=", |_| BinaryOp::Add)]
    #[token("-=", |_| BinaryOp::Subtract)]
    #[token("*=", |_| BinaryOp::Multiply)]
    #[token("/=", |_| BinaryOp::Divide)]
    #[token("%=", |_| BinaryOp::Remainder)]
    #[token("&=", |_| BinaryOp::Bitwise(GateKind::And))]
    #[token("|=", |_| BinaryOp::Bitwise(GateKind::Or))]
    #[token("^=", |_| BinaryOp::Bitwise(GateKind::Xor))]
    #[token("<<=", |_| BinaryOp::ShiftLeft)]
    #[token(">>=", |_| BinaryOp::ShiftRight)]
    #[token("<<<=", |_| BinaryOp::ShiftLeft)]
    #[token(">>>=", |_| BinaryOp::ShiftRightSigned)]
    CompoundAssign(BinaryOp),
    #[token("->")]
    Implies,
    #[token("!")]
    Bang,
    #[token("~")]
    Tilde,
    #[token("&")]
    Ampersand,
    #[token("|")]
    Bar,
    #[token("^", |_| GateKind::Xor)]
    #[token("~^", |_| GateKind::Xnor)]
    #[token("^~", |_| GateKind::Xnor)]
    Parity(GateKind),
    #[token("~&", |_| GateKind::Nand)]
    #[token("~|", |_| GateKind::Nor)]
    InvertedReduction(GateKind),
    #[token("&&")]
    LogicalAnd,
    #[token("||")]
    LogicalOr,
    #[token("**")]
    Power,
    #[token("*", |_| BinaryOp::Multiply)]
    #[token("/", |_| BinaryOp::Divide)]
    #[token("%", |_| BinaryOp::Remainder)]
    Product(BinaryOp),
    #[token("<<", |_| BinaryOp::ShiftLeft)]
    #[token("<<<", |_| BinaryOp::ShiftLeft)]
    #[token(">>", |_| BinaryOp::ShiftRight)]
    #[token(">>>", |_| BinaryOp::ShiftRightSigned)]
    Shift(BinaryOp),
    #[token("<", |_| BinaryOp::Less)]
    #[token(">", |_| BinaryOp::Greater)]
    #[token(">=", |_| BinaryOp::GreaterEqual)]
    Order(BinaryOp),
    /// It has a kind of its own because it is also the non-blocking assignment.
    #[token("<=")]
    LessEquals,
    #[token("==", |_| BinaryOp::Equal)]
    #[token("!=", |_| BinaryOp::NotEqual)]
    Equality(BinaryOp),
    #[token("===", |_| BinaryOp::Identical)]
    #[token("!==", |_| BinaryOp::NotIdentical)]
    CaseEquality(BinaryOp),

    /// `(* blackbox *)`. The preprocessor drops it, and marks the next token.
    BlackBoxAttribute,
    /// A comment or attribute such as `full_case`. The preprocessor drops it, and notes its place.
    Pragma(Promises),
    /// Text that is no token. The preprocessor reports it.
    Fault(Fault),
    /// Stands where text was lost to an error that has been reported.
    Lost,
    EndOfInput,

    // What a token is where it stands; see `syntax::keywords`.
    /// `logic` or `bit`.
    Logic,
    AlwaysFf,
    AlwaysLatch,
    AlwaysComb,
    Typedef,
    Enum,
    /// A name that a `typedef` has declared.
    TypeName,
    Unsigned,
    Automatic,
    Void,
    Return,
    /// `unique`, `unique0` or `priority`.
    Qualifier(Promises),
    /// An apostrophe with no number after it.
    Apostrophe,

    // The parser makes the rest; `grammar/tokens.lalrpop` says what each is for.
    Verbatim,
    PlainItems,
    FragmentGoal,
    ExpressionGoal,
    SkippedTable,
    Skipped(Construct),
}

impl TokenKind {
    /// The kind of `text`, if all of it is one token.
    pub fn of(text: &str) -> Option<Self> {
        let mut lexer = Self::lexer(text);
        let kind = lexer.next()?.ok()?;
        (lexer.span() == (0..text.len())).then_some(kind)
    }

    pub fn is_name(self) -> bool {
        matches!(self, Self::Name | Self::EscapedName)
    }

    pub fn opens_module(self) -> bool {
        matches!(self, Self::Module | Self::Primitive)
    }

    pub fn closes_module(self) -> bool {
        matches!(self, Self::EndModule | Self::EndPrimitive)
    }

    /// Whether it is `endtable`, `endspecify`, `endfunction` or `endtask`.
    pub fn closes_region(self) -> bool {
        matches!(
            self,
            Self::EndTable | Self::EndSpecify | Self::EndSubroutine
        )
    }

    /// Whether no item goes on past this.
    pub fn is_boundary(self) -> bool {
        self.opens_module()
            || self.closes_module()
            || matches!(self, Self::Generate | Self::EndGenerate | Self::EndOfInput)
    }

    /// Whether it starts the declaration of a port or net.
    pub fn declares_net(self) -> bool {
        matches!(self, Self::Direction(_) | Self::Net(_) | Self::Logic)
    }

    pub fn starts_process(self) -> bool {
        matches!(
            self,
            Self::Always | Self::AlwaysFf | Self::AlwaysLatch | Self::AlwaysComb | Self::Initial
        )
    }

    pub fn starts_subroutine(self) -> bool {
        matches!(self, Self::Function | Self::Task)
    }

    /// Whether `end` or `endcase` closes what it starts.
    pub fn opens_block(self) -> bool {
        matches!(self, Self::Begin | Self::Case | Self::WildcardCase(_))
    }

    pub fn declares_parameter(self) -> bool {
        matches!(self, Self::Parameter | Self::Localparam)
    }

    /// Whether it cannot stand in the middle of a simple item, and so shows that one has ended.
    pub fn starts_item(self) -> bool {
        self.is_boundary()
            || self.declares_net()
            || self.declares_parameter()
            || matches!(
                self,
                Self::Gate(_) | Self::Assign | Self::Genvar | Self::Defparam
            )
            || matches!(
                self,
                Self::For | Self::If | Self::Else | Self::Case | Self::EndCase
            )
            || matches!(self, Self::Begin | Self::End)
            || self.starts_process()
            || self.starts_subroutine()
            || matches!(
                self,
                Self::WildcardCase(_) | Self::While | Self::Typedef | Self::EndSubroutine
            )
            || matches!(self, Self::Skipped(_) | Self::SkippedTable)
    }

    /// Whether an item can start right after this. A name may be a block's label.
    pub fn may_precede_item(self) -> bool {
        matches!(
            self,
            Self::Semicolon | Self::CloseParen | Self::Colon | Self::Name
        ) || matches!(
            self,
            Self::Begin | Self::End | Self::Else | Self::Default | Self::EndCase
        ) || matches!(self, Self::Generate | Self::EndGenerate | Self::EndModule)
            || matches!(
                self,
                Self::EndTable | Self::EndSpecify | Self::EndSubroutine
            )
            || matches!(self, Self::Skipped(_) | Self::SkippedTable | Self::Lost)
    }
}
