use include_dir::{Dir, include_dir};
use scenarist_text::{Language, Message};

static FILES: Dir = include_dir!("$CARGO_MANIFEST_DIR/public/examples");

#[derive(Clone, Copy, PartialEq)]
pub struct Example(&'static str);

impl Example {
    /// The first is what a first visit shows.
    pub const ALL: [Self; 17] = [
        Self("hall"),
        Self("two-way"),
        Self("dimmer"),
        Self("one-button-dimmer"),
        Self("watering"),
        Self("staircase"),
        Self("motion"),
        Self("master-off"),
        Self("thermostat"),
        Self("floor-heating"),
        Self("leak"),
        Self("pulse-meter"),
        Self("blind"),
        Self("pumps"),
        Self("remote-relay"),
        Self("pid-heating"),
        Self("valve"),
    ];

    pub fn title(self) -> Message {
        Message::new(format!("example-{}", self.0))
    }

    fn file_name(self) -> String {
        format!("{}.scn", self.0)
    }

    pub fn source(self, language: Language) -> &'static str {
        let file = FILES.get_file(format!("{}/{}", language.code(), self.file_name()));
        file.and_then(|file| file.contents_utf8()).unwrap_or_default()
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
            let [english, russian] =
                Language::ALL.map(|language| scenarist_lang::compile(example.source(language)));
            // A variable's register follows from its name, so the two differ in those numbers alone.
            let with_names = |compiled: &Compiled| {
                let numbered: Vec<_> =
                    compiled.names.iter().zip(0..).map(|((_, it), n)| (format!("n{n}"), *it)).collect();
                let program = compiled.program.as_ref().unwrap();
                scenarist_lang::changes(&Program::empty(program.model), program, &numbered)
            };
            assert_eq!(with_names(&english), with_names(&russian), "{}", example.0);
            for compiled in [english, russian] {
                assert_eq!(compiled.diagnostics, [], "{}", example.0);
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
