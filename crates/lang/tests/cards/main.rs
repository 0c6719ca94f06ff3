//! Cards, filled in as the page does it: by the labels of their fields.

mod editing;
mod reading;
mod series;
mod values;

use scenarist_lang::{
    Analysis, Card, CardBody, CardEdit, CardError, Field, Function, Rule, Target, analyse, library,
};
use scenarist_text::Language::{self, English};

const EMPTY: &str = "model drm88r@4.1\n";

struct Page {
    analysis: Analysis,
    language: Language,
    open: usize,
    unfinished: Option<Card>,
}

impl Page {
    fn new(source: &str) -> Self {
        Self { analysis: analyse(source), language: English, open: 0, unfinished: None }
    }

    fn text(&self) -> &str {
        self.analysis.source()
    }

    fn cards(&self) -> Vec<Card> {
        self.analysis.cards().unwrap_or_else(|| panic!("{}", self.text()))
    }

    fn sentences(&self) -> Vec<String> {
        let (views, _) = self.analysis.card_views(self.language).unwrap_or_else(|| panic!("{}", self.text()));
        views.into_iter().map(|view| view.sentence).collect()
    }

    fn add_function(&mut self, name: &str) -> &mut Self {
        let block = library().iter().find(|block| block.name == name).expect(name);
        self.start(CardBody::Function(Function::new(block)))
    }

    fn add_rule(&mut self) -> &mut Self {
        self.start(CardBody::Rule(Rule::default()))
    }

    fn start(&mut self, body: CardBody) -> &mut Self {
        (self.open, self.unfinished) = (self.cards().len(), Some(Card::new(body)));
        self
    }

    fn card(&self) -> Card {
        self.unfinished.clone().unwrap_or_else(|| self.cards()[self.open].clone())
    }

    fn fields(&self) -> Vec<Field> {
        let rows = self.analysis.card_fields(&self.card(), self.language);
        rows.into_iter().flat_map(|row| row.fields).collect()
    }

    /// The last one with that label, in the open card or the wiring.
    fn field(&self, label: &str) -> Field {
        let mut fields = Vec::new();
        for row in self.analysis.wiring(self.language) {
            fields.extend([row.place, Some(row.kind), row.name].into_iter().flatten().chain(row.details));
        }
        fields.extend(self.analysis.location_fields(self.language));
        fields.extend(self.analysis.parameter_rows(self.language).into_iter().flat_map(|row| row.fields));
        if self.unfinished.is_some() || self.open < self.cards().len() {
            fields.extend(self.fields());
        }
        let labels: Vec<_> = fields.iter().map(|field| field.label.clone()).collect();
        fields
            .into_iter()
            .rfind(|field| field.label == label)
            .unwrap_or_else(|| panic!("{label}: {labels:?}"))
    }

    fn edit(&mut self, edit: &CardEdit) -> Result<(), CardError> {
        self.analysis = analyse(&self.analysis.edit_cards(edit, self.language)?);
        Ok(())
    }

    fn enter(&mut self, target: &Target, entered: &str) -> Result<(), CardError> {
        match target {
            Target::Declaration(what) => {
                self.analysis = analyse(&self.analysis.declare(what, entered, self.language)?)
            }
            Target::Card(change) => {
                let card = self.analysis.change_card(&self.card(), *change, entered)?;
                if !card.is_complete() {
                    self.unfinished = Some(card);
                    return Ok(());
                }
                let is_new = self.open == self.cards().len();
                self.edit(&if is_new { CardEdit::Add(card) } else { CardEdit::Replace(self.open, card) })?;
                self.unfinished = None;
            }
        }
        Ok(())
    }

    /// Types into a box, or chooses the line of a list that starts so.
    fn try_fill(&mut self, label: &str, text: &str) -> Result<(), CardError> {
        let Field { target, choices, .. } = self.field(label);
        let Some(choices) = choices else { return self.enter(&target, text) };
        let choice = choices.iter().find(|choice| choice.label.starts_with(text));
        self.enter(&target, &choice.unwrap_or_else(|| panic!("{text}: {choices:#?}")).value)
    }

    fn fill(&mut self, label: &str, text: &str) -> &mut Self {
        self.try_fill(label, text).expect(label);
        self
    }

    fn toggle_owner(&mut self, label: &str) -> &mut Self {
        let (change, _) = self.field(label).owner.expect(label);
        self.enter(&Target::Card(change), "").expect(label);
        self
    }
}
