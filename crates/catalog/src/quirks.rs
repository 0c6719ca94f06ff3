//! The behaviours that bear on one instruction, in words. The reference shows them, and conversion
//! compares them.

use scenarist_text::Explain;
use serde::Serialize;

use crate::{
    Function, Instruction, Model, Operation, Runs, Words,
    behaviour::{Pid, Returns, SelectOutOfRange, Side, Threshold},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Quirk {
    InvertReads { side: Side },
    NoPowers { copies: bool },
    NoFloat,
    FloatCopyReads { side: Side },
    FloatPowerOfItself,
    SelectOutOfRange { rule: SelectOutOfRange },
    ThresholdRule { rule: Threshold },
    IgnoresSecondComparison,
    ElseWritesVariable,
    ReturnsToSlotOne,
    KeyNumberIsType,
    KeyReleasedIsOne,
    HoldsMeasureTime,
    ScheduleJumpsRepeat,
    PidRule { rule: Pid, coil: i16 },
    DimmerKeys { zero: bool },
    JumpLandsOn { slot: usize },
}

impl Explain for Quirk {}

impl Quirk {
    /// Nobody who writes such a slot means what the firmware does with it.
    pub fn is_fault(self) -> bool {
        matches!(
            self,
            Self::NoPowers { .. }
                | Self::NoFloat
                | Self::FloatPowerOfItself
                | Self::IgnoresSecondComparison
                | Self::ElseWritesVariable
                | Self::ReturnsToSlotOne
                | Self::KeyNumberIsType
                | Self::ScheduleJumpsRepeat
        )
    }
}

impl Model {
    /// What this firmware does with these words that another might not.
    pub fn quirks(&self, words: &Words) -> Vec<Quirk> {
        let Some(instruction) = self.instructions.get(&words[0]) else { return Vec::new() };
        let behaviour = &self.behaviour;
        let jump = instruction.jump(words);
        let only_if = |holds: bool, quirk| holds.then_some(quirk);
        let holds = only_if(!behaviour.holds_count_ticks, Quirk::HoldsMeasureTime);
        let own = match instruction.runs {
            Runs::Compute => vec![self.operation_quirk(instruction, words)],
            Runs::Select => vec![Some(Quirk::SelectOutOfRange { rule: behaviour.select_out_of_range })],
            Runs::Threshold | Runs::InverseThreshold => {
                vec![Some(Quirk::ThresholdRule { rule: behaviour.threshold })]
            }
            Runs::IfAnd | Runs::IfOr => {
                vec![only_if(!behaviour.second_comparison_counts, Quirk::IgnoresSecondComparison)]
            }
            Runs::If => {
                let has_else =
                    instruction.fields.get("mode").is_some_and(|mode| mode.word(words, 0) as u16 >= 2);
                vec![only_if(
                    jump.is_some() && has_else && behaviour.high_types_write_ir,
                    Quirk::ElseWritesVariable,
                )]
            }
            Runs::Return => vec![only_if(behaviour.returns == Returns::ToSlotOne, Quirk::ReturnsToSlotOne)],
            Runs::Key => vec![
                only_if(
                    behaviour.key_number_is_type && instruction.fields.contains_key("out"),
                    Quirk::KeyNumberIsType,
                ),
                only_if(!behaviour.pressed_reads_zero, Quirk::KeyReleasedIsOne),
                holds,
            ],
            Runs::Blind => vec![holds],
            Runs::Schedule => {
                vec![only_if(jump.is_some() && behaviour.schedule_jumps_repeat, Quirk::ScheduleJumpsRepeat)]
            }
            Runs::Pid => vec![Some(Quirk::PidRule { rule: behaviour.pid, coil: behaviour.pid_coil_from })],
            Runs::Dimmer => vec![Some(Quirk::DimmerKeys { zero: behaviour.pressed_reads_zero })],
            _ => Vec::new(),
        };
        let misdirected_jump = jump.filter(|jump| self.landing(jump.slot) as i16 != jump.slot);
        own.into_iter()
            .flatten()
            .chain(misdirected_jump.map(|jump| Quirk::JumpLandsOn { slot: self.landing(jump.slot) }))
            .collect()
    }

    /// The quirks of an instruction in any of its spellings.
    pub fn quirks_of(&self, instruction: &Instruction) -> Vec<Quirk> {
        let mut quirks = Vec::new();
        for form in &instruction.forms {
            let words = instruction.blank(form);
            let mut jumping = words;
            instruction
                .fields
                .get("action")
                .iter()
                .for_each(|action| jumping[action.words[0]] = crate::Operand::GOTO);
            for quirk in [words, jumping].iter().flat_map(|words| self.quirks(words)) {
                if !quirks.contains(&quirk) {
                    quirks.push(quirk);
                }
            }
        }
        quirks
    }

    fn operation_quirk(&self, instruction: &Instruction, words: &Words) -> Option<Quirk> {
        let behaviour = &self.behaviour;
        match instruction.operation(words)? {
            Operation::Invert => Some(Quirk::InvertReads { side: behaviour.invert_reads }),
            Operation::Power | Operation::Root if !behaviour.math_has_powers => {
                Some(Quirk::NoPowers { copies: behaviour.unknown_math_copies })
            }
            Operation::Real(_) if !behaviour.float_works => Some(Quirk::NoFloat),
            Operation::Real(Function::RealCopy) => {
                Some(Quirk::FloatCopyReads { side: behaviour.float_copy_reads })
            }
            Operation::Real(Function::RealPower) if behaviour.float_exponent == Side::First => {
                Some(Quirk::FloatPowerOfItself)
            }
            _ => None,
        }
    }
}
