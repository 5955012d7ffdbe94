//! The actions for processes, subroutines and their statements.

use super::Builder;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::lex::{Token, TokenKind};
use crate::syntax::{
    Arm, BinaryOp, Block, BlockId, Case, Construct, DataType, Declaration, Direction, Edge, ExprId,
    ExprKind, GateKind, Item, Jump, List, Name, NetKind, Process, Promises, Repetition, Statement,
    StatementId, Subroutine, Trigger, Wildcards,
};

/// One entry of a sensitivity list.
pub(crate) enum Event {
    Edge(Edge),
    Change(ExprId),
}

/// All of a process that comes before its body.
pub(crate) struct ProcessHead {
    keyword: Span,
    trigger: Trigger,
    span: Span,
}

/// A function or task, up to its name.
pub(crate) struct SubroutineHead {
    keyword: Span,
    name: Name,
    is_function: bool,
    is_automatic: bool,
    /// Where its declarations start on the stack of items.
    first_item: usize,
}

/// All of a loop that comes before its body.
pub(crate) struct LoopHead {
    pub keyword: Span,
    pub start: Option<StatementId>,
    pub repetition: Repetition,
    pub step: Option<StatementId>,
    /// Where the variable that a `for` may declare is on the stack of items.
    pub first_item: usize,
}

/// Processes and subroutines.
impl Builder<'_> {
    /// The lexer takes `or` for a gate, so the grammar accepts any gate between two events.
    pub fn check_event_separator(&mut self, word: GateKind, span: Span) {
        if word != GateKind::Or {
            let message = format!("edges are joined by `or`, not by `{}`", word.name());
            let diagnostic = Diagnostic::new(Code::SyntaxError, message)
                .label(span, "any one of them starts the block")
                .suggest(span, Some("or"));
            self.report(diagnostic);
        }
    }

    pub fn trigger(&mut self, events: Vec<Event>) -> Trigger {
        let mut edges = Vec::new();
        let mut changes = Vec::new();
        for event in events {
            match event {
                Event::Edge(edge) => edges.push(edge),
                Event::Change(signal) => changes.push(signal),
            }
        }

        if edges.is_empty() {
            return Trigger::Changes(changes);
        }
        if let Some(&signal) = changes.first() {
            let span = self.tree()[signal].span;
            let name = self.context.sources.text(span);
            let message =
                format!("`{name}` has no `posedge` or `negedge`, in a list that has edges");
            let error = Diagnostic::new(Code::Unsupported, message)
                .label(span, "no flip-flop reacts to both edges of this")
                .help(format!("if it is a reset, write `posedge {name}` or `negedge {name}`; otherwise remove it from the list"));
            self.report(error);
        }
        Trigger::Edges(edges)
    }

    pub fn process_head(&mut self, keyword: Token, trigger: Trigger, end: u32) -> Box<ProcessHead> {
        self.has_delay = false;

        let span = Span {
            start: keyword.span.start,
            end,
        };
        Box::new(ProcessHead {
            keyword: keyword.span,
            trigger,
            span,
        })
    }

    pub fn note_delay(&mut self) {
        self.has_delay = true;
    }

    pub fn add_process(&mut self, head: ProcessHead, body: StatementId) {
        let ProcessHead {
            keyword,
            trigger,
            span,
        } = head;

        if self.has_delay && matches!(trigger, Trigger::Start) {
            // One that only waits and prints has nothing left but empty blocks.
            let is_empty = self
                .tree()
                .statements_in(body)
                .all(|statement| matches!(statement, Statement::Block(_)));
            if !is_empty {
                self.add_unsupported(Construct::Behaviour, keyword);
            }
        } else {
            self.add_item(Item::Process(Box::new(Process {
                trigger,
                body,
                span,
            })));
        }
    }

    pub fn subroutine_head(
        &mut self,
        keyword: Token,
        is_automatic: bool,
        first_item: usize,
        result: Option<Box<DataType>>,
        name: Name,
    ) -> Box<SubroutineHead> {
        self.has_delay = false;

        let is_function = result.is_some();
        if let Some(result) = result {
            let declaration = self.declaration(None, Some(NetKind::Reg), *result);
            self.add_declaration(declaration, vec![name.into()]);
        }
        self.first_formal = self.items.len();

        Box::new(SubroutineHead {
            keyword: keyword.span,
            name,
            is_function,
            is_automatic,
            first_item,
        })
    }

    /// An argument in the brackets after a subroutine's name.
    pub fn add_formal(&mut self, declaration: Option<Box<Declaration>>, name: Name) {
        let previous = match self.items.last() {
            Some(Item::Declaration(previous)) if self.items.len() > self.first_formal => {
                Some(previous)
            }
            _ => None,
        };

        let mut formal = declaration
            .or_else(|| previous.cloned())
            .unwrap_or_default();
        let inherited = previous.and_then(|previous| previous.direction);
        formal.direction = formal.direction.or(inherited).or(Some(Direction::Input));
        self.add_declaration(formal, vec![name.into()]);
    }

    pub fn add_subroutine(&mut self, head: SubroutineHead, body: Vec<StatementId>, end: u32) {
        let span = Span {
            start: head.keyword.start,
            end,
        };
        let scope = self.take_scope(Some(head.name), head.first_item, span);
        if self.has_delay {
            return self.add_unsupported(Construct::Subroutine, head.keyword);
        }

        let body = self.statement(Statement::Block(body));
        let subroutine = Subroutine {
            name: head.name,
            is_function: head.is_function,
            is_automatic: head.is_automatic,
            scope,
            body,
        };
        let id = self.tree().add_subroutine(subroutine);
        self.add_item(Item::Subroutine(id));
    }

    fn add_unsupported(&mut self, construct: Construct, keyword: Span) {
        let context = &mut self.context;
        let symbol = context.tree.names.intern(context.sources.text(keyword));
        self.add_item(Item::Unsupported(
            construct,
            Name {
                symbol,
                span: keyword,
            },
        ));
    }

    /// Makes a block of the items from `first` on.
    fn take_scope(&mut self, label: Option<Name>, first: usize, span: Span) -> BlockId {
        let items = self.items.split_off(first);
        self.tree().add_block(Block {
            label,
            items,
            is_bare: false,
            span,
        })
    }
}

