//! The table of all the diagnostic codes, each with its entry.

use super::entry::Entry;
use super::{commands, intent, modules, nets, reading, statements};

/// Makes the enum, the list of its variants and the look-up from one table, so that they agree.
macro_rules! codes {
    ($($code:ident => $entry:path,)*) => {
        /// The kind of a diagnostic. Codes compare in the order of the table.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub(crate) enum Code {
            $($code),*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$code),*];

            pub fn entry(self) -> &'static Entry {
                match self {
                    $(Self::$code => &$entry),*
                }
            }
        }
    };
}

// The manual lists the codes in this order. Those about reading the text must come first.
codes! {
    UnexpectedCharacter => reading::UNEXPECTED_CHARACTER,
    UnclosedComment => reading::UNCLOSED_COMMENT,
    BadLiteral => reading::BAD_LITERAL,
    TruncatedLiteral => reading::TRUNCATED_LITERAL,
    MissingSemicolon => reading::MISSING_SEMICOLON,
    MissingComma => reading::MISSING_COMMA,
    TrailingComma => reading::TRAILING_COMMA,
    UnbalancedBracket => reading::UNBALANCED_BRACKET,
    MissingEnd => reading::MISSING_END,
    MisspelledKeyword => reading::MISSPELLED_KEYWORD,
    KeywordAsName => reading::KEYWORD_AS_NAME,
    SyntaxError => reading::SYNTAX_ERROR,
    UnknownMacro => reading::UNKNOWN_MACRO,
    BadDirective => reading::BAD_DIRECTIVE,
    MissingInclude => reading::MISSING_INCLUDE,
    MalformedFile => reading::MALFORMED_FILE,
    Unsupported => reading::UNSUPPORTED,
    TriState => reading::TRI_STATE,
    LimitExceeded => reading::LIMIT_EXCEEDED,

    NoModule => modules::NO_MODULE,
    AmbiguousTop => modules::AMBIGUOUS_TOP,
    UnknownModule => modules::UNKNOWN_MODULE,
    UnknownParameter => modules::UNKNOWN_PARAMETER,
    UnknownPort => modules::UNKNOWN_PORT,
    UnknownNet => modules::UNKNOWN_NET,
    DuplicateName => modules::DUPLICATE_NAME,
    MissingDirection => modules::MISSING_DIRECTION,
    MissingPort => modules::MISSING_PORT,
    DuplicateConnection => modules::DUPLICATE_CONNECTION,
    ConnectionCount => modules::CONNECTION_COUNT,
    ConnectionWidth => modules::CONNECTION_WIDTH,
    OpenInput => modules::OPEN_INPUT,

    SelectOutOfRange => statements::SELECT_OUT_OF_RANGE,
    ReversedSelect => statements::REVERSED_SELECT,
    NotConstant => statements::NOT_CONSTANT,
    NotAssignable => statements::NOT_ASSIGNABLE,
    BadExpression => statements::BAD_EXPRESSION,
    BadTable => statements::BAD_TABLE,
    RecursiveModule => statements::RECURSIVE_MODULE,

    DrivenInput => nets::DRIVEN_INPUT,
    MultipleDrivers => nets::MULTIPLE_DRIVERS,
    CombinationalLoop => nets::COMBINATIONAL_LOOP,
    UndrivenNet => nets::UNDRIVEN_NET,
    UnknownValue => nets::UNKNOWN_VALUE,
    WidthMismatch => nets::WIDTH_MISMATCH,
    UndefinedResult => nets::UNDEFINED_RESULT,
    NotPortable => nets::NOT_PORTABLE,
    ToolDependent => nets::TOOL_DEPENDENT,
    LeftOut => nets::LEFT_OUT,
    InferredLatch => statements::INFERRED_LATCH,
    SensitivityList => statements::SENSITIVITY_LIST,
    UnreachableCase => statements::UNREACHABLE_CASE,
    ConstantCondition => intent::CONSTANT_CONDITION,
    Precedence => intent::PRECEDENCE,
    UnintendedOperator => intent::UNINTENDED_OPERATOR,
    AmbiguousNumber => intent::AMBIGUOUS_NUMBER,
    MisleadingLayout => intent::MISLEADING_LAYOUT,
    LostAssignment => intent::LOST_ASSIGNMENT,
    AssignmentKind => intent::ASSIGNMENT_KIND,
    UnusedNet => nets::UNUSED_NET,
    ConstantNet => nets::CONSTANT_NET,

    PortMismatch => commands::PORT_MISMATCH,
    ConflictingConstraints => commands::CONFLICTING_CONSTRAINTS,
    UnsupportedClocking => commands::UNSUPPORTED_CLOCKING,
    CountOutOfReach => commands::COUNT_OUT_OF_REACH,
    OutOfTime => commands::OUT_OF_TIME,
    ForcedValue => commands::FORCED_VALUE,
    SolverFailed => commands::SOLVER_FAILED,
    UnreadableFile => commands::UNREADABLE_FILE,
    UnwritableFile => commands::UNWRITABLE_FILE,
    BadArgument => commands::BAD_ARGUMENT,
}

impl Code {
    /// The first code that is not about reading the text.
    const FIRST_ABOUT_MEANING: Self = Self::NoModule;

    /// The name that users see, such as `missing-semicolon`.
    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// Whether it says that gatesat chose a value which the text does not settle, or left something
    /// out. Such a warning is given even in a library's module.
    pub fn bears_on_values(self) -> bool {
        matches!(
            self,
            Self::UndefinedResult | Self::ToolDependent | Self::LeftOut
        )
    }

    /// Whether it says that some legal text is surely not what its writer meant.
    pub fn is_about_intent(self) -> bool {
        (Self::ConstantCondition..=Self::AssignmentKind).contains(&self)
    }

    /// Whether the fault is in what the text means, and not in how it is written. Such a fault may
    /// follow from one in reading the text, so it is shown after those.
    pub fn is_about_meaning(self) -> bool {
        self >= Self::FIRST_ABOUT_MEANING
    }
}
