//! What a program does with its outputs, as far as another system has to know.

use scenarist_catalog::{Model, Register, Space, Wire};
use scenarist_lang::{
    Analysis,
    explain::{Effect, Event, Explanation, Rule, Value},
    library,
};

use crate::Access;

const MODE_BLOCK: &str = "auto_on_off";

pub struct Usage<'a> {
    analysis: &'a Analysis,
    explanation: Explanation,
    /// The outputs of its blinds, counted from 0.
    blinds: Vec<usize>,
}

impl<'a> Usage<'a> {
    pub fn of(analysis: &'a Analysis) -> Self {
        let blinds = analysis.house().drives().into_iter().flat_map(|drive| [drive.up, drive.down]).collect();
        Self { analysis, explanation: analysis.explain().unwrap_or_default(), blinds }
    }

    fn model(&self) -> &Model {
        self.analysis.model()
    }

    /// Of a register that Modbus can write.
    pub fn access(&self, register: Register) -> Access {
        let (held, output) = (self.analysis.held(), Wire::Output.index_of(self.model(), register));
        let is_moded = |rule: &Rule| {
            rule.target == register && matches!(rule.effect, Effect::Function { block: MODE_BLOCK, .. })
        };
        if held.motors.contains(&register) || output.is_some_and(|output| self.blinds.contains(&output)) {
            Access::Motor
        } else if self.explanation.rules.iter().any(is_moded) {
            Access::ByMode
        } else if held.driven.contains(&register) {
            Access::Driven
        } else {
            Access::Write
        }
    }

    /// One of the library's lights has it, or an event toggles it. Its name has no say, so renaming changes nothing.
    pub fn is_light(&self, coil: Register) -> bool {
        self.explanation.rules.iter().filter(|rule| rule.target == coil).any(|rule| match rule.effect {
            Effect::Function { block, .. } => {
                library().iter().any(|it| it.name == block && it.note("area") == "lights")
            }
            Effect::Toggle | Effect::Alternate => matches!(rule.event, Some(Event::Becomes(_))),
            _ => false,
        })
    }

    /// It is the mode of an Auto, On or Off block.
    pub fn is_mode(&self, register: Register) -> bool {
        self.explanation.rules.iter().any(|rule| match &rule.effect {
            Effect::Function { block: MODE_BLOCK, arguments, .. } => {
                arguments.iter().any(|(hole, value)| hole == "mode" && *value == Value::Register(register))
            }
            _ => false,
        })
    }

    /// It works out which coil to write as it runs, so any of them may be driven.
    pub fn writes_unknown_coils(&self) -> bool {
        self.explanation.gaps.iter().any(|gap| gap.spaces.contains(&Space::Coil))
    }
}
