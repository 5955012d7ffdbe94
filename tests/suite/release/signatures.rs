//! The library's signatures and trait implementations. If one changes, this does not compile.
//!
//! A function with an `impl Trait` in its signature has no one pointer type, so it is checked from
//! inside a function that has the same bounds. The module `library` calls each of them.

#![expect(
    dead_code,
    reason = "the compiler checks these functions, and nothing runs them"
)]

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::path::PathBuf;
use std::time::Duration;

use gatesat::{
    Builder, Count, Design, Error, Limit, Loader, Output, Proof, Question, Signal, Values, Verdict,
};

const _: fn() -> Builder = Builder::new;
const _: fn(&mut Builder, &str) -> Signal = Builder::input;
const _: fn(&mut Builder, &str, Signal) = Builder::output;
const _: fn(&mut Builder, bool) -> Signal = Builder::constant;
const _: fn(&mut Builder, Signal) -> Signal = Builder::not;
const _: fn(&mut Builder, Signal, Signal) -> Signal = Builder::and;
const _: fn(&mut Builder, Signal, Signal) -> Signal = Builder::or;
const _: fn(&mut Builder, Signal, Signal) -> Signal = Builder::xor;
const _: fn(&Builder) -> Result<Design, Error> = Builder::build;

const _: fn() -> Loader = Loader::new;
const _: fn(Loader, &str, &str) -> Loader = Loader::text;
const _: fn(Loader, &str, &str) -> Loader = Loader::define;
const _: fn(Loader, &str) -> Loader = Loader::top;
const _: fn(Loader, &str, &str) -> Loader = Loader::parameter;
const _: fn(Loader, bool) -> Loader = Loader::x_as;
const _: fn(Loader, &str) -> Loader = Loader::black_box;
const _: fn(Loader) -> Result<Design, Error> = Loader::load;

const _: fn(&str) -> Result<Design, Error> = Design::from_verilog;
const _: fn(&Design) -> &str = Design::name;
const _: fn(&Design) -> &str = Design::warnings;
const _: fn(&Design) -> Question<'_> = Design::ask;

const _: fn(&Error) -> &'static str = Error::code;
const _: fn(&Error) -> &str = Error::report;

const _: for<'a> fn(&'a Values, &str) -> Option<&'a str> = Values::bits;
const _: fn(&Values, &str) -> Option<u128> = Values::number;

const _: fn(Verdict) -> &'static str = Verdict::name;

const _: fn(Values) -> Proof = Proof::Fails;
const _: fn(Limit) -> Proof = Proof::Unknown;
const _: fn(String) -> Count = Count::Exact;
const _: fn(Limit) -> Count = Count::Unknown;

/// The question borrows its design for `'a`, and borrows nothing else.
fn question<'a>(_: &'a Design) {
    let _: fn(Question<'a>, &str) -> Question<'a> = Question::require;
    let _: fn(Question<'a>, &str) -> Question<'a> = Question::output;
    let _: fn(Question<'a>) -> Question<'a> = Question::by_position;
    let _: fn(Question<'a>, Duration) -> Question<'a> = Question::timeout;
    let _: fn(Question<'a>, usize) -> Question<'a> = Question::threads;
    let _: fn(Question<'a>, u64) -> Question<'a> = Question::seed;
    let _: fn(&Question<'a>) -> Result<Vec<Output>, Error> = Question::solve;
    let _: fn(&Question<'a>, &str) -> Result<Proof, Error> = Question::prove;
    let _: fn(&Question<'a>, &Design) -> Result<Proof, Error> = Question::equiv;
    let _: fn(&Question<'a>) -> Result<Count, Error> = Question::count;
}

fn paths<P: Into<PathBuf>>() {
    let _: fn(Loader, P) -> Loader = Loader::file;
    let _: fn(Loader, P) -> Loader = Loader::library;
    let _: fn(Loader, P) -> Loader = Loader::include_folder;
    let _: fn(P) -> Result<Design, Error> = Design::from_file;
}

fn eval<'a, I: IntoIterator<Item = (&'a str, &'a str)>>() {
    let _: fn(&Design, I) -> Result<Values, Error> = Design::eval;
}

fn inputs(design: &Design) -> impl Iterator<Item = (&str, usize)> + Send + Sync {
    design.inputs()
}

fn outputs(design: &Design) -> impl Iterator<Item = (&str, usize)> + Send + Sync {
    design.outputs()
}

fn values(values: &Values) -> impl Iterator<Item = (&str, &str)> + Send + Sync {
    values.iter()
}

fn output_fields(output: Output) {
    let _: String = output.name;
    let _: Verdict = output.verdict;
    let _: Option<Values> = output.witness;
    let _: Option<Values> = output.falsifier;
    let _: Option<Limit> = output.limit;
}

fn common<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
fn clone<T: Clone>() {}
fn clone_and_eq<T: Clone + Eq>() {}
fn default<T: Default>() {}
fn key<T: Copy + Eq + Hash>() {}
fn limit<T: Copy + Eq + Display>() {}
fn error<T: Clone + std::error::Error + miette::Diagnostic>() {}
fn serialize<T: serde::Serialize>() {}

fn traits() {
    common::<Builder>();
    common::<Count>();
    common::<Design>();
    common::<Error>();
    common::<Limit>();
    common::<Loader>();
    common::<Output>();
    common::<Proof>();
    common::<Question<'static>>();
    common::<Signal>();
    common::<Values>();
    common::<Verdict>();

    clone::<Loader>();
    clone::<Question<'_>>();

    clone_and_eq::<Count>();
    clone_and_eq::<Output>();
    clone_and_eq::<Proof>();
    clone_and_eq::<Values>();

    default::<Builder>();
    default::<Loader>();
    default::<Values>();

    key::<Signal>();
    key::<Verdict>();

    limit::<Limit>();

    error::<Error>();

    serialize::<Values>();
}
