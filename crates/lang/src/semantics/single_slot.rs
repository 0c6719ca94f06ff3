//! Lines that are exactly one slot: a spelling, raw words, or the manual's notation.

use scenarist_catalog::Words;

use super::{
    encode::{self, Context, UsedWords},
    scope::Failure,
    slot::Slot,
};
use crate::{
    Diagnostic, Problem, Span,
    syntax::{
        ast::{Argument, Content, Expr, Name, Statement, StatementKind},
        parser,
    },
};

pub struct SingleSlotReader<'a> {
    pub context: Context<'a>,
    pub diagnostics: &'a mut Vec<Diagnostic>,
}

impl SingleSlotReader<'_> {
    /// `None` for a statement that has to be compiled. A line with an error gives an empty slot.
    pub fn slot(&mut self, content: &Content, span: Span) -> Option<Slot> {
        let (words, label, span) = match content {
            Content::Words(values) => (self.raw_words(values), None, span),
            Content::Notation(line) => (self.rewritten(line, span), None, span),
            Content::Statement { statement, spare } => {
                let encoded = match spare[..] {
                    [] if self.calls_subroutine(statement)
                        || self.context.scope.statement_mentions_house(statement) =>
                    {
                        return None;
                    }
                    [] => encode::one_slot(statement, self.context)?,
                    _ => encode::encode(statement, self.context),
                };
                self.diagnostics.extend(encoded.diagnostics);
                let words = encoded.words.map_or_else(Words::default, |words| self.with_spare(words, spare));
                (words, encoded.label, statement.span)
            }
        };
        Some(Slot::single(words, label, span))
    }

    /// A subroutine may have the name of an instruction.
    fn calls_subroutine(&self, statement: &Statement) -> bool {
        matches!(&statement.kind, StatementKind::Call { call, block: None }
            if call.arguments.is_empty() && self.context.scope.subroutine(&call.name.text).is_some())
    }

    fn checked<T>(&mut self, result: Result<T, Failure>) -> Option<T> {
        result.map_err(|failure| self.diagnostics.extend(failure)).ok()
    }

    /// The rewritten line is not in the source, so its problems are placed on the whole original.
    fn rewritten(&mut self, line: &str, span: Span) -> Words {
        let (words, diagnostics) = match parser::parse_statement(line) {
            Ok(statement) => {
                let encoded = encode::encode(&statement, Context { source: line, ..self.context });
                (encoded.words, encoded.diagnostics)
            }
            Err(diagnostics) => (None, diagnostics),
        };
        self.diagnostics.extend(diagnostics.into_iter().map(|diagnostic| diagnostic.problem.at(span)));
        words.as_ref().map(encode::filled).unwrap_or_default()
    }

    fn raw_words(&mut self, values: &[Expr]) -> Words {
        let mut words = Words::default();
        for (index, expr) in values.iter().enumerate() {
            let value = self.checked(self.context.scope.constant(expr, None)).unwrap_or_default();
            // Zeros may run on through the gap words, as they do in a dump of a whole slot.
            if index >= words.len() || (index >= self.context.model.slot_words && value != 0) {
                self.diagnostics.push(self.no_such_word(expr.span));
                break;
            }
            words[index] = value;
        }
        words
    }

    fn with_spare(&mut self, mut words: UsedWords, spare: &[Argument]) -> Words {
        for Argument { label, value } in spare {
            let span = label.as_ref().map_or(value.span, |label| label.span);
            match label.as_ref().and_then(word_number).filter(|&word| word < self.context.model.slot_words) {
                None => self.diagnostics.push(self.no_such_word(span)),
                Some(word) if words[word].is_some() => {
                    self.diagnostics.push(Problem::WordInUse { word }.at(span))
                }
                Some(word) => words[word] = self.checked(self.context.scope.constant(value, None)),
            }
        }
        encode::filled(&words)
    }

    fn no_such_word(&self, span: Span) -> Diagnostic {
        Problem::NoSuchWord { last: self.context.model.slot_words - 1 }.at(span)
    }
}

/// The 9 of `R9`.
fn word_number(label: &Name) -> Option<usize> {
    label.text.strip_prefix(['R', 'r'])?.parse().ok()
}
