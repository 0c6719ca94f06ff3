//! What a list offers for each kind of value: the program's own names first, and then the terminals that are free.

use scenarist_catalog::Unit;
use scenarist_text::{Message, ids, shown_name};

use super::{
    FieldChoice,
    clause::fits,
    new_names::{NEW_TOTAL, new_parameter},
    read::Text,
    sentence::Wording,
    value::Kind,
    wiring::{wiring_at, wiring_title},
};
use crate::syntax::{ast::Item, literal::WEEKDAYS, wirings::WIRINGS};

/// How each kind of name makes a condition. `A` stands for the name.
const CONDITIONS: [(Kind, &[&str]); 3] =
    [(Kind::Output, &["A", "not A"]), (Kind::Contact, &["A", "not A"]), (Kind::Switch, &["A", "not A"])];
const EVENTS: (Kind, &[&str]) = (Kind::Button, &["A.short", "A.long", "A.double"]);
const WITHOUT_NAMES: [&str; 4] = ["during sunset..sunrise", "during sunrise..sunset", "on", "off"];

fn wirings_for(kind: Kind) -> &'static [&'static str] {
    match kind {
        Kind::Output => &["relay", "channel"],
        Kind::Channel => &["channel"],
        Kind::Button => &["button"],
        Kind::Contact => &["contact"],
        Kind::Pulse => &["pulses"],
        Kind::Sensor(Some(Unit::Temperature)) => &["ntc"],
        Kind::Sensor(Some(_)) => &["sensor"],
        Kind::Sensor(None) => &["ntc", "sensor"],
        _ => &[],
    }
}

impl Wording<'_> {
    pub fn choices(self, text: &Text, kind: Kind) -> Vec<FieldChoice> {
        let mut choices = match kind {
            Kind::Condition | Kind::Event => self.conditions(text, kind),
            Kind::Days => {
                let days = ["Mon..Fri", "Sat..Sun"].into_iter().chain(WEEKDAYS);
                days.map(|days| FieldChoice::new(days, self.days(days))).collect()
            }
            _ => self.names(text, kind),
        };
        match kind {
            Kind::Pulse => choices.iter_mut().for_each(|choice| choice.value += ".pulse"),
            Kind::Total => choices.push(FieldChoice::new(NEW_TOTAL, self.say(ids::CARD_NEW_TOTAL))),
            Kind::Switch => {
                choices.push(FieldChoice::new(new_parameter("on"), self.say(ids::CARD_NEW_SWITCH)))
            }
            _ => {}
        }
        choices
    }

    fn names(self, text: &Text, kind: Kind) -> Vec<FieldChoice> {
        let analysis = self.analysis;
        let declared =
            analysis.items.iter().filter_map(Item::name).filter(|it| fits(&analysis.scope, &it.text, kind));
        let mut choices: Vec<_> =
            declared.map(|name| FieldChoice::new(&name.text, shown_name(&name.text))).collect();
        for form in WIRINGS.iter().filter(|form| wirings_for(kind).contains(&form.name)) {
            for terminal in analysis.free_terminals(text, form) {
                let mut value = wiring_at(form, terminal.number);
                if kind == Kind::Sensor(Some(Unit::PLAIN)) {
                    value = value.replace("0%..100%", "0lx..1000lx");
                }
                let label =
                    Message::of(ids::CARD_FREE_TERMINAL).with("terminal", terminal.title(self.language));
                let label =
                    label.with("kind", wiring_title(form, self.language).to_lowercase()).text(self.language);
                choices.push(FieldChoice { value, label, is_new: true });
            }
        }
        choices
    }

    fn conditions(self, text: &Text, kind: Kind) -> Vec<FieldChoice> {
        let mut choices = Vec::new();
        for (of, patterns) in (kind == Kind::Event).then_some(EVENTS).into_iter().chain(CONDITIONS) {
            // An output that nothing switches yet would be no condition.
            for name in self.names(text, of).into_iter().filter(|name| !name.is_new || of != Kind::Output) {
                for value in patterns.iter().map(|pattern| pattern.replacen('A', &name.value, 1)) {
                    choices.push(FieldChoice { label: self.condition(&value), value, is_new: name.is_new });
                }
            }
        }
        choices.extend(WITHOUT_NAMES.map(|value| FieldChoice::new(value, self.condition(value))));
        choices
    }
}
