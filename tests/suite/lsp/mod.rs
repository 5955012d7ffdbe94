//! `gatesat lsp`, over the real protocol.

mod diagnostics;
mod fixes;
mod fragments;
mod hover;
mod isolation;
mod macros;
mod navigation;
mod neovim;
mod parameters;
mod positions;
mod robustness;
mod workspace;

use serde_json::{Value, json};

use crate::support::client::Client;
use crate::support::text;

/// A half adder.
const HALF: &str = "\
module half(input a, b, output sum, carry);
  xor (sum, a, b);
  and (carry, a, b);
endmodule
";

/// A module that uses `half`. Its output `never` is constant, and so is a part of `padded`.
const TOP: &str = "\
module top(input [1:0] x, output y, never, output [3:0] padded);
  wire [1:0] both;
  half h(.a(x[0]), .b(x[1]), .sum(both[0]), .carry(both[1]));
  or g(y, both[0], both[1]);
  assign never = both[0] & both[1];
  assign padded = {2'b0, x};
endmodule
";

const NO_DIAGNOSTICS: [Value; 0] = [];

/// The protocol's numbers for the severities.
const ERROR: u64 = 1;
const WARNING: u64 = 2;

fn codes(diagnostics: &[Value]) -> Vec<&str> {
    diagnostics
        .iter()
        .map(|diagnostic| text(&diagnostic["code"]))
        .collect()
}

impl Client {
    /// Sends the request `textDocument/QUESTION` about a file, and returns its result.
    fn ask(&mut self, question: &str, name: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({"uri": self.uri(name)});
        let reply = self.request(&format!("textDocument/{question}"), params);
        reply
            .get("result")
            .unwrap_or_else(|| panic!("{reply}"))
            .clone()
    }

    fn actions(&mut self, name: &str, range: &Value) -> Value {
        let params = json!({"range": range, "context": {"diagnostics": []}});
        self.ask("codeAction", name, params)
    }

    fn definitions(&mut self, name: &str, position: Value) -> Value {
        self.ask("definition", name, json!({"position": position}))
    }

    fn outline(&mut self, name: &str) -> Value {
        self.ask("documentSymbol", name, json!({}))
    }

    /// The text of a hover. It asks again until the solver is done.
    fn hover(&mut self, name: &str, position: Value) -> String {
        for _ in 0..300 {
            let hover = self.ask("hover", name, json!({"position": position}));
            let contents = text(&hover["contents"]["value"]);
            if !contents.contains("still looking") {
                return contents.into();
            }
        }
        panic!("the solver is still at work on {name} at {position}");
    }
}
