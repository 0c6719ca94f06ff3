//! The owner's sheet: the manuals of all modules, sorted into rooms.

use scenarist_catalog::{Register, Unit};
use scenarist_lang::{
    OwnerValue,
    explain::{ManualButton, ManualLine},
};
use scenarist_text::{Language, Message, ids, shown_name};

use super::power_cut;
use crate::{
    Building, BuiltModule,
    declarations::{Declaration, DeclarationKind},
};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct OwnerSheet {
    /// One for each room, and one for the rest. In a building with no rooms, one for each module.
    pub sections: Vec<OwnerSection>,
    pub power_cut: Vec<String>,
    /// What the sheet leaves out.
    pub cautions: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct OwnerSection {
    pub title: String,
    pub buttons: Vec<ManualButton>,
    pub automatic: Vec<ManualLine>,
    pub adjustable: Vec<Adjustable>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Adjustable {
    pub name: String,
    pub range: String,
    pub initial: String,
}

impl Building {
    pub fn owner_sheet(&self, language: Language) -> OwnerSheet {
        let declarations = self.declarations();
        let has_rooms = declarations.iter().any(|it| it.room.is_some());
        let elsewhere = Message::of(ids::SHEET_HEADING).with("part", "elsewhere").text(language);
        let title = |module: &BuiltModule, room: Option<&String>| match room {
            Some(room) => room.clone(),
            None if has_rooms => elsewhere.clone(),
            None => module.name().to_owned(),
        };
        let mut sheet = OwnerSheet::default();
        for Declaration { module, room, kind, .. } in &declarations {
            let section = sheet.section(title(module, room.as_ref()));
            if let (DeclarationKind::Parameter(parameter), Some(_)) = (kind, &module.compiled().program) {
                section.adjustable.push(adjustable(parameter, language));
            }
        }
        let programs: Vec<_> = self.modules.iter().map(|module| &*module.analysis).collect();
        let mut of_programs = Vec::new();
        for module in &self.modules {
            let in_module = |text: String| {
                Message::of(ids::SHEET_IN_MODULE)
                    .with("name", module.name())
                    .with("text", text)
                    .text(language)
            };
            let labels: Vec<_> = module.entry.wiring.clone().into_iter().collect();
            let Some(manual) = module.analysis.manual(&labels, &programs, language) else {
                sheet.cautions.push(in_module(Message::of(ids::SHEET_OWNER_HAS_ERRORS).text(language)));
                continue;
            };
            for button in manual.buttons {
                let room = room_of(&declarations, module, &[button.input]);
                sheet.section(title(module, room)).buttons.push(button);
            }
            for line in manual.automatic {
                let room = room_of(&declarations, module, &line.about);
                sheet.section(title(module, room)).automatic.push(line);
            }
            of_programs.extend(manual.power_cut);
            sheet.cautions.extend(manual.cautions.into_iter().map(in_module));
        }
        sheet.sections.retain(|it| it.buttons.len() + it.automatic.len() + it.adjustable.len() > 0);
        if !sheet.sections.is_empty() {
            sheet.power_cut = power_cut::of_modules(self, language);
        }
        for line in of_programs {
            if !sheet.power_cut.contains(&line) {
                sheet.power_cut.push(line);
            }
        }
        sheet
    }
}

impl OwnerSheet {
    fn section(&mut self, title: String) -> &mut OwnerSection {
        let index = self.sections.iter().position(|it| it.title == title).unwrap_or(self.sections.len());
        if index == self.sections.len() {
            self.sections.push(OwnerSection { title, ..OwnerSection::default() });
        }
        &mut self.sections[index]
    }
}

/// The room that all the declared ones among these registers are in.
fn room_of<'a>(all: &'a [Declaration], module: &BuiltModule, registers: &[Register]) -> Option<&'a String> {
    let own = all.iter().filter(|it| it.module.id == module.id && registers.iter().any(|&own| it.has(own)));
    let mut rooms = own.map(|it| it.room.as_ref());
    let first = rooms.next()?;
    if rooms.all(|room| room == first) { first } else { None }
}

fn adjustable(OwnerValue { name, unit, initial, range, .. }: &OwnerValue, language: Language) -> Adjustable {
    let [low, high] = range.map(|end| unit.show(end, language));
    let kind = if *unit == Unit::Flag && *range == [0, 1] { "switch" } else { "number" };
    let range = Message::of(ids::SHEET_RANGE).with("kind", kind).with("low", low).with("high", high);
    Adjustable { name: shown_name(name), range: range.text(language), initial: unit.show(*initial, language) }
}
