//! When something happens, and only if some conditions hold, then some steps.

use super::clause::{Clause, Part, Reader};
use crate::{Edit, Span};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rule {
    /// In the order of their parts.
    pub(super) clauses: Vec<Clause>,
}

impl Rule {
    /// With where each clause stands. `None` if the statement is anything more or less than a rule.
    pub(super) fn read(mut reader: Reader) -> Option<(Self, Vec<Span>)> {
        let mut found = vec![reader.clause(Part::When)?];
        reader.eat("{").then(|| reader.skip_separators())?;
        let has_conditions = reader.eat("if");
        if has_conditions {
            found.push(reader.clause(Part::OnlyIf)?);
            while reader.eat("and") {
                found.push(reader.clause(Part::OnlyIf)?);
            }
            reader.eat("{").then(|| reader.skip_separators())?;
        }
        while !reader.eat("}") {
            found.push(reader.clause(Part::Then)?);
            reader.skip_separators();
        }
        reader.skip_separators();
        let is_closed = !has_conditions || reader.eat("}");
        let (clauses, spans) = found.into_iter().unzip();
        Some((Self { clauses }, spans))
            .filter(|(rule, _)| is_closed && reader.tokens.is_empty() && rule.is_complete())
    }

    pub(super) fn of(&self, part: Part) -> impl Iterator<Item = &Clause> {
        self.clauses.iter().filter(move |clause| clause.form.part == part)
    }

    pub(super) fn is_complete(&self) -> bool {
        [Part::When, Part::Then].iter().all(|&part| self.of(part).next().is_some())
            && self.clauses.iter().all(Clause::is_complete)
    }

    pub(super) fn text(&self) -> String {
        let texts = |part| self.of(part).map(Clause::text).collect::<Vec<_>>();
        let (when, conditions, steps) = (texts(Part::When).concat(), texts(Part::OnlyIf), texts(Part::Then));
        match (&conditions[..], &steps[..]) {
            ([], [only]) => format!("{when} {{ {only} }}"),
            ([], _) => format!("{when} {{\n  {}\n}}", steps.join("\n  ")),
            _ => format!(
                "{when} {{\n  if {} {{\n    {}\n  }}\n}}",
                conditions.join(" and "),
                steps.join("\n    ")
            ),
        }
    }

    /// The edits that make another rule of this one in its own layout. `None` if clauses have come or gone.
    pub(super) fn edits_to(&self, new: &Self, spans: &[Span]) -> Option<Vec<Edit>> {
        let parts = |rule: &Self| rule.clauses.iter().map(|clause| clause.form.part).collect::<Vec<_>>();
        let changed = self.clauses.iter().zip(&new.clauses).zip(spans).filter(|((old, new), _)| old != new);
        (parts(self) == parts(new))
            .then(|| changed.map(|((_, new), &span)| Edit::new(span, new.text())).collect())
    }
}
