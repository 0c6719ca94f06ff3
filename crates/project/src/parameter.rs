//! Changing a parameter in a connected module. Its register is a word of a slot, so in a module with another program the
//! same write could change an instruction.

use scenarist_catalog::{Program, Register, SCENARIOS_ON, ValueError, slot_address};
use scenarist_lang::OwnerValue;
use scenarist_link::{LinkError, Master, Port, Session};
use scenarist_text::{Explain, Message, ids};

use crate::ModuleStatus;

/// Why nothing was written.
#[derive(Clone, Debug, PartialEq)]
pub enum ParameterRefusal {
    BadValue(ValueError),
    NotInModule { name: String },
    OtherProgram,
    ProgramStopped,
}

impl ParameterRefusal {
    pub fn message(&self) -> Message {
        match self {
            Self::BadValue(why) => why.message(),
            Self::NotInModule { name } => ModuleStatus::LacksVariable { name: name.clone() }.message(),
            Self::OtherProgram => Message::of(ids::PANEL_OTHER_PROGRAM),
            Self::ProgramStopped => Message::of(ids::PANEL_PROGRAM_STOPPED),
        }
    }
}

/// Writes once, and only to a module that runs `program` and holds another value.
pub async fn change_parameter(
    session: &mut Session<impl Port>,
    program: &Program,
    parameter: &OwnerValue,
    word: i16,
) -> Result<Result<(), ParameterRefusal>, LinkError> {
    let register = parameter.register;
    if let Err(why) = parameter.unit.check(word, parameter.range) {
        return Ok(Err(ParameterRefusal::BadValue(why)));
    } else if *program.model_ref() != *session.module.model {
        return Ok(Err(ParameterRefusal::OtherProgram));
    } else if !holds_stored_value(&mut session.master, program, register).await? {
        return Ok(Err(ParameterRefusal::NotInModule { name: parameter.name.clone() }));
    } else if !holds_program(session, program).await? {
        return Ok(Err(ParameterRefusal::OtherProgram));
    } else if let Some(mode) = session.module.mode
        && session.master.read_one(mode).await? != SCENARIOS_ON
    {
        return Ok(Err(ParameterRefusal::ProgramStopped));
    }
    if session.master.read_one(register).await? != word {
        session.write_register(register, word).await?;
    }
    Ok(Ok(()))
}

/// The words by which a module shows that it keeps this stored value in this register: its slot's mark, and its tag.
pub fn marks_of_stored_value(program: &Program, register: Register) -> Option<[(Register, i16); 3]> {
    let slot = program.slot_of_stored_value(register)?;
    let (first, words) = (slot_address(slot), program.slot(slot));
    Some([0, 1, register.number - first.number - 1].map(|word| (first.plus(word), words[usize::from(word)])))
}

pub(crate) async fn holds_stored_value(
    master: &mut Master<impl Port>,
    program: &Program,
    register: Register,
) -> Result<bool, LinkError> {
    let Some(marks @ [(first, _), ..]) = marks_of_stored_value(program, register) else { return Ok(false) };
    let found = master.read(first, register.number - first.number).await?;
    Ok(marks.iter().all(|(at, word)| found.get(usize::from(at.number - first.number)) == Some(word)))
}

/// Reading every slot would take seconds. So it reads the program's own, and the one after each, where a longer program
/// would go on.
async fn holds_program(session: &mut Session<impl Port>, program: &Program) -> Result<bool, LinkError> {
    let mut slots: Vec<_> = program.used().flat_map(|(slot, _)| [slot, slot + 1]).collect();
    slots.dedup();
    let words = program.model.slot_words as u16;
    let registers = |slot| (0..words).map(move |word| slot_address(slot).plus(word));
    slots.retain(|&slot| slot < session.module.slots);
    let found = session.read_settings(slots.iter().copied().flat_map(registers).collect()).await?;
    let mut held = Program::empty(session.module.model);
    for slot in slots {
        let words: Option<Vec<_>> = registers(slot).map(|register| found.get(&register).copied()).collect();
        held.set(slot, &words.unwrap_or_default());
    }
    Ok(program.clone().with_stored_values_of(&held).differences(&held).is_empty())
}
