//! Refuses the constructs that the parser recognises but gatesat does not elaborate.

use crate::elaborate::context::Context;
use crate::elaborate::report::Reporter;
use crate::support::names::Symbol;
use crate::syntax::{Construct, Item, Module, Name, Provenance, Tree, Trigger};

/// An unsupported construct, and the word that it begins with.
struct Refusal {
    construct: Construct,
    /// Its symbol is `NONE` if no message is to be given for it.
    word: Name,
}

/// Whether there is an `always` block or a table, beside which an `initial` block may be passed over.
pub(crate) fn has_storage(tree: &Tree, items: &[Item]) -> bool {
    let mut is_found = false;
    tree.each_item(items, |item| {
        is_found |= match item {
            Item::Process(process) => !matches!(process.trigger, Trigger::Start),
            _ => matches!(item, Item::Table(_)),
        };
    });
    is_found
}

/// Reports those among `items`, which are the module's own or a generate block's, and then marks
/// the module as partial. One error stands for all the behavioural code.
pub(crate) fn refuse_unsupported(
    context: Context,
    reporter: &mut Reporter,
    module: &Module,
    items: &[Item],
) {
    let mut refusals = Vec::new();
    for item in items {
        if let &Item::Unsupported(construct, word) = item
            && (construct != Construct::Initial || !has_storage(context.tree, items))
        {
            refusals.push(Refusal { construct, word });
        }
    }
    if refusals.is_empty() {
        return;
    }

    // Behavioural code goes last, and its first refusal stands for the rest. That is to be an
    // `always` block, which says more than the `real` that is declared for it.
    refusals.sort_by_key(|refusal| {
        let is_always = context.text(refusal.word.symbol).starts_with("always");
        (refusal.construct.is_behavioural(), !is_always)
    });
    refusals.dedup_by(|later, kept| {
        later.construct == kept.construct || kept.construct.is_behavioural()
    });

    let name = context.text(module.name.symbol);
    let top = reporter
        .budget
        .instances
        .top()
        .map_or(name, |top| context.text(top.symbol));
    let synthesis = context.synthesis.command(Some(top));

    for Refusal { construct, word } in refusals {
        if word.symbol == Symbol::NONE {
            continue;
        }

        let mut error = construct.refuse(context.text(word.symbol), word, name, &synthesis);
        if module.provenance == Provenance::Library && construct != Construct::Cell {
            error = error.maybe_help(Construct::Cell.cure(name));
        }
        reporter.report(error);
    }
    reporter.mark_partial();
}
