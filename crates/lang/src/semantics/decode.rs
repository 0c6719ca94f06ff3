//! Slot words to text that builds back to the same words.

use std::collections::BTreeSet;

use scenarist_catalog::{
    Comparison, Field, FieldKind, Model, Operand, Program, Register, Space, TimeUnit, Words, slot_at,
};

use super::{
    device,
    encode::{Context, encode},
    scope::Scope,
};
use crate::syntax::{
    lexer, literal,
    parser::parse_statement,
    spelling::{Spelling, spellings},
};

/// The `model` line, then `N: WORDS ...` for each slot in use.
pub fn listing(program: &Program) -> String {
    let slots =
        program.used().map(|(slot, words)| format!("{slot}: {}\n", raw(&words[..program.model.slot_words])));
    format!("model {}\n{}", program.model.id, slots.collect::<String>())
}

/// A whole program as source.
///
/// A slot is pinned where its number matters: after a gap, where another slot refers to it, and
/// where it keeps spare words. Adding a line above it is then an error, not a silent move.
pub fn decode(program: &Program) -> String {
    let referred: BTreeSet<usize> =
        program.used().flat_map(|(_, words)| slots_referred_to(program.model, words)).collect();
    let mut source = device::heading(&program.model_ref());
    let mut expected = None;
    for (slot, words) in program.used() {
        let line = decode_slot(program.model, words);
        if expected != Some(slot) {
            source.push('\n');
        }
        if expected.unwrap_or(0) != slot || referred.contains(&slot) || line.contains(" spare(") {
            source += &format!("{slot}: ");
        }
        source += &format!("{line}\n");
        expected = Some(slot + 1);
    }
    source
}

/// A slot that differs between two programs. An empty slot has no line.
#[derive(Clone, Debug, PartialEq)]
pub struct Change {
    pub slot: usize,
    pub before: Option<String>,
    pub after: Option<String>,
}

/// Both sides use the given names, so that only what differs looks different.
pub fn changes(before: &Program, after: &Program, names: &[(String, Register)]) -> Vec<Change> {
    let line = |program: &Program, slot| {
        Some(program.slot(slot))
            .filter(|words| *words != Words::default())
            .map(|words| with_names(decode_slot(program.model, &words), names))
    };
    let slots = before.differences(after).into_iter();
    slots.map(|slot| Change { slot, before: line(before, slot), after: line(after, slot) }).collect()
}

pub fn with_names(mut line: String, names: &[(String, Register)]) -> String {
    for token in lexer::tokens(&line).into_iter().rev() {
        if let Some((name, _)) =
            names.iter().find(|(_, register)| token.kind == lexer::Kind::Register(*register))
        {
            line.replace_range(token.span.range(), name);
        }
    }
    line
}

/// One slot as one line: its spelling if it has one, and `WORDS` otherwise.
pub fn decode_slot(model: &'static Model, words: &Words) -> String {
    let fitting = spellings(model).iter().filter(|spelling| {
        spelling.instruction.opcode == words[0] && !spelling.form.alias && spelling.form.fits(words)
    });
    let mut lines = fitting.filter_map(|spelling| with_spare(model, render(spelling, words)?, words));
    let length = words.iter().rposition(|&word| word != 0).map_or(1, |last| last + 1);
    lines.next().unwrap_or_else(|| raw(&words[..length]))
}

fn raw(words: &[i16]) -> String {
    words.iter().fold("WORDS".to_owned(), |line, word| format!("{line} {word}"))
}

/// Builds the line back. That proves it, and shows which words it leaves over.
fn with_spare(model: &'static Model, line: String, words: &Words) -> Option<String> {
    let context = Context { model, registers: &model.registers, scope: &Scope::default(), source: &line };
    let built = encode(&parse_statement(&line).ok()?, context).words?;
    let mut spare = Vec::new();
    for (index, (built, &word)) in built.into_iter().zip(words).enumerate() {
        match built {
            Some(built) if built != word => return None,
            None if word != 0 => spare.push(format!("R{index}: {word}")),
            _ => {}
        }
    }
    Some(if spare.is_empty() { line } else { format!("{line} spare({})", spare.join(", ")) })
}

fn render(spelling: &Spelling, words: &Words) -> Option<String> {
    let text = &spelling.form.text;
    let mut line = String::new();
    let mut copied = 0;
    for (place, field) in spelling.instruction.fields_in(spelling.form) {
        line += &text[copied..place.start];
        line += &show_field(field, words)?;
        copied = place.end;
    }
    Some(line + &text[copied..])
}

fn show_field(field: &Field, words: &Words) -> Option<String> {
    let operand = field.operand(words);
    let second = || show_value(field.second_operand(words)?, None);
    match field.kind {
        FieldKind::Number | FieldKind::Slot | FieldKind::Register | FieldKind::Value => {
            show_value(operand, field.unit)
        }
        FieldKind::Target => show_target(operand),
        FieldKind::Indexed => Some(format!(
            "{}[{}]",
            Space::from_code(field.word(words, 0))?.prefix(),
            show_value(operand, None)?
        )),
        FieldKind::Condition | FieldKind::ConstantCondition => {
            match Comparison::from_code(field.word(words, 2))? {
                Comparison::Not => Some(format!("!{}", show_value(operand, None)?)),
                comparison => {
                    Some(format!("{} {} {}", show_value(operand, None)?, comparison.symbol(), second()?))
                }
            }
        }
        FieldKind::Action => match operand.code {
            Operand::GOTO => Some(format!("goto {}", operand.number)),
            Operand::CALL => Some(format!("call {}", operand.number)),
            _ => Some(format!("{} = {}", show_target(operand)?, second()?)),
        },
        FieldKind::TimeOfDay => {
            let time = [0, 1, 2].map(|index| field.word(words, index));
            literal::is_time_of_day(time).then(|| literal::show_time_of_day(time))
        }
        FieldKind::Weekdays => literal::show_weekdays(operand.number),
    }
}

fn show_value(operand: Operand, unit: Option<TimeUnit>) -> Option<String> {
    match (operand.code, unit, u64::try_from(operand.number)) {
        (Operand::CONSTANT, Some(unit), Ok(count)) => {
            Some(literal::show_duration(count * unit.milliseconds()))
        }
        (Operand::CONSTANT, ..) => Some(operand.number.to_string()),
        _ => operand.register().map(String::from),
    }
}

fn show_target(operand: Operand) -> Option<String> {
    if operand.code == Operand::CONSTANT { Some("none".to_owned()) } else { show_value(operand, None) }
}

/// The slots that this one jumps to, or whose words it uses as registers.
fn slots_referred_to(model: &Model, words: &Words) -> Vec<usize> {
    let Some(instruction) = model.instructions.get(&words[0]) else { return Vec::new() };
    let target = instruction.jump(words).and_then(|jump| usize::try_from(jump.slot).ok());
    instruction.registers(words).into_iter().filter_map(slot_at).chain(target).collect()
}
