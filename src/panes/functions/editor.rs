//! Which card is open, and how what is entered gets into the text.

use leptos::prelude::*;
use scenarist_lang::{Card, CardEdit, CardError, Target};
use scenarist_text::{Explain, Message, ids};

use crate::{
    browser::monaco,
    state::{document::Document, simulator::Simulator},
    ui::{subscriptions::short_lived_memo, words::language},
};

#[derive(Clone, Copy)]
pub struct CardEditor {
    pub document: Document,
    pub simulator: Simulator,
    /// The card that shows its fields. A new one comes after the last.
    pub open: RwSignal<Option<usize>>,
    /// The open card as it stands, while it lacks something and so cannot be in the text.
    pub unfinished: RwSignal<Option<Card>>,
    /// The text as the last change made here left it.
    own_text: StoredValue<String>,
}

impl CardEditor {
    pub fn new(document: Document, simulator: Simulator) -> Self {
        let own_text = StoredValue::new(document.text.get_untracked());
        let editor = Self {
            document,
            simulator,
            open: RwSignal::new(None),
            unfinished: RwSignal::new(None),
            own_text,
        };
        let state = short_lived_memo(move || (document.openings.get(), document.analysis.get()));
        // After an undo or another tab's edit, the open card's number may be another card's.
        Effect::new(move |before: Option<(u64, usize)>| {
            let (openings, analysis) = state.get();
            let now = (openings, analysis.cards().map_or(0, |cards| cards.len()));
            let is_own = *own_text.read_value() == analysis.source();
            if before.is_some_and(|before| before.0 != now.0 || (!is_own && before.1 != now.1)) {
                editor.close();
            } else if !is_own {
                editor.unfinished.set(None);
            }
            own_text.set_value(analysis.source().to_owned());
            now
        });
        Effect::new(move || document.has_unfinished_card.set_value(editor.unfinished.read().is_some()));
        on_cleanup(move || document.has_unfinished_card.set_value(false));
        editor
    }

    fn cards(self) -> Vec<Card> {
        self.document.analysis.read_untracked().cards().unwrap_or_default()
    }

    fn write(self, text: String) {
        // What was last announced, such as an upload, was of the text before this.
        self.document.dialogs.announce(Vec::new());
        self.own_text.set_value(text.clone());
        self.document.edit(text);
    }

    pub fn close(self) {
        self.show(None);
    }

    pub fn show(self, card: Option<usize>) {
        self.open.set(card);
        self.unfinished.set(None);
    }

    pub fn start(self, card: Card) {
        self.open.set(Some(self.cards().len()));
        self.unfinished.set(Some(card));
    }

    /// Takes what has been typed or chosen in a field.
    pub fn enter(self, target: &Target, entered: &str) -> Result<(), CardError> {
        let (analysis, language) = (self.document.analysis.get_untracked(), untrack(language));
        let change = match target {
            Target::Declaration(what) => {
                return analysis.declare(what, entered, language).map(|text| self.write(text));
            }
            Target::Card(change) => *change,
        };
        let (cards, index) = (self.cards(), self.open.get_untracked().ok_or(CardError::CardIsGone)?);
        let card =
            self.unfinished.get_untracked().or(cards.get(index).cloned()).ok_or(CardError::CardIsGone)?;
        let card = analysis.change_card(&card, change, entered)?;
        if !card.is_complete() {
            self.unfinished.set(Some(card));
            return Ok(());
        }
        let edit = if index < cards.len() { CardEdit::Replace(index, card) } else { CardEdit::Add(card) };
        self.write(analysis.edit_cards(&edit, language)?);
        self.unfinished.set(None);
        Ok(())
    }

    /// False, with a word to the user, if it is refused.
    pub fn apply(self, edit: &CardEdit) -> bool {
        let edited = self.document.analysis.read_untracked().edit_cards(edit, untrack(language));
        match edited {
            Ok(text) => {
                self.close();
                self.write(text);
                true
            }
            Err(why) => {
                self.document.dialogs.announce(vec![why.message()]);
                false
            }
        }
    }

    pub fn delete(self, index: usize, title: &str) {
        let (document, before) = (self.document, self.document.text.get_untracked());
        if self.apply(&CardEdit::Delete(index)) {
            let (after, opening) = (document.text.get_untracked(), document.openings.get_untracked());
            let put_back = move || {
                if document.openings.get_untracked() == opening && *document.text.read_untracked() == after {
                    document.edit(before.clone());
                } else {
                    document.dialogs.announce(vec![CardError::CardIsGone.message()]);
                }
            };
            document.dialogs.offer(
                vec![Message::of(ids::CARD_DELETED).with("title", title)],
                ids::UNDO_REMOVAL,
                put_back,
            );
        }
    }

    pub fn step_history(self, step: fn(&monaco::Editor)) {
        if let Some(monaco) = self.document.editor.read_untracked().as_ref() {
            self.document.dialogs.announce(Vec::new());
            step(monaco);
        }
    }
}
