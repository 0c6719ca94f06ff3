//! The quick fixes that follow from a problem alone.

use crate::{Diagnostic, Fix, Lines, Problem, Span, syntax::ast::Item};

pub fn with_fixes(diagnostic: Diagnostic, source: &str, items: &[Item], lines: &Lines) -> Diagnostic {
    let span = diagnostic.span;
    let instead = |text: &str| Fix::replace(span, text);
    let fixes = match &diagnostic.problem {
        Problem::UnknownName { name, nearest } => {
            let declaration = Fix::declare(&format!("var {name}"), items, lines);
            nearest.as_deref().map(instead).into_iter().chain(declaration).collect()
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

fn is_number(source: &str, span: Span) -> bool {
    source.get(span.range()).is_some_and(|text| text.parse::<i64>().is_ok())
}
