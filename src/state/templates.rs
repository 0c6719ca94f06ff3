//! What a new module can start from. A room is only terminals, parameters and library blocks, so it is all cards.

use scenarist_catalog::Model;
use scenarist_text::{Language, Message, MessageId, ids};

use super::examples::supplied_file;

/// Its title, whose id also names its files in `public/examples/templates`.
#[derive(Clone, Copy, PartialEq)]
pub struct Template(MessageId);

impl Template {
    pub const EMPTY: Self = Self(ids::TEMPLATE_EMPTY);
    pub const ALL: [Self; 5] = [
        Self::EMPTY,
        Self(ids::TEMPLATE_HALL),
        Self(ids::TEMPLATE_BATHROOM),
        Self(ids::TEMPLATE_FLOOR),
        Self(ids::TEMPLATE_BLIND),
    ];

    /// Its hint says what the room does.
    pub fn title(self) -> Message {
        Message::of(self.0)
    }

    fn path(self, language: Language) -> String {
        format!("templates/{}/{}.scn", language.code(), self.0.as_str().trim_start_matches("template-"))
    }

    pub fn source(self, model: &Model, language: Language) -> String {
        for_model(supplied_file(&self.path(language)), model)
    }

    /// A model may lack a room's terminals, or the instructions that its blocks need.
    pub fn suits(self, model: &Model, language: Language) -> bool {
        self == Self::EMPTY || scenarist_lang::compile(&self.source(model, language)).program.is_some()
    }
}

/// A room's file starts with a `model` line and an empty one. The empty module has no file.
fn for_model(file: &str, model: &Model) -> String {
    let body = file.split_once("\n\n").map_or("", |(_, body)| body);
    format!("model {}\n\n{body}", model.id)
}

#[cfg(test)]
mod tests {
    use scenarist_catalog::model;
    use scenarist_lang::compile;

    use super::*;

    fn file(template: Template, language: Language) -> String {
        std::fs::read_to_string(format!("public/examples/{}", template.path(language))).unwrap()
    }

    #[test]
    fn every_room_compiles_with_no_warning_in_both_languages() {
        for room in &Template::ALL[1..] {
            assert!(room.title().is_translated());
            let [english, russian] = Language::ALL.map(|language| {
                let compiled = compile(&for_model(&file(*room, language), model("drm88r").unwrap()));
                assert_eq!(compiled.diagnostics, [], "{}", room.path(language));
                compiled.program.unwrap().used().count()
            });
            assert!(english > 0);
            assert_eq!(english, russian);
        }
    }

    #[test]
    fn a_room_has_only_terminals_parameters_and_library_blocks() {
        for room in &Template::ALL[1..] {
            for language in Language::ALL {
                for line in file(*room, language).lines().skip(1).filter(|line| !line.is_empty()) {
                    let word = line.split([' ', '(']).next().unwrap();
                    let is_block = std::fs::exists(format!("crates/lang/library/{word}.scn")).unwrap();
                    assert!(is_block || ["input", "output", "parameter"].contains(&word), "{line}");
                }
            }
        }
    }

    #[test]
    fn a_template_takes_the_chosen_model() {
        let other = model("drm21r@compact").unwrap();
        assert_eq!(Template::EMPTY.source(other, Language::English), "model drm21r@compact\n\n");
        let hall = for_model(&file(Template::ALL[1], Language::English), other);
        assert!(hall.starts_with("model drm21r@compact\n\ninput Hall_button"), "{hall}");
    }
}