/// Statements.
impl Builder<'_> {
    pub fn statement(&mut self, statement: Statement) -> StatementId {
        self.tree().add_statement(statement)
    }

    /// `first` is where the block's declarations start on the stack of items.
    pub fn statement_block(
        &mut self,
        label: Option<Name>,
        first: usize,
        statements: Vec<StatementId>,
        span: Span,
    ) -> StatementId {
        let body = self.statement(Statement::Block(statements));
        if label.is_none() && first == self.items.len() {
            return body;
        }

        let scope = self.take_scope(label, first, span);
        self.statement(Statement::Scoped { scope, body })
    }

    /// A pragma may stand before the keyword, or before the first arm.
    pub fn case_statement(
        &mut self,
        qualifier: Option<Promises>,
        keyword: Token,
        subject: ExprId,
        first_arm: u32,
        arms: Vec<Arm>,
    ) -> StatementId {
        let pragmas = &self.context.tree.unit.promises;
        let written = [keyword.span.start, first_arm]
            .into_iter()
            .filter_map(|offset| pragmas.get(&offset).copied());
        let promises = written.chain(qualifier).fold(Promises::None, Promises::and);

        let wildcards = match keyword.kind {
            TokenKind::WildcardCase(wildcards) => wildcards,
            _ => Wildcards::None,
        };
        self.statement(Statement::Case(Box::new(Case {
            wildcards,
            promises,
            subject,
            arms,
        })))
    }

    pub fn loop_head(&self, keyword: Token, repetition: Repetition) -> Box<LoopHead> {
        Box::new(LoopHead {
            keyword: keyword.span,
            start: None,
            repetition,
            step: None,
            first_item: self.items.len(),
        })
    }

    /// A `for` becomes a block of its start and a `while`.
    pub fn loop_statement(&mut self, head: LoopHead, body: StatementId, end: u32) -> StatementId {
        let LoopHead {
            repetition, step, ..
        } = head;
        let repeated = self.statement(Statement::Loop {
            repetition,
            body,
            step,
        });

        let statements = head.start.into_iter().chain([repeated]).collect();
        let span = Span {
            start: head.keyword.start,
            end,
        };
        self.statement_block(None, head.first_item, statements, span)
    }

    /// The `int i = 0` of a `for`.
    pub fn declare_and_assign(
        &mut self,
        declaration: Box<Declaration>,
        name: Token,
        value: ExprId,
    ) -> StatementId {
        self.add_declaration(declaration, vec![name.name().into()]);

        let target = self.name(name);
        self.statement(Statement::Assign {
            target,
            value,
            is_blocking: true,
        })
    }

    /// Spells out `target += amount`, or without an amount, `target++`.
    pub fn update(&mut self, target: ExprId, op: BinaryOp, amount: Option<ExprId>) -> StatementId {
        let span = self.tree()[target].span;
        let amount = amount.unwrap_or_else(|| self.integer(1, span));

        let value = self.binary(op, target, amount);
        self.statement(Statement::Assign {
            target,
            value,
            is_blocking: true,
        })
    }

    pub fn task_call(&mut self, task: Token, arguments: List) -> StatementId {
        let statement = match self.context.tree.text(task.name()) {
            "break" => Statement::Jump(Jump::Break, task.span),
            "continue" => Statement::Jump(Jump::Continue, task.span),
            "assert" | "assume" | "cover" => Statement::NOTHING,
            _ => Statement::Call {
                task: self.name(task),
                arguments,
            },
        };
        self.statement(statement)
    }

    /// The tasks that print, dump or stop a simulation are passed over.
    pub fn system_task_call(
        &mut self,
        task: Token,
        arguments: Vec<Option<ExprId>>,
        end: u32,
    ) -> StatementId {
        let span = Span {
            start: task.span.start,
            end,
        };

        let bits_per_digit = match self.context.tree.text(task.name()) {
            "$readmemb" => 1,
            "$readmemh" => 4,
            name if changes_no_value(name) => return self.statement(Statement::NOTHING),
            _ => {
                let task = self
                    .tree()
                    .expr(ExprKind::UnknownCall(task.symbol), task.span);
                return self.statement(Statement::Call {
                    task,
                    arguments: List::default(),
                });
            }
        };
        let arguments = self.tree().add_list(arguments.into_iter().flatten());
        self.statement(Statement::ReadMemory {
            bits_per_digit,
            arguments,
            span,
        })
    }
}

/// Most of these are families, such as `$display`, `$displayh` and `$fdisplay`.
pub(crate) fn changes_no_value(task: &str) -> bool {
    const STEMS: [&str; 17] = [
        "display",
        "write",
        "strobe",
        "monitor",
        "dump",
        "finish",
        "stop",
        "exit",
        "error",
        "warning",
        "info",
        "fatal",
        "time",
        "printtimescale",
        "close",
        "flush",
        "assert",
    ];

    let name = &task[1..];
    let for_file = name.strip_prefix('f').unwrap_or(name);
    STEMS
        .iter()
        .any(|stem| name.starts_with(stem) || for_file.starts_with(stem))
}
