//! The values that the owner changes, as rows of fields.

use scenarist_catalog::Unit;
use scenarist_text::{Language, Message, ids, shown_name};

use super::{
    CardError, Declared, Field, FieldChoice, FieldRow, Target,
    read::Text,
    value::{Kind, constant, shown},
};
use crate::{
    Analysis, Edit, Span,
    syntax::ast::{Expr, ExprKind, Item, Parameter},
};

/// Its first value, and then the ends of its range.
fn values_of(parameter: &Parameter) -> impl Iterator<Item = &Expr> {
    parameter.initial.iter().chain(parameter.range.as_deref().into_iter().flatten())
}

pub fn removal(text: &Text, name: Span) -> Edit {
    let declaration = text.declaration(name);
    let lines = text.whole_lines(declaration);
    let has_comment = text.comments.iter().any(|&comment| lines.contains(comment));
    Edit::new(
        if text.is_alone_on_its_lines(declaration) && !has_comment {
            text.to_remove(lines)
        } else {
            declaration
        },
        "",
    )
}

/// Takes out the parameters that only an old statement had. A pinned one may be known to another system, and stays.
pub fn removal_of_unused(text: &Text, old: Span, new: &str) -> Vec<Edit> {
    let unused = text.released(old, new).into_iter().filter_map(|item| match item {
        Item::Parameter(Parameter { name, pin: None, .. }) => Some(removal(text, name.span)),
        _ => None,
    });
    unused.collect()
}

impl Analysis {
    pub fn parameter_rows(&self, language: Language) -> Vec<FieldRow> {
        let text = Text::new(self);
        let label = |id| Message::of(id).text(language);
        let mut rows = Vec::new();
        for item in &self.items {
            let Item::Parameter(parameter) = item else { continue };
            let name = &parameter.name.text;
            let naming = Target::Declaration(Declared::Name(name.clone()));
            let mut fields = vec![Field::text_box(label(ids::CARD_NAME), naming, shown_name(name))];
            let labels = [ids::OWNER_FIRST_VALUE, ids::OWNER_LOWEST, ids::OWNER_HIGHEST];
            for (index, (value, id)) in values_of(parameter).zip(labels).enumerate() {
                let target = Target::Declaration(Declared::ParameterValue(name.clone(), index));
                fields.push(match self.text(value.span) {
                    state @ ("on" | "off") => {
                        Field::list(label(id), target, state.to_owned(), on_and_off(language))
                    }
                    value => Field::text_box(label(id), target, shown(value, language)),
                });
            }
            let is_unused = text.mentions(parameter.name.span).is_empty();
            let removal = is_unused.then(|| Target::Declaration(Declared::Removal(name.clone())));
            let heading = if is_unused { label(ids::OWNER_VALUE_UNUSED) } else { String::new() };
            rows.push(FieldRow { heading, fields, removal });
        }
        rows
    }

    pub(super) fn parameter_edit(&self, name: &str, index: usize, entered: &str) -> Result<Edit, CardError> {
        let values: Vec<_> = self.parameter_named(name).into_iter().flat_map(values_of).collect();
        let kind = match constant(self.text(values.first().ok_or(CardError::CardIsGone)?.span)) {
            Some(ExprKind::Quantity(_, unit)) => Kind::Quantity(unit),
            Some(ExprKind::Duration(_)) => Kind::Time,
            Some(ExprKind::TimeOfDay(_)) => Kind::Clock,
            _ if matches!(entered, "on" | "off") => Kind::Switch,
            _ => Kind::Number(Unit::PLAIN),
        };
        Ok(Edit::new(values.get(index).ok_or(CardError::CardIsGone)?.span, kind.literal(entered)?))
    }
}

fn on_and_off(language: Language) -> Vec<FieldChoice> {
    [1, 0].map(|word| FieldChoice::new(Unit::Flag.literal(word), Unit::Flag.show(word, language))).into()
}
