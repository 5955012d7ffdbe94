//! `$readmemh` and `$readmemb`, by section 17.2.9 of IEEE 1364-2005.

use std::path::{Path, PathBuf};

use super::execution::Activity;
use super::statements::write;
use super::writes::{Slot, Write};
use crate::circuit::Bounds;
use crate::diagnostic::{Code, Diagnostic, Reported};
use crate::elaborate::cells::{Bit, Bits, Cell};
use crate::elaborate::lower::Lowerer;
use crate::elaborate::lower::expression::Store;
use crate::elaborate::scope::NetId;
use crate::source::{SourceFile, Span, read_bytes};
use crate::support::text::shortened;
use crate::syntax::{ExprId, ExprKind, List};

const USAGE: &str = "write it as `initial $readmemh(\"words.hex\", memory);`";

pub(super) fn read_memory(
    lowerer: &mut Lowerer,
    bits_per_digit: u32,
    arguments: List,
    span: Span,
) -> Result<(), Reported> {
    let arguments = &lowerer.context.tree[arguments];
    let memory = arguments
        .get(1)
        .and_then(|&name| Memory::named(lowerer, name));
    let (Some(memory), 2..=4, Some(Activity::Other)) =
        (memory, arguments.len(), lowerer.scopes.execution.activity)
    else {
        let error = Diagnostic::new(
            Code::Unsupported,
            "this does not fill an array at the start",
        );
        return Err(lowerer.report(error.label(span, "gatesat cannot read this").help(USAGE)));
    };

    let bits = lowerer.scopes.net(memory.net).cells().map(Bit::new);
    if !bits
        .clone()
        .all(|bit| lowerer.cells.cells[bit.index()] == Cell::State)
    {
        return load_file(lowerer, memory, bits_per_digit, arguments, span);
    }

    // Most questions cover every state of a RAM, so its file need not even exist. Each bit is then
    // given itself, which is no constant, and so leaves its first value unread.
    let load = |lowerer: &mut Lowerer| load_file(lowerer, memory, bits_per_digit, arguments, span);
    if lowerer.silently(load).is_none() {
        for bit in bits {
            let writes = &mut lowerer.scopes.execution.writes;
            writes.set(Slot::blocking(bit), Write::of(bit));
        }
    }
    Ok(())
}

fn load_file(
    lowerer: &mut Lowerer,
    memory: Memory,
    bits_per_digit: u32,
    arguments: &[ExprId],
    span: Span,
) -> Result<(), Reported> {
    let mut ends = [memory.addresses.msb, memory.addresses.lsb].map(i64::from);
    ends.sort_unstable();
    for (end, &argument) in ends.iter_mut().zip(&arguments[2..]) {
        *end = lowerer.integer(argument, "an address of a memory")?;
    }

    let file = open(lowerer, arguments[0])?;
    let loader = Loader {
        memory,
        bits_per_digit,
        first: ends[0],
        last: ends[1],
        file: &file,
        span,
    };
    loader.load(lowerer)
}

/// An array of one dimension.
#[derive(Clone, Copy)]
struct Memory {
    net: NetId,
    addresses: Bounds,
}

impl Memory {
    fn named(lowerer: &Lowerer, name: ExprId) -> Option<Self> {
        let ExprKind::Name { symbol, .. } = lowerer.context.tree[name].kind else {
            return None;
        };
        let net = lowerer.scopes.find_net(lowerer.scope, symbol)?;

        let packed = usize::from(lowerer.scopes.symbols.facts(net).packed_dimensions);
        let dimensions = &lowerer.scopes.net(net).dimensions;
        (dimensions.len() == packed + 1).then(|| Self {
            net,
            addresses: dimensions[0],
        })
    }
}

