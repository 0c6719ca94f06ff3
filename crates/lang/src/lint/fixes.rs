//! The quick fixes that follow from a problem alone.

use crate::{
    Diagnostic, Fix, Lines, Problem, Span,
    semantics::encode::Context,
    syntax::{ast::Item, wirings::WIRINGS},
};

pub fn with_fixes(diagnostic: Diagnostic, context: Context, items: &[Item], lines: &Lines) -> Diagnostic {
    let (source, span) = (context.source, diagnostic.span);
    let instead = |text: &str| Fix::replace(span, text);
    let fixes = match &diagnostic.problem {
        Problem::UnknownName { name, nearest } => {
            let declarations = terminals_for(name, span, context).into_iter().chain([format!("var {name}")]);
            let declarations = declarations.filter_map(|line| Fix::declare(&line, items, lines));
            nearest.as_deref().map(instead).into_iter().chain(declarations).collect()
        }
        Problem::UnknownInstruction { nearest, .. } => nearest.as_deref().map(instead).into_iter().collect(),
        Problem::UnknownModel { nearest, .. } => nearest.iter().copied().map(instead).collect(),
        Problem::NoModel { example } => {
            vec![Fix::insert(0, &format!("model {example}"), format!("model {example}\n"))]
        }
        Problem::AssignmentInCondition => vec![instead("==")],
        Problem::JumpOutOfRange { .. } if is_number(source, span) => vec![instead("0")],
        Problem::NeedsTime if is_number(source, span) => {
            ["s", "min"].map(|unit| instead(&format!("{}{unit}", &source[span.range()]))).into()
        }
        _ => Vec::new(),
    };
    diagnostic.fixed_by(fixes)
}

/// In a program that declares terminals, an unknown name is most likely one more of them.
fn terminals_for(name: &str, span: Span, context: Context) -> Vec<String> {
    let after = context.source.get(span.end..).unwrap_or_default().trim_start_matches(' ');
    let wanted: &[&str] = if context.scope.terminals().next().is_none() {
        &[]
    } else if after.starts_with(".ok") {
        &["ntc"]
    } else if after.starts_with('.') {
        &["button"]
    } else if after.starts_with('=') && !after.starts_with("==") {
        &["relay", "channel"]
    } else {
        &["relay", "channel", "button"]
    };
    let forms = wanted.iter().filter_map(|name| WIRINGS.iter().find(|form| form.name == *name));
    let lines = forms.filter_map(|form| {
        let number = context.scope.free_terminal(form, context.model)?;
        Some(format!("{} {name} = {}", form.heading(), form.sample.replacen("(1", &format!("({number}"), 1)))
    });
    lines.collect()
}

fn is_number(source: &str, span: Span) -> bool {
    source.get(span.range()).is_some_and(|text| text.parse::<i64>().is_ok())
}
