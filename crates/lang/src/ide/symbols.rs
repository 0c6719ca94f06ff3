//! Where a name is defined and used, and renaming it.

use std::collections::BTreeMap;

use scenarist_text::Explain;
use serde::Serialize;

use super::cursor::token_at;
use crate::{
    Analysis, Diagnostic, Edit, Lines, Problem, Span, apply,
    semantics::{scope::Meaning, tree::SymbolId},
    syntax::{
        ast::{Expr, ExprKind, Item, Parameter, Variable, is_in_peer},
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
    NameChangesProgram,
}

impl Explain for RenameError {}

impl Analysis {
    /// The name under an offset, unless that word is the label of an argument or the name of an instruction.
    pub(super) fn symbol_at(&self, offset: usize) -> Option<SymbolId> {
        let token = token_at(&self.source, offset)
            .filter(|token| token.kind == Kind::Word && !is_in_peer(&self.items, offset))?;
        let is_member = self.source[..token.span.start].ends_with('.')
            && !self.source[..token.span.start].ends_with("..");
        let found = self.scope.find(self.text(token.span), token.span.start);
        let (id, symbol) = found.filter(|_| !is_member && self.own_name_at(offset).is_none())?;
        let is_namesake = match self.source[token.span.end..].chars().next() {
            Some(':') => symbol.name.span != token.span,
            Some('(') => !matches!(symbol.meaning, Meaning::Subroutine | Meaning::Block),
            _ => false,
        };
        (!is_namesake).then_some(id)
    }

    pub fn definition(&self, offset: usize) -> Option<Span> {
        match self.own_name_at(offset) {
            Some((block, name)) => self.places_of_own_name(block, name).first().copied(),
            None => Some(self.scope.symbols()[self.symbol_at(offset)?].name.span),
        }
    }

    /// Every place that has the name or the register under an offset, in source order.
    pub fn references(&self, offset: usize) -> Vec<Span> {
        let (token, symbol) =
            (token_at(&self.source, offset).map(|token| token.kind), self.symbol_at(offset));
        let mut spans = match self.own_name_at(offset) {
            Some((block, name)) => self.places_of_own_name(block, name),
            None => Vec::from_iter(self.definition(offset)),
        };
        let name =
            symbol.map(|id| &self.scope.symbols()[id]).map(|symbol| (&symbol.name.text, &symbol.meaning));
        let mut look = |expr: &Expr| {
            let is_same = match &expr.kind {
                ExprKind::Register(register) => token == Some(Kind::Register(*register)),
                _ => symbol.is_some() && self.scope.named(expr).map(|(id, _)| id) == symbol,
            };
            spans.extend(is_same.then(|| self.without_brackets(expr.span)));
        };
        for item in &self.items {
            match item {
                Item::Block(block)
                    if block.every_own_name().iter().any(|own| Some(&own.text) == name.map(|it| it.0)) => {}
                Item::Block(block) => block.visit_expressions(&mut look),
                _ => item.visit_expressions(&mut look),
            }
        }
        if let Some((name, meaning @ (Meaning::Subroutine | Meaning::Block))) = name {
            let calls = self
                .uses_of(name)
                .into_iter()
                .filter(|call| call.arguments.is_empty() || matches!(meaning, Meaning::Block));
            spans.extend(calls.map(|call| call.name.span));
        }
        spans.sort_unstable();
        spans
    }

    /// The span of `(lamp)` or `+lamp` takes in more than the word.
    pub(crate) fn without_brackets(&self, span: Span) -> Span {
        let word =
            lexer::tokens(self.text(span)).into_iter().find(|token| !matches!(token.kind, Kind::Symbol(_)));
        let word = word.map_or(Span::default(), |word| word.span);
        Span { start: span.start + word.start, end: span.start + word.end }
    }

    /// The compiler chooses its register, so that moves with its name.
    pub fn is_variable(&self, name: &str) -> bool {
        self.scope.find(name, 0).is_some_and(|(_, it)| {
            matches!(it.meaning, Meaning::Variable(_) | Meaning::Stored(_) | Meaning::Parameter(_))
        })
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
        let old_names: Vec<_> =
            self.items
                .iter()
                .filter_map(|item| match item {
                    Item::Variable(Variable { name, was, .. })
                    | Item::Parameter(Parameter { name, was, .. }) => Some((name.span, was.as_ref()?.span)),
                    _ => None,
                })
                .collect();
        let is_old =
            |span: Span| old_names.iter().any(|(name, was)| (name.end..was.end).contains(&span.start));
        words.filter(|it| !is_old(it.span)).map(|it| self.text(it.span)).collect()
    }

    /// The word that `rename` would change.
    pub fn renamable(&self, offset: usize) -> Result<Span, RenameError> {
        let token = token_at(&self.source, offset).filter(|_| self.definition(offset).is_some());
        let token = token.ok_or(RenameError::NothingToRename)?;
        // A line that does not parse could hide a use of the name.
        self.is_well_formed.then_some(token.span).ok_or(RenameError::MendBeforeRenaming)
    }

    pub fn rename(&self, offset: usize, name: &str) -> Result<Vec<Edit>, RenameError> {
        let (old, name) = (self.text(self.renamable(offset)?), name.trim());
        let is_word = matches!(&lexer::tokens(name)[..], [only] if only.kind == Kind::Word && only.span.end - only.span.start == name.len());
        if name == old {
            return Ok(Vec::new());
        } else if !is_word || lexer::is_keyword(name) {
            return Err(RenameError::NotAName { name: name.to_owned() });
        }
        let (spans, declared) = (self.references(offset), self.definition(offset));
        if let Some(other) = self.rival(name, offset, &spans) {
            let line = Lines::new(&self.source).line(other.start);
            return Err(RenameError::RenameClashes {
                cause: Problem::NameTaken { name: name.to_owned(), line },
            });
        }
        let edit = |span| match Some(span) == declared && self.is_known_by_name(span) {
            true => Edit::new(span, format!("{name} was {old}")),
            false => Edit::new(span, name),
        };
        let edits: Vec<_> = spans.into_iter().map(edit).collect();
        let errors = |analysis: &Self| -> Vec<Diagnostic> {
            analysis.compiled.diagnostics.iter().filter(|it| it.is_error()).cloned().collect()
        };
        let (before, after) = (errors(self), errors(&self.again(&apply(&self.source, &edits))));
        match after.into_iter().find(|new| before.iter().all(|old| old.problem != new.problem)) {
            Some(new) => Err(RenameError::RenameClashes { cause: new.problem }),
            None => Ok(edits),
        }
    }

    /// Where a new name already means something else, which the renamed one would hide or be hidden by.
    fn rival(&self, name: &str, offset: usize, mentions: &[Span]) -> Option<Span> {
        let mut rival = self
            .scope
            .find(name, offset)
            .map(|(_, other)| other.name.span)
            .filter(|_| self.own_name_at(offset).is_none());
        let mut look = |expr: &Expr| {
            rival = rival
                .or(matches!(&expr.kind, ExprKind::Name(own) if own == name && self.scope.is_of_house(expr))
                    .then_some(expr.span))
        };
        self.items.iter().for_each(|item| item.visit_expressions(&mut look));
        for item in &self.items {
            let Item::Block(block) = item else { continue };
            if mentions.iter().any(|&span| block.span.contains(span)) {
                rival =
                    rival.or(block.every_own_name().iter().find(|own| own.text == name).map(|own| own.span));
                block.visit_expressions(&mut |expr| {
                    rival = rival
                        .or(matches!(&expr.kind, ExprKind::Name(own) if own == name).then_some(expr.span))
                });
            }
        }
        rival
    }

    /// A module knows a stored value by the name under which it was uploaded.
    fn is_known_by_name(&self, declared: Span) -> bool {
        let of_blocks = self
            .items
            .iter()
            .filter_map(|item| if let Item::Block(block) = item { block.items.as_ref() } else { None });
        self.items.iter().chain(of_blocks.flatten()).any(|item| match item {
            Item::Variable(Variable { name, stored: true, was: None, .. })
            | Item::Parameter(Parameter { name, was: None, .. }) => name.span == declared,
            _ => false,
        })
    }
}
