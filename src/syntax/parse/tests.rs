//! Holds the shortcut and recovery to the grammar: all three must build the same tree.

use fastrand::Rng;

use super::{read_module, with_tokens};
use crate::diagnostic::SizeLimits;
use crate::source::{SourceFile, Sources, Span};
use crate::support::names::Names;
use crate::syntax::build::Builder;
use crate::syntax::lex::{Token, TokenKind};
use crate::syntax::preprocess::Preprocessor;
use crate::syntax::recover::{FileHistory, read_to_next_module};
use crate::syntax::stream::TokenStream;
use crate::syntax::{Directives, ParseContext, Provenance, Tree};

/// A delay leaves no trace in the tree, but an item that has one is not plain.
const DELAY: &str = "#0";
/// As long as the delay, so that all spans are the same.
const NO_DELAY: &str = "  ";

/// Items that are not plain, some of them nearly so. `%` stands for any item.
const OTHER_ITEMS: &[&str] = &[
    "and g(y, a[0], b);",
    "or (y, a), (z, b);",
    "nand #1 (y, a, b);",
    "xor g[1:0](y, a, b);",
    "wire [3:0] a, b;",
    "wire a = b;",
    "wire logic a;",
    "logic a, b;",
    "assign y = a & 4'hc;",
    "adder #(.W(8)) u(.a(a), .b(b),), v(a, , b);",
    "always @(posedge c) if (r) q <= 0; else q <= d;",
    "always @* if (e) q = d;",
    "begin : b % % end",
    "if (1) begin % end else %",
    "for (i = 0; i < 2; i++) %",
    "case (1) 0: begin % end default % endcase",
    ";",
];

/// Recovery gives these the span of their keyword alone, which would show in a block around them.
const VERBATIM_ITEMS: &[&str] = &[
    "specparam t = 1ns;",
    "specify (a => y) = 1; endspecify",
    "table 0 ? : 1; endtable",
];

fn random_names(random: &mut Rng) -> String {
    let names = ["a", "b", "logic", "int", "\\a[0] ", "\\wire "];
    let chosen: Vec<_> = (0..random.usize(1..5))
        .map(|_| names[random.usize(..names.len())])
        .collect();
    chosen.join(", ")
}

/// `delay` follows the keyword of each item that is otherwise plain.
fn random_item(random: &mut Rng, depth: usize, delay: &str) -> String {
    let choices = if depth > 2 { 3 } else { 5 };
    match random.usize(..choices) {
        0 => {
            let kind = random.choice(["wire", "reg", "tri", "supply1"]).unwrap();
            format!("{kind} {delay} {};", random_names(random))
        }
        1 | 2 => {
            let kind = random.choice(["and", "nor", "xnor", "buf", "not"]).unwrap();
            let name = random.choice(["", "g", "bit", "\\g.1 "]).unwrap();
            format!("{kind} {delay} {name}({});", random_names(random))
        }
        _ => {
            let mut pieces = random.choice(OTHER_ITEMS).unwrap().split('%');
            let mut item = pieces.next().unwrap().to_owned();
            for piece in pieces {
                item += &random_item(random, depth + 1, delay);
                item += piece;
            }
            item
        }
    }
}

fn random_module(seed: u64, delay: &str) -> String {
    let mut random = Rng::with_seed(seed);
    let net_type = random.choice(["wire", "none"]).unwrap();

    // The header has the delay's `0`, so that the names are numbered alike with or without it.
    let mut text = format!("`default_nettype {net_type}\nmodule m #(parameter P = 0) (a, y);\n");
    for _ in 0..random.usize(..40) {
        let item = random_item(&mut random, 0, delay);
        text += &match random.usize(..10) {
            0 => format!("generate {item} endgenerate\n"),
            1 => format!("{} {item}\n", random.choice(VERBATIM_ITEMS).unwrap()),
            _ => format!("{item}\n"),
        };
    }
    text + "endmodule : m"
}

/// The modules that `read` finds in the text and their expressions, written out in full.
fn tree_of(text: &str, read: for<'a> fn(&mut TokenStream<'a>, &mut Builder<'a>)) -> String {
    let mut sources = Sources::default();
    let mut tree = Tree::default();
    let file = sources.add(SourceFile::from_text("m.v", text)).unwrap();
    // Recovery interns the keyword of what it skips, which must not renumber the other names.
    tree.names.intern("specify");
    tree.names.intern("specparam");
    tree.names.intern("0?:1;");

    let mut context = ParseContext {
        sources: &mut sources,
        tree: &mut tree,
        limits: SizeLimits::default(),
        diagnostics: Vec::new(),
    };
    let mut directives = Directives::default();
    let preprocessor = Preprocessor::new(file, None, &mut directives, &mut context);
    with_tokens(preprocessor, Provenance::Design, &mut context, read);
    assert!(context.diagnostics.is_empty(), "{text}");

    assert_eq!(tree.modules.len(), 1, "{text}");
    tree.names = Names::default();
    format!("{tree:#?}")
}

fn without_recovery<'a>(stream: &mut TokenStream<'a>, builder: &mut Builder<'a>) {
    assert!(read_module(stream, builder, start_of_file()).is_ok());
}

fn recovery_alone<'a>(stream: &mut TokenStream<'a>, builder: &mut Builder<'a>) {
    read_to_next_module(
        stream,
        builder,
        start_of_file(),
        &mut FileHistory::default(),
    );
}

fn start_of_file() -> Token {
    Token::new(TokenKind::Semicolon, Span::NONE)
}

#[test]
fn the_shortcut_builds_what_the_grammar_does() {
    for seed in 0..300 {
        let plain = random_module(seed, NO_DELAY);
        let by_grammar = tree_of(&random_module(seed, DELAY), without_recovery);

        assert!(tree_of(&plain, without_recovery) == by_grammar, "{plain}");
    }
}

#[test]
fn recovery_builds_what_the_grammar_does_from_a_correct_module() {
    for seed in 0..300 {
        let text = random_module(seed, NO_DELAY);

        assert!(
            tree_of(&text, recovery_alone) == tree_of(&text, without_recovery),
            "{text}"
        );
    }
}
