//! How the call under the cursor is written.

use scenarist_catalog::Instruction;
use scenarist_text::{Message, ids};

use super::{blocks::library_text, calls, cursor::Cursor, function};
use crate::{
    Analysis, LibraryBlock, Span,
    forms::field_label,
    syntax::{
        ast::{Block, Call},
        parser::parse_statement,
        wirings::WIRINGS,
    },
};

#[derive(Clone, Debug, PartialEq)]
pub struct Signatures {
    pub all: Vec<Signature>,
    /// The first that fits what has been typed.
    pub active: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Signature {
    pub text: String,
    pub about: Message,
    pub parameters: Vec<Parameter>,
    /// The parameter that is being typed.
    pub active: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Parameter {
    /// In the signature's text.
    pub span: Span,
    pub label: Option<String>,
    pub about: Option<Message>,
}

impl Signature {
    fn new(text: &str, call: &Call, about: Message, instruction: Option<&Instruction>) -> Self {
        let start = call.name.span.start;
        let parameters = call.arguments.iter().map(|argument| {
            let (label, value) = (argument.label.as_ref(), argument.value.span);
            let name = &text[value.range()];
            let about = match instruction {
                Some(instruction) => instruction.fields.get(name).map(|field| field_label(name, field)),
                None => Some(Message::new(format!("field-{name}"))).filter(Message::is_translated),
            };
            let span =
                Span { start: label.map_or(value, |label| label.span).start - start, end: value.end - start };
            Parameter { span, label: label.map(|label| label.text.clone()), about }
        });
        Self { text: text[start..].to_owned(), about, parameters: parameters.collect(), active: None }
    }

    fn of_block(block: &Block, of_library: Option<&LibraryBlock>) -> Self {
        let mut start = block.name.text.len() + "(".len();
        let parameters = block.holes.iter().map(|hole| {
            let span = Span { start, end: start + hole.show().len() };
            start = span.end + ", ".len();
            let about = of_library.map(|it| library_text(it, &hole.name.text));
            Parameter { span, label: Some(hole.name.text.clone()), about }
        });
        let about = of_library.map_or(Message::of(ids::KEYWORD_BLOCK), |it| library_text(it, "about"));
        Self { text: block.signature(), about, parameters: parameters.collect(), active: None }
    }

    fn place_of(&self, label: &str) -> Option<usize> {
        self.parameters
            .iter()
            .position(|it| it.label.as_ref().is_some_and(|own| own.eq_ignore_ascii_case(label)))
    }
}

impl Analysis {
    pub fn signatures(&self, offset: usize) -> Option<Signatures> {
        let cursor = Cursor::new(&self.source, offset);
        let call = cursor.call()?;
        let labels: Vec<_> = call.arguments.iter().map(|argument| cursor.label_of(argument)).collect();
        let mut all = self.signatures_of(call.name);
        for signature in &mut all {
            signature.active =
                labels.last()?.map_or(Some(labels.len() - 1), |label| signature.place_of(label));
        }
        let first_word = call.arguments[0].first().map(|first| cursor.text(first));
        let misfits = |signature: &Signature| {
            let missing = labels.iter().flatten().filter(|label| signature.place_of(label).is_none()).count();
            let keyword = signature.parameters.first().filter(|first| first.about.is_none());
            let is_other_kind =
                keyword.is_some_and(|it| Some(&signature.text[it.span.range()]) != first_word);
            (missing, is_other_kind, signature.parameters.len() < labels.len())
        };
        let active = (0..all.len()).min_by_key(|&index| misfits(&all[index]))?;
        Some(Signatures { all, active })
    }

    pub(super) fn signatures_of(&self, name: &str) -> Vec<Signature> {
        if let Some((name, text)) = function(name) {
            let about = Message::new(format!("keyword-{name}"));
            let signature =
                parse_statement(text).ok().and_then(|it| Some(Signature::new(text, it.call()?, about, None)));
            return signature.into_iter().collect();
        }
        if let Some((block, of_library)) = self.block_named(name) {
            return vec![Signature::of_block(block, of_library)];
        } else if let Some(form) = WIRINGS.iter().find(|form| form.name == name) {
            let about = Message::new(format!("keyword-{name}"));
            let call = parse_statement(form.whole).ok();
            return Vec::from_iter(
                call.and_then(|it| Some(Signature::new(form.whole, it.call()?, about, None))),
            );
        }
        let spellings = calls(self.compiled.model).filter(|(known, _)| known.eq_ignore_ascii_case(name));
        let signatures = spellings.filter_map(|(_, it)| {
            Some(Signature::new(
                &it.form.text,
                it.pattern.call()?,
                it.instruction.description(),
                Some(it.instruction),
            ))
        });
        signatures.collect()
    }
}
