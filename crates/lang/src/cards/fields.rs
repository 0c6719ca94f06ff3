//! A card as a form.

use scenarist_text::{Language, Message, ids, shown_name};

use super::{
    Card, CardBody, CardChange, Declared, Field, FieldChoice, FieldRow, Function, Place, Rule, Target,
    change::SWITCH_BACK,
    clause::{FORMS, Part},
    read::Text,
    sentence::Wording,
    value::{Kind, NONE, range_round, shown},
};
use crate::Analysis;

struct FormBuilder<'a> {
    words: Wording<'a>,
    text: Text<'a>,
    card: &'a Card,
}

impl Analysis {
    pub fn card_fields(&self, card: &Card, language: Language) -> Vec<FieldRow> {
        let builder =
            FormBuilder { words: Wording { analysis: self, language }, text: Text::new(self), card };
        let mut rows = match &card.body {
            CardBody::Function(function) => vec![builder.function(function)],
            CardBody::Rule(rule) => builder.rule(rule),
            CardBody::Code(_) => Vec::new(),
        };
        let label = builder.words.say(ids::CARD_OWN_NAME);
        let name = Field::text_box(label, Target::Card(CardChange::Name), card.name.clone());
        rows.push(FieldRow { fields: vec![name], ..FieldRow::default() });
        rows
    }
}

impl FormBuilder<'_> {
    /// What has to be chosen comes first.
    fn function(&self, function: &Function) -> FieldRow {
        let mut holes: Vec<_> = function.holes().iter().enumerate().collect();
        holes.retain(|&(index, _)| !function.is_idle(index));
        holes.sort_by_key(|(_, hole)| hole.default.is_some());
        let fields = holes.into_iter().filter_map(|(value, hole)| {
            let label = function.block.text(&hole.name.text, self.words.language);
            self.field(Place { clause: 0, value }, label, function.is_optional(value).then_some(NONE))
        });
        FieldRow { fields: fields.collect(), ..FieldRow::default() }
    }

    fn rule(&self, rule: &Rule) -> Vec<FieldRow> {
        let mut rows = Vec::new();
        for (part, heading, adding) in [
            (Part::When, ids::RULE_WHEN, ids::CARD_CHOOSE),
            (Part::OnlyIf, ids::RULE_ONLY_IF, ids::RULE_ADD_CONDITION),
            (Part::Then, ids::RULE_THEN, ids::RULE_ADD_STEP),
        ] {
            let (heading, start) = (self.words.say(heading), rows.len());
            for (index, clause) in rule.clauses.iter().enumerate().filter(|(_, it)| it.form.part == part) {
                let target = Target::Card(CardChange::Form(index));
                let mut fields =
                    vec![Field::list(heading.clone(), target, clause.form.name.to_owned(), self.forms(part))];
                for (value, kind) in clause.kinds(&self.words.analysis.scope).into_iter().enumerate() {
                    let empty = (kind.may_be_empty() && part == Part::When).then_some("");
                    let label = self.label(if clause.form.name == "between" {
                        ["from", "until"][value]
                    } else {
                        kind_name(kind)
                    });
                    fields.extend(self.field(Place { clause: index, value }, label, empty));
                }
                let removal = (part != Part::When).then_some(Target::Card(CardChange::Remove(index)));
                rows.push(FieldRow { heading: String::new(), fields, removal });
            }
            let is_first = rows.len() == start;
            if is_first || part != Part::When {
                let mut choices =
                    [vec![FieldChoice::new("", self.words.say(adding))], self.forms(part)].concat();
                if part == Part::Then && rule.of(part).last().is_some_and(|last| last.form.name != "wait") {
                    choices.push(self.form(SWITCH_BACK));
                }
                let label = if part == Part::When { heading.clone() } else { self.words.say(adding) };
                let list = Field::list(label, Target::Card(CardChange::Add(part)), String::new(), choices);
                let fields = vec![Field { is_missing: is_first && part != Part::OnlyIf, ..list }];
                rows.push(FieldRow { fields, ..FieldRow::default() });
            }
            rows[start].heading = heading;
        }
        rows
    }

    /// A function's interlocks and timing count on terminals of its own module, so only a rule is offered others.
    fn choices(&self, kind: Kind) -> Vec<FieldChoice> {
        let mut choices = self.words.choices(&self.text, kind);
        if matches!(self.card.body, CardBody::Rule(_)) {
            choices.extend(self.words.remote_choices(&self.text, kind));
        }
        choices
    }

    fn label(&self, kind: &str) -> String {
        Message::of(ids::CLAUSE_VALUE).with("kind", kind).text(self.words.language)
    }

    fn form(&self, name: &str) -> FieldChoice {
        FieldChoice::new(name, Message::of(ids::CLAUSE_TITLE).with("form", name).text(self.words.language))
    }

    fn forms(&self, part: Part) -> Vec<FieldChoice> {
        let can_dim = !self.choices(Kind::Channel).is_empty();
        let forms = FORMS.iter().filter(|form| form.part == part && (can_dim || form.name != "dim"));
        forms.map(|form| self.form(form.name)).collect()
    }

    /// `empty` is the value that stands for none, if it may be left out.
    fn field(&self, place: Place, label: String, empty: Option<&str>) -> Option<Field> {
        let (words, analysis) = (self.words, self.words.analysis);
        let (value, kind) = (self.card.value(place)?, analysis.kind_at(self.card, place)?);
        let (first_value, is_left_out) = (analysis.first_value_of(value), Some(value.as_str()) == empty);
        let target = Target::Card(CardChange::Value(place));
        let mut field = if kind.is_typed() {
            let text =
                if is_left_out { String::new() } else { shown(first_value.unwrap_or(value), words.language) };
            let hint = if kind == Kind::Offset { ids::CARD_OFFSET_HINT } else { ids::CARD_NOT_USED };
            Field {
                placeholder: empty.map(|_| words.say(hint)).unwrap_or_default(),
                ..Field::text_box(label, target, text)
            }
        } else {
            let nothing =
                words.say(if kind == Kind::Days { ids::CARD_EVERY_DAY } else { ids::CARD_NOT_USED });
            let mut choices = Vec::from_iter(empty.map(|empty| FieldChoice::new(empty, nothing)));
            choices.extend(self.choices(kind));
            if choices.iter().all(|choice| choice.value != *value) {
                let label = match (value.is_empty(), choices.is_empty()) {
                    (true, true) => words.say(ids::CARD_NO_TERMINAL),
                    (true, false) => words.say(ids::CARD_CHOOSE),
                    _ => words.value(value, kind),
                };
                choices.insert(0, FieldChoice::new(value, label));
            }
            Field {
                is_missing: value.is_empty() && !is_left_out,
                ..Field::list(label, target, value.clone(), choices)
            }
        };
        if kind.is_typed() && analysis.parameter_named(value).is_some() {
            field.target = Target::Declaration(Declared::ParameterValue(value.clone(), 0));
            field.placeholder = shown_name(value);
        }
        if kind != Kind::Switch
            && kind != Kind::Offset
            && (first_value.is_some() || range_round(value).is_some())
        {
            field.owner = Some((CardChange::Owner(place), first_value.is_some()));
        }
        Some(field)
    }
}

fn kind_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Output | Kind::Channel => "output",
        Kind::Button => "button",
        Kind::Contact => "contact",
        Kind::Sensor(_) => "sensor",
        Kind::Switch => "switch",
        Kind::Days => "days",
        Kind::Time => "time",
        Kind::Clock | Kind::TimeOfDay => "clock",
        Kind::Offset => "offset",
        _ => "level",
    }
}