/// The file is looked for in the working folder, and then beside the source.
fn open(lowerer: &mut Lowerer, name: ExprId) -> Result<SourceFile, Reported> {
    let span = lowerer.context.span(name);
    let bits = lowerer.constant(name, 0, "the name of a file")?.bits;

    let byte_of = |bits: &[Bit]| {
        bits.iter()
            .rev()
            .fold(0, |byte, &bit| byte << 1 | u8::from(bit == Bit::ONE))
    };
    let bytes: Vec<u8> = bits
        .chunks(8)
        .rev()
        .map(byte_of)
        .filter(|&byte| byte != 0)
        .collect();
    let name = PathBuf::from(&*String::from_utf8_lossy(&bytes));

    let sources = lowerer.context.sources;
    let source = sources
        .place(span)
        .and_then(|place| sources[place.file].path.as_deref());
    let beside = source
        .and_then(Path::parent)
        .map(|folder| folder.join(&name));

    let mut paths = [Some(name.clone()), beside].into_iter().flatten();
    let path = paths.find(|path| path.is_file());
    match path.and_then(|path| SourceFile::from_bytes(&path, read_bytes(&path).ok()?).ok()) {
        Some(file) => Ok(file),
        None => {
            let error = Diagnostic::new(
                Code::MissingInclude,
                format!("`{}` cannot be read", name.display()),
            )
            .label(span, "the memory's contents would be here")
            .help("put it in the working folder, or beside this file");
            Err(lowerer.report(error))
        }
    }
}

struct Loader<'f> {
    memory: Memory,
    bits_per_digit: u32,
    /// The addresses to fill, which may run downward.
    first: i64,
    last: i64,
    file: &'f SourceFile,
    span: Span,
}

impl Loader<'_> {
    fn load(&self, lowerer: &mut Lowerer) -> Result<(), Reported> {
        let cells = lowerer.scopes.net(self.memory.net).cells();
        let width = cells.len() / self.memory.addresses.width();
        let wanted = self.first.min(self.last)..=self.first.max(self.last);

        lowerer.cells.attribute_to(self.span);
        let unknown = lowerer.cells.push(Cell::Unknown);

        let mut address = self.first;
        for word in words(&self.file.text) {
            if let Some(digits) = word.strip_prefix('@') {
                address = i64::from_str_radix(&digits.replace('_', ""), 16)
                    .map_err(|_| self.report(lowerer, word))?;
                continue;
            }

            let mut values = self
                .word_bits(word, unknown)
                .ok_or_else(|| self.report(lowerer, word))?;
            values.resize(width, Bit::ZERO);

            // Simulators drop the words that there is no room for.
            if wanted.contains(&address)
                && let Some(position) = self.memory.addresses.position(address)
            {
                let start = cells.start + position * width;
                write(
                    lowerer,
                    &Store::whole(self.memory.net, start..start + width),
                    &values,
                    true,
                    self.span,
                )?;
            }
            address = address.saturating_add(if self.first <= self.last { 1 } else { -1 });
        }
        Ok(())
    }

    /// Least significant first. `None` if it has something other than digits.
    fn word_bits(&self, word: &str, unknown: Bit) -> Option<Bits> {
        let mut bits = Bits::new();

        for digit in word.chars().rev().filter(|&digit| digit != '_') {
            let value = digit.to_digit(1 << self.bits_per_digit);
            if value.is_none() && !"xXzZ".contains(digit) {
                return None;
            }
            bits.extend(
                (0..self.bits_per_digit)
                    .map(|place| value.map_or(unknown, |value| Bit::from(value >> place & 1 == 1))),
            );
        }
        Some(bits)
    }

    /// `word` is a slice of the file.
    #[cold]
    fn report(&self, lowerer: &mut Lowerer, word: &str) -> Reported {
        let offset = word.as_ptr() as usize - self.file.text.as_ptr() as usize;
        let line = self.file.line_of(offset) + 1;
        let base = if self.bits_per_digit == 1 {
            "binary"
        } else {
            "hexadecimal"
        };

        let message = format!(
            "`{}` in line {line} of `{}` is not a {base} number",
            shortened(word, 40),
            self.file.name
        );
        let error = Diagnostic::new(Code::MalformedFile, message)
            .label(self.span, "read here")
            .help(
                "the file may have numbers without a base, addresses such as `@1f`, and comments",
            );
        lowerer.report(error)
    }
}

/// The words of the text, without its comments.
fn words(mut text: &str) -> impl Iterator<Item = &str> {
    std::iter::from_fn(move || {
        loop {
            text = text.trim_start();

            if let Some(comment) = text.strip_prefix("//") {
                text = comment
                    .split_once(['\r', '\n'])
                    .map_or("", |(_, rest)| rest);
            } else if let Some(comment) = text.strip_prefix("/*") {
                text = comment.split_once("*/").map_or("", |(_, rest)| rest);
            } else {
                let first = text.chars().next()?.len_utf8();
                let length = text[first..].find(|c: char| c.is_whitespace() || c == '/');
                let (word, rest) =
                    text.split_at(length.map_or(text.len(), |length| first + length));
                text = rest;
                return Some(word);
            }
        }
    })
}
