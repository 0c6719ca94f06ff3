//! The language's answers, in the shapes and the places that Monaco takes.

use leptos::prelude::*;
use scenarist_lang::{
    Analysis, Completion, Diagnostic, Edit, Fix, Lines, Paragraph, Position, Signature, Span,
};
use scenarist_text::{Explain, ids};
use serde_json::{Value, json};

use crate::{
    browser::monaco::{Cursor, Request, Token},
    panes::shared::problem_topic::problem_topic,
    state::simulator::Simulator,
    ui::{
        help_link::show_help,
        words::{language, t, text},
    },
};

pub fn tokens(line: &str) -> Vec<Token> {
    let (mut offset, mut start_index, mut tokens) = (0, 0, Vec::new());
    for (span, highlight) in scenarist_lang::highlight(line) {
        start_index += line[offset..span.start].encode_utf16().count();
        offset = span.start;
        tokens.push(Token { start_index, scopes: highlight.into() });
    }
    tokens
}

pub fn answer(simulator: Simulator, request: Request) -> Value {
    let document = simulator.document;
    let analysis = document.analysis.get();
    let lines = &Lines::new(analysis.source());
    let offset = |Cursor { line_number, column }| lines.offset(Position { line: line_number, column });
    match request {
        Request::Complete(at) => completions(analysis.completions(offset(at)), lines, offset(at)),
        Request::Hover(at) => json!(hover(&analysis, lines, offset(at))),
        Request::Signatures(at) => json!(signatures(&analysis, offset(at))),
        Request::Definition(at) => json!(analysis.definition(offset(at)).map(|span| range(span, lines))),
        Request::References(at) => {
            analysis.references(offset(at)).into_iter().map(|span| range(span, lines)).collect()
        }
        Request::Renamable(at) => {
            json!(
                analysis
                    .renamable(offset(at))
                    .map(|span| range(span, lines))
                    .map_err(|why| text(&why.message()))
            )
        }
        Request::Rename(at, name) => {
            // Monaco would show a refusal only in the browser's console.
            let renamed = analysis.rename(offset(at), &name);
            let renamed = renamed.inspect_err(|why| document.dialogs.announce(vec![why.message()]));
            json!(edits(&renamed.unwrap_or_default(), lines))
        }
        Request::Fixes => {
            fixes(&analysis.compiled.diagnostics, Vec::from_iter(analysis.copies_of_library_blocks()), lines)
        }
        Request::Format => json!(document.formatted()),
        Request::ToggleBreakpoint { line } => {
            simulator.toggle_breakpoint(line);
            Value::Null
        }
        Request::ShowHelp { topic } => {
            show_help(&topic);
            Value::Null
        }
    }
}

pub fn completions((word, completions): (Span, Vec<Completion>), lines: &Lines, offset: usize) -> Value {
    let completions = completions.into_iter().map(|it| {
        let (kind, [detail, about]) =
            (<&str>::from(it.kind), [it.detail, it.about].map(|it| it.as_ref().map(text)));
        json!({ "label": it.label, "kind": kind, "snippet": it.snippet, "detail": detail, "about": about })
    });
    json!([range(Span { end: offset, ..word }, lines), completions.collect::<Value>()])
}

fn hover(analysis: &Analysis, lines: &Lines, offset: usize) -> Option<Value> {
    let hover = analysis.hover(offset)?;
    let paragraphs = hover.paragraphs.iter().map(|paragraph| match paragraph {
        Paragraph::Code(code) => json!({ "text": code, "isCode": true }),
        Paragraph::Text(message) => json!({ "text": text(message), "isCode": false }),
    });
    Some(json!([range(hover.span, lines), paragraphs.collect::<Value>()]))
}

fn signatures(analysis: &Analysis, offset: usize) -> Option<Value> {
    let found = analysis.signatures(offset)?;
    let signatures: Vec<_> = found.all.iter().map(signature).collect();
    Some(json!({ "signatures": signatures, "activeSignature": found.active, "activeParameter": 0 }))
}

pub fn fixes(diagnostics: &[Diagnostic], others: Vec<(Span, Fix)>, lines: &Lines) -> Value {
    let of_problems =
        diagnostics.iter().flat_map(|found| found.fixes.iter().map(|fix| (found.span, fix.clone())));
    let fixes = of_problems.chain(others).map(|(span, fix)| {
        json!({ "range": range(span, lines), "title": text(&fix.title), "edits": edits(&fix.edits, lines) })
    });
    fixes.collect()
}

pub fn markers(diagnostics: &[Diagnostic], lines: &Lines) -> Vec<Value> {
    let markers = diagnostics.iter().map(|diagnostic| {
        let message = diagnostic.problem.message();
        let message = format!("{}\n{}", text(&message), message.hint(language()).unwrap_or_default());
        json!({
            "range": range(diagnostic.span, lines),
            "message": message,
            "isError": diagnostic.is_error(),
            "help": { "label": t(ids::HELP)(), "topic": problem_topic(&diagnostic.problem) },
        })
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
