//! A module whose serial number says that it is one entry, and whose address says otherwise. The user decides.

use scenarist_link::Settings;
use scenarist_text::{Message, ids};

use crate::{Answering, Id, Project};

#[derive(Clone, Debug, PartialEq)]
pub struct Dispute {
    pub module: Answering,
    pub by_serial: Id,
    /// The entry that is expected where it answers.
    pub by_address: Option<Id>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Verdict {
    /// It is the entry with its serial number, which has moved.
    HasMoved,
    /// It is the entry at its address, or else one that the project lacks.
    IsAnother,
}

impl Project {
    pub fn dispute(&self, module: &Answering) -> Option<Dispute> {
        let serial = module.serial.as_deref()?;
        let by_serial = self.owner(module.bus, Some(serial))?;
        let entry = self.modules.get(&by_serial).filter(|entry| entry.serial.as_deref() == Some(serial))?;
        let by_address = self.owner(module.bus, None).filter(|_| !entry.is_at(module.bus));
        // Another speed alone makes no other address.
        let is_elsewhere = |own: Settings| {
            !own.is_same_place(&module.bus) && (own.unit, own.via) != (module.bus.unit, module.bus.via)
        };
        (by_address.is_some() || entry.bus.is_some_and(is_elsewhere)).then(|| Dispute {
            module: module.clone(),
            by_serial,
            by_address,
        })
    }

    /// `new_entry` makes one for a module that the project lacks.
    pub fn settle(&mut self, dispute: &Dispute, verdict: Verdict, new_entry: impl FnOnce(&mut Self)) {
        let Answering { bus, serial } = &dispute.module;
        match (verdict, dispute.by_address) {
            (Verdict::HasMoved, displaced) => {
                displaced.into_iter().for_each(|id| self.change(id, |entry| entry.bus = None));
                self.change(dispute.by_serial, |entry| entry.bus = Some(*bus));
            }
            (Verdict::IsAnother, Some(id)) => self.change(id, |entry| entry.serial.clone_from(serial)),
            (Verdict::IsAnother, None) => new_entry(self),
        }
    }
}

impl Dispute {
    /// The paragraphs of the question, and the label of each verdict.
    pub fn question(&self, project: &Project) -> (Vec<Message>, [(Verdict, Message); 2]) {
        let name = |id| project.modules.get(&id).map(|entry| entry.name.clone()).unwrap_or_default();
        let (own, other) = (name(self.by_serial), self.by_address.map(name));
        let known = project.modules.get(&self.by_serial).and_then(|entry| entry.bus);
        let known = known.map_or(Message::of(ids::DISPUTE_NOWHERE), |bus| bus.description());
        let found = Message::of(ids::DISPUTE_TEXT)
            .with("found", self.module.bus.description())
            .with("name", own.as_str())
            .with("known", known);
        let taken = other.as_deref().map(|other| {
            Message::of(ids::DISPUTE_ADDRESS_IS_TAKEN).with("name", own.as_str()).with("other", other)
        });
        let is = |name: &str| Message::of(ids::DISPUTE_IT_IS).with("name", name);
        let another = other.as_deref().map_or(Message::of(ids::DISPUTE_IT_IS_NEW), is);
        (
            [found].into_iter().chain(taken).collect(),
            [(Verdict::IsAnother, another), (Verdict::HasMoved, is(&own))],
        )
    }
}
