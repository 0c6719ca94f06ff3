//! The language's answers, in the shapes and the places that Monaco takes.

use leptos::prelude::*;
use scenarist_lang::{Analysis, Edit, Lines, Paragraph, Position, Signature, Span};
use scenarist_text::{Explain, Message};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};
use wasm_bindgen::prelude::*;

use crate::{
    browser::monaco::to_js,
    document::Document,
    words::{language, text},
    workbench::Simulator,
};

#[wasm_bindgen]
pub struct Services {
    document: Document,
    simulator: Simulator,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Cursor {
    line_number: usize,
    column: usize,
}

impl Services {
    pub fn new(simulator: Simulator) -> Self {
        Self { document: simulator.document, simulator }
    }

    /// `answer` gets the cursor as an offset.
    fn ask<T: Serialize>(
        &self,
        cursor: JsValue,
        answer: impl FnOnce(&Analysis, &Lines, usize) -> T,
    ) -> JsValue {
        let analysis = self.document.analysis.get_untracked();
        let lines = Lines::new(analysis.source());
        let offset = serde_wasm_bindgen::from_value(cursor)
            .map_or(0, |Cursor { line_number, column }| lines.offset(Position { line: line_number, column }));
        to_js(&untrack(|| answer(&analysis, &lines, offset)))
    }
}

#[wasm_bindgen]
impl Services {
    pub fn complete(&self, cursor: JsValue) -> JsValue {
        self.ask(cursor, |analysis, lines, offset| {
            let (word, completions) = analysis.completions(offset);
            let completions = completions.into_iter().map(|it| {
                let (kind, [detail, about]) = (<&str>::from(it.kind), [it.detail, it.about].map(|it| it.as_ref().map(text)));
                json!({ "label": it.label, "kind": kind, "snippet": it.snippet, "detail": detail, "about": about })
            });
            (range(Span { end: offset, ..word }, lines), completions.collect::<Vec<_>>())
        })
    }

    pub fn hover(&self, cursor: JsValue) -> JsValue {
        self.ask(cursor, |analysis, lines, offset| {
            let hover = analysis.hover(offset)?;
            let paragraphs = hover.paragraphs.iter().map(|paragraph| match paragraph {
                Paragraph::Code(code) => json!({ "text": code, "isCode": true }),
                Paragraph::Text(message) => json!({ "text": text(message), "isCode": false }),
            });
            Some((range(hover.span, lines), paragraphs.collect::<Vec<_>>()))
        })
    }

    pub fn signatures(&self, cursor: JsValue) -> JsValue {
        self.ask(cursor, |analysis, _, offset| {
            let found = analysis.signatures(offset)?;
            let signatures: Vec<_> = found.all.iter().map(signature).collect();
            Some(json!({ "signatures": signatures, "activeSignature": found.active, "activeParameter": 0 }))
        })
    }

    pub fn definition(&self, cursor: JsValue) -> JsValue {
        self.ask(cursor, |analysis, lines, offset| Some(range(analysis.definition(offset)?, lines)))
    }

    pub fn references(&self, cursor: JsValue) -> JsValue {
        self.ask(cursor, |analysis, lines, offset| {
            analysis.references(offset).into_iter().map(|span| range(span, lines)).collect::<Vec<_>>()
        })
    }

    pub fn renamable(&self, cursor: JsValue) -> JsValue {
        self.ask(cursor, |analysis, lines, offset| {
            analysis.renamable(offset).map(|span| range(span, lines)).map_err(|why| text(&why.message()))
        })
    }

    /// Monaco would show a refusal only in the browser's console.
    pub fn rename(&self, cursor: JsValue, name: &str) -> JsValue {
        self.ask(cursor, |analysis, lines, offset| {
            let renamed = analysis
                .rename(offset, name)
                .inspect_err(|why| self.document.dialogs.announce(vec![why.message()]));
            edits(&renamed.unwrap_or_default(), lines)
        })
    }

    pub fn fixes(&self) -> JsValue {
        self.ask(JsValue::NULL, |analysis, lines, _| {
            let fixes = analysis.compiled.diagnostics.iter().flat_map(|found| found.fixes.iter().map(|fix| (found.span, fix)));
            let fixes = fixes.map(|(span, fix)| {
                json!({ "range": range(span, lines), "title": text(&fix.title), "edits": edits(&fix.edits, lines) })
            });
            fixes.collect::<Vec<_>>()
        })
    }

    #[wasm_bindgen(js_name = toggleBreakpoint)]
    pub fn toggle_breakpoint(&self, line: usize) {
        self.simulator.toggle_breakpoint(line);
    }

    pub fn format(&self) -> Option<String> {
        let formatted = scenarist_lang::format(&self.document.text.read_untracked());
        if formatted.is_none() {
            self.document.dialogs.announce(vec![Message::new("cannot-format")]);
        }
        formatted
    }
}

pub fn markers(analysis: &Analysis, lines: &Lines) -> Vec<Value> {
    let markers = analysis.compiled.diagnostics.iter().map(|diagnostic| {
        let message = diagnostic.problem.message();
        let message = format!("{}\n{}", text(&message), message.hint(language()).unwrap_or_default());
        json!({ "range": range(diagnostic.span, lines), "message": message, "isError": diagnostic.is_error() })
    });
    markers.collect()
}

fn range(span: Span, lines: &Lines) -> Value {
    let (start, end) = (lines.position(span.start), lines.position(span.end));
    json!({ "startLineNumber": start.line, "startColumn": start.column, "endLineNumber": end.line, "endColumn": end.column })
}

fn edits(edits: &[Edit], lines: &Lines) -> Vec<Value> {
    edits.iter().map(|edit| json!({ "range": range(edit.span, lines), "text": edit.text })).collect()
}

/// A spelling is ASCII, so its offsets are Monaco's too.
fn signature(signature: &Signature) -> Value {
    let parameters = signature.parameters.iter().map(|parameter| {
        json!({ "label": [parameter.span.start, parameter.span.end], "documentation": parameter.about.as_ref().map(text) })
    });
    json!({
        "label": signature.text,
        "documentation": text(&signature.about),
        "parameters": parameters.collect::<Vec<_>>(),
        "activeParameter": signature.active.unwrap_or(signature.parameters.len()),
    })
}
