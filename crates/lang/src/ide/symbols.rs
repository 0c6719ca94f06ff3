//! Where a name is defined and used, and renaming it.

use std::collections::BTreeMap;

use scenarist_text::Explain;
use serde::Serialize;

use super::cursor::token_at;
use crate::{
    Analysis, Diagnostic, Edit, Lines, Problem, Span, analyse_draft, apply,
    semantics::{scope::Meaning, tree::SymbolId},
    syntax::{
        ast::{ExprKind, Item, StatementKind, is_in_peer},
        lexer::{self, Kind},
    },
};

#[derive(Clone, Debug, PartialEq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum RenameError {
    NothingToRename,
    MendBeforeRenaming,
    NotAName { name: String },
    RenameClashes { cause: Problem },
}

impl Explain for RenameError {}

impl Analysis {
    /// The name under an offset, unless that word is the label of an argument or the name of an instruction.
    pub(super) fn symbol_at(&self, offset: usize) -> Option<SymbolId> {
        let token = token_at(&self.source, offset)
            .filter(|token| token.kind == Kind::Word && !is_in_peer(&self.items, offset))?;
        let (id, symbol) = self.scope.find(self.text(token.span), token.span.start)?;
        let is_namesake = match self.source[token.span.end..].chars().next() {
            Some(':') => symbol.name.span != token.span,
            Some('(') => !matches!(symbol.meaning, Meaning::Subroutine),
            _ => false,
        };
        (!is_namesake).then_some(id)
    }

    pub fn definition(&self, offset: usize) -> Option<Span> {
        Some(self.scope.symbols()[self.symbol_at(offset)?].name.span)
    }

    /// Every place that has the name or the register under an offset, in source order.
    pub fn references(&self, offset: usize) -> Vec<Span> {
        let (token, symbol) =
            (token_at(&self.source, offset).map(|token| token.kind), self.symbol_at(offset));
        let mut spans = Vec::from_iter(self.definition(offset));
        for item in &self.items {
            item.visit_expressions(&mut |expr| {
                let is_same = match &expr.kind {
                    ExprKind::Register(register) => token == Some(Kind::Register(*register)),
                    _ => symbol.is_some() && self.scope.named(expr).map(|(id, _)| id) == symbol,
                };
                spans.extend(is_same.then(|| self.without_brackets(expr.span)));
            });
            for statement in item.statements() {
                statement.visit(&mut |statement| {
                    if let StatementKind::Call { call, block: None } = &statement.kind
                        && call.arguments.is_empty()
                        && symbol.is_some()
                        && self.scope.subroutine(&call.name.text) == symbol
                    {
                        spans.push(call.name.span);
                    }
                });
            }
        }
        spans.sort_unstable();
        spans
    }

    /// The span of `(lamp)` or `+lamp` takes in more than the word.
    fn without_brackets(&self, span: Span) -> Span {
        let word =
            lexer::tokens(self.text(span)).into_iter().find(|token| !matches!(token.kind, Kind::Symbol(_)));
        let word = word.map_or(Span::default(), |word| word.span);
        Span { start: span.start + word.start, end: span.start + word.end }
    }

    /// The compiler chooses its register, so that moves with its name.
    pub fn is_variable(&self, name: &str) -> bool {
        self.scope
            .find(name, 0)
            .is_some_and(|(_, it)| matches!(it.meaning, Meaning::Variable(_) | Meaning::Stored { .. }))
    }

    /// Each old name with its new one. There are none unless renaming is all that tells the two programs apart.
    pub fn renames_since(&self, earlier: &Self) -> Vec<(String, String)> {
        let (old, new) = (earlier.words_but_old_names(), self.words_but_old_names());
        let renames: BTreeMap<_, _> = old.iter().zip(&new).filter(|(old, new)| old != new).collect();
        let is_rename = |(old, new): (&&&str, &&&str)| {
            earlier.scope.has(old) && !self.scope.has(old) && self.scope.has(new) && !earlier.scope.has(new)
        };
        if old.len() != new.len() || !renames.iter().all(is_rename) {
            return Vec::new();
        }
        renames.into_iter().map(|(&old, &new)| (old.to_owned(), new.to_owned())).collect()
    }

    /// Without comments, line ends, and the `was` that renaming a stored variable adds.
    fn words_but_old_names(&self) -> Vec<&str> {
        let tokens = lexer::tokens(&self.source).into_iter();
        let words = tokens.filter(|it| !matches!(it.kind, Kind::Comment | Kind::Newline | Kind::Symbol(";")));
        let old_names: Vec<_> = self
            .items
            .iter()
            .filter_map(|item| {
                if let Item::Variable(it) = item { Some((it.name.span, it.was.as_ref()?.span)) } else { None }
            })
            .collect();
        let is_old =
            |span: Span| old_names.iter().any(|(name, was)| (name.end..was.end).contains(&span.start));
        words.filter(|it| !is_old(it.span)).map(|it| self.text(it.span)).collect()
    }

    /// The word that `rename` would change.
    pub fn renamable(&self, offset: usize) -> Result<Span, RenameError> {
        let token = token_at(&self.source, offset).filter(|_| self.symbol_at(offset).is_some());
        let token = token.ok_or(RenameError::NothingToRename)?;
        // A line that does not parse could hide a use of the name.
        self.is_well_formed.then_some(token.span).ok_or(RenameError::MendBeforeRenaming)
    }

    pub fn rename(&self, offset: usize, name: &str) -> Result<Vec<Edit>, RenameError> {
        self.renamable(offset)?;
        let symbol = &self.scope.symbols()[self.symbol_at(offset).ok_or(RenameError::NothingToRename)?];
        let name = name.trim();
        let is_word = matches!(&lexer::tokens(name)[..], [only] if only.kind == Kind::Word && only.span.end - only.span.start == name.len());
        if name == symbol.name.text {
            return Ok(Vec::new());
        } else if !is_word || lexer::is_keyword(name) {
            return Err(RenameError::NotAName { name: name.to_owned() });
        } else if let Some((_, other)) = self.scope.find(name, offset) {
            let line = Lines::new(&self.source).line(other.name.span.start);
            return Err(RenameError::RenameClashes {
                cause: Problem::NameTaken { name: name.to_owned(), line },
            });
        }
        let edit = |span| match symbol.meaning {
            // A module knows a stored value by the name under which it was uploaded.
            Meaning::Stored { renamed: false, .. } if span == symbol.name.span => {
                Edit::new(span, format!("{name} was {}", symbol.name.text))
            }
            _ => Edit::new(span, name),
        };
        let edits: Vec<_> = self.references(offset).into_iter().map(edit).collect();
        let errors = |analysis: &Self| -> Vec<Diagnostic> {
            analysis.compiled.diagnostics.iter().filter(|it| it.is_error()).cloned().collect()
        };
        let (before, after) = (errors(self), errors(&analyse_draft(&apply(&self.source, &edits))));
        match after.into_iter().find(|new| before.iter().all(|old| old.problem != new.problem)) {
            Some(new) => Err(RenameError::RenameClashes { cause: new.problem }),
            None => Ok(edits),
        }
    }
}
