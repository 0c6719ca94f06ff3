//! The editor's services for the names of other modules.

use scenarist_catalog::Register;
use scenarist_text::{Message, ids};

use super::{Completion, CompletionKind, Paragraph, cursor::Cursor};
use crate::{
    Analysis, Edit, Lines, Span, apply,
    semantics::{
        remote::Remote,
        scope::{BuiltIn, Neighbour},
    },
    syntax::{
        ast::{Item, Name, StatementKind, all_statements},
        lexer::{self, Kind},
        module_names::mentions,
        parser,
    },
};

/// A module's word in a source, and the name after it.
#[derive(Clone, Debug, PartialEq)]
pub struct ModuleMention {
    pub module: (String, Span),
    pub name: Option<(String, Span)>,
}

/// By syntax alone, so the project need not have such modules.
pub fn module_mentions(source: &str) -> Vec<ModuleMention> {
    let pair = |name: Name| (name.text, name.span);
    let found = mentions(&parser::parse(source).0).into_iter();
    found.map(|it| ModuleMention { module: pair(it.module), name: it.member.map(pair) }).collect()
}

/// Whether a source could name a module by this word.
pub fn is_module_word(word: &str, source: &str) -> bool {
    let is_word = matches!(&lexer::tokens(word)[..], [only] if only.kind == Kind::Word);
    let is_declared = parser::parse(source).0.iter().filter_map(Item::name).any(|name| name.text == word);
    is_word && !is_declared && !lexer::is_keyword(word) && BuiltIn::named(word).is_none()
}

impl Analysis {
    /// The lines that write a register of the module at a unit of the simulated bus.
    pub fn lines_that_write(&self, unit: u8, register: Register) -> Vec<usize> {
        let is_it = |remote: &Remote| {
            remote.written_at == Some(register)
                && self.scope.neighbours.all[remote.module].module.unit == unit
        };
        let (lines, mut found) = (Lines::new(&self.source), Vec::new());
        for statement in all_statements(&self.items) {
            statement.visit(&mut |inner| {
                let targets = match &inner.kind {
                    StatementKind::Assign { target, .. } => vec![target],
                    StatementKind::Call { .. } => inner.expressions(),
                    _ => Vec::new(),
                };
                let mut remotes =
                    targets.iter().filter_map(|it| self.scope.named(self.scope.followed(it))?.1.remote());
                found.extend(remotes.any(is_it).then(|| lines.line(inner.span.start)));
            });
        }
        found.dedup();
        found
    }

    /// Other modules have changed, and this text at most in the names that follow theirs.
    pub fn differs_only_by_neighbours(&self, other: &Self) -> bool {
        let blanked = |analysis: &Self| {
            let names =
                mentions(&analysis.items).into_iter().flat_map(|it| [Some(it.module), it.member]).flatten();
            apply(&analysis.source, &names.map(|name| Edit::new(name.span, "")).collect::<Vec<_>>())
        };
        let theirs = &other.scope.neighbours;
        !self.scope.neighbours.are(&theirs.modules(), theirs.own) && blanked(self) == blanked(other)
    }

    pub(super) fn module_words(&self) -> Vec<Completion> {
        let others = self.scope.neighbours.others().filter(|(_, it)| !self.scope.is_declared(&it.word));
        let about = || Some(Message::of(ids::HOVER_MODULE));
        others
            .map(|(_, it)| Completion {
                about: about(),
                ..Completion::word(&it.word, CompletionKind::Name, None)
            })
            .collect()
    }

    /// What may follow `Lights.` or `Lights.hall.`, if the cursor is there.
    pub(super) fn names_in_module(&self, cursor: &Cursor) -> Option<Vec<Completion>> {
        let words: Vec<_> = cursor.statement().iter().rev().take(4).map(|token| cursor.text(token)).collect();
        let names = match words[..] {
            [".", _, ".", word] if self.neighbour(word).is_some() => Vec::new(),
            // The line is not whole yet, so the compiler may not have looked at that module.
            [".", word, ..] => crate::analyse_draft(&self.neighbour(word)?.module.source).compiled.names,
            _ => return None,
        };
        let names = names.into_iter().map(|(name, _)| name).chain(["ok".to_owned()]);
        Some(names.map(|name| Completion::word(name, CompletionKind::Name, None)).collect())
    }

    fn neighbour(&self, word: &str) -> Option<&Neighbour> {
        let mut others = self.scope.neighbours.others().map(|(_, neighbour)| neighbour);
        others.find(|it| it.word == word && !self.scope.is_declared(word))
    }

    /// For either word of `Lights.hall`.
    pub(super) fn about_module(&self, word: Span) -> Option<Vec<Paragraph>> {
        let is_here = |name: &Name| name.span == word;
        let mention = mentions(&self.items)
            .into_iter()
            .find(|it| is_here(&it.module) || it.member.iter().any(is_here))?;
        let neighbour = self.neighbour(&mention.module.text)?;
        let Some(member) = mention.member.filter(is_here) else {
            let notes = [Message::of(ids::HOVER_MODULE)].into_iter().chain(self.compiled.bus_note());
            return Some(notes.map(Paragraph::Text).collect());
        };
        let (_, symbol) = neighbour.declared.as_ref()?.scope.find(&member.text, 0)?;
        let source = &neighbour.module.source;
        let declaration = source.get(Lines::new(source).around(symbol.name.span.start).range())?.trim();
        let place = Message::of(ids::HOVER_REMOTE).with("register", symbol.register()?.to_string());
        Some(vec![
            Paragraph::Code(declaration.to_owned()),
            Paragraph::Text(place.with("module", neighbour.module.name.as_str())),
        ])
    }
}
