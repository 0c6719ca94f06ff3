use std::sync::OnceLock;

use scenarist_catalog::split_files;
use scenarist_text::{Language, Message, MessageId, ids};

/// Those of `public/examples`, with their paths.
static FILES: OnceLock<Vec<(&str, &str)>> = OnceLock::new();

/// Empty if there is no such file.
pub fn supplied_file(wanted: &str) -> &'static str {
    FILES.get().into_iter().flatten().find(|(path, _)| *path == wanted).map_or("", |(_, text)| text)
}

/// The project file of the example house.
pub fn house_file(language: Language) -> &'static str {
    supplied_file(&format!("house/{}.toml", language.code()))
}

/// Its title, whose id also names its files.
#[derive(Clone, Copy, PartialEq)]
pub struct Example(MessageId);

impl Example {
    /// The first is what an empty project shows.
    pub const ALL: [Self; 17] = [
        Self(ids::EXAMPLE_HALL),
        Self(ids::EXAMPLE_TWO_WAY),
        Self(ids::EXAMPLE_DIMMER),
        Self(ids::EXAMPLE_ONE_BUTTON_DIMMER),
        Self(ids::EXAMPLE_WATERING),
        Self(ids::EXAMPLE_STAIRCASE),
        Self(ids::EXAMPLE_MOTION),
        Self(ids::EXAMPLE_MASTER_OFF),
        Self(ids::EXAMPLE_THERMOSTAT),
        Self(ids::EXAMPLE_FLOOR_HEATING),
        Self(ids::EXAMPLE_LEAK),
        Self(ids::EXAMPLE_PULSE_METER),
        Self(ids::EXAMPLE_BLIND),
        Self(ids::EXAMPLE_PUMPS),
        Self(ids::EXAMPLE_REMOTE_RELAY),
        Self(ids::EXAMPLE_PID_HEATING),
        Self(ids::EXAMPLE_VALVE),
    ];

    pub fn title(self) -> Message {
        Message::of(self.0)
    }

    pub fn file_stem(self) -> &'static str {
        self.0.as_str().trim_start_matches("example-")
    }

    pub fn supply(joined: String) {
        FILES.get_or_init(|| split_files(joined.leak()).collect());
    }

    pub fn source(self, language: Language) -> &'static str {
        supplied_file(&format!("{}/{}.scn", language.code(), self.file_stem()))
    }

    /// The example that a text is, untouched, in any language.
    pub fn matching(text: &str) -> Option<Self> {
        Self::ALL
            .into_iter()
            .find(|example| Language::ALL.iter().any(|&language| example.source(language) == text))
    }
}

#[cfg(test)]
mod tests {
    use scenarist_catalog::Program;
    use scenarist_lang::Compiled;
    use scenarist_sim::{Outcome, run_test};

    use super::*;

    #[test]
    fn every_example_is_one_clean_program_that_passes_its_tests_in_both_languages() {
        for example in Example::ALL {
            assert!(example.title().is_translated());
            let source = |language: Language| {
                std::fs::read_to_string(format!(
                    "public/examples/{}/{}.scn",
                    language.code(),
                    example.file_stem()
                ))
            };
            let [english, russian] =
                Language::ALL.map(|language| scenarist_lang::compile(&source(language).unwrap()));
            // A variable's register follows from its name, so the two differ in those numbers alone.
            let with_names = |compiled: &Compiled| {
                let numbered: Vec<_> =
                    compiled.names.iter().zip(0..).map(|((_, it), n)| (format!("n{n}"), *it)).collect();
                let program = compiled.program.as_ref().unwrap();
                scenarist_lang::changes(&Program::empty(program.model), program, &numbered)
            };
            assert_eq!(with_names(&english), with_names(&russian), "{}", example.file_stem());
            for compiled in [english, russian] {
                assert_eq!(compiled.diagnostics, [], "{}", example.file_stem());
                assert!(!compiled.tests.is_empty());
                for test in &compiled.tests {
                    assert_eq!(
                        run_test(compiled.program.as_ref().unwrap(), test),
                        Outcome::Passed,
                        "{}",
                        test.name
                    );
                }
            }
        }
    }
}
