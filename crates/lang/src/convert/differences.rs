//! What still differs once a program has been converted.

use std::collections::{BTreeMap, BTreeSet};

use scenarist_catalog::{Basis, Model, Quirk, Register, Role, slot_at};
use scenarist_text::{Message, ids};

use super::{Difference, registers::counterpart};
use crate::{
    Analysis, Lines,
    codegen::layout::Origin,
    syntax::ast::{Content, ExprKind, Item, Slot},
};

type Found = Vec<(usize, Difference)>;

/// The year's place among the clock's registers.
const YEAR: u16 = 3;

pub fn lost_settings(before: &Analysis, target: &'static Model) -> Found {
    let (lines, model) = (Lines::new(&before.source), before.model());
    let lost = |item: &Item| {
        let Item::Setting { register: expr, .. } = item else { return None };
        let register = before.scope.register(expr).ok()?;
        let is_lost = before.compiled.model != target && counterpart(register, model, target).is_none();
        let name = meaning(register, model).unwrap_or(Message::of(ids::REGISTER_UNLISTED));
        is_lost.then(|| (lines.line(expr.span.start), Difference::SettingMissing { name, model: &target.id }))
    };
    before.items.iter().filter_map(lost).collect()
}

/// Structured statements mean the same anywhere, so only their registers and instructions can differ.
pub fn in_slots(before: &Analysis, after: &Analysis) -> Found {
    let (model, target) = (before.compiled.model, after.compiled.model);
    let mut found = Vec::new();
    let mut new_quirks = quirks_by_line(after);
    for (line, old) in quirks_by_line(before) {
        let Some(new) = new_quirks.remove(&line) else { continue };
        let gained = new.iter().filter(|quirk| !old.contains(quirk));
        found.extend(gained.map(|&quirk| (line, Difference::GainsQuirk { model: &target.id, quirk })));
        let lost = old.iter().filter(|quirk| !new.contains(quirk));
        found.extend(lost.map(|&quirk| (line, Difference::LosesQuirk { model: &model.id, quirk })));
    }
    let (storage, raw) = (before.draft.storage_slots(), raw_lines(after));
    let one_slot_lines: BTreeSet<_> = single_slot_lines(before).chain(single_slot_lines(after)).collect();
    for (slot, words) in before.draft.used().filter(|&(slot, _)| model != target && !before.is_prepared(slot))
    {
        let Some((line, instruction)) = before.compiled.line_of(slot).zip(before.draft.instruction(slot))
        else {
            continue;
        };
        let mut registers = instruction.registers(words);
        registers.retain(|&register| !slot_at(register).is_some_and(|slot| storage.contains(&slot)));
        registers.retain(|&register| raw.contains(&line) || !is_converted(register, model, target));
        registers.retain(|&register| before.scope.terminals().all(|(_, it)| it.register != register));
        registers.sort_unstable();
        let differences = registers.into_iter().filter_map(|register| {
            register_difference(register, model, target)
                .or_else(|| reading_difference(register, before, after))
        });
        for difference in differences.chain(instruction.is_indexed().then_some(Difference::PointerUnchecked))
        {
            let is_moot =
                matches!(difference, Difference::CoilReadsLevel { .. }) && !one_slot_lines.contains(&line);
            if !is_moot && !found.contains(&(line, difference.clone())) {
                found.push((line, difference));
            }
        }
    }
    found
}

/// For the registers that only tests, invariants and things name. Each is listed once.
pub fn outside_slots(before: &Analysis, target: &'static Model) -> Found {
    let (lines, model, program) = (Lines::new(&before.source), before.compiled.model, &before.draft);
    let used = program.used().filter_map(|(slot, words)| Some(program.instruction(slot)?.registers(words)));
    let (mut seen, mut found): (BTreeSet<_>, _) = (used.flatten().collect(), Vec::new());
    let is_outside = |item: &&Item| matches!(item, Item::Test { .. } | Item::Never(_) | Item::Thing(_));
    for item in before.items.iter().filter(is_outside).filter(|_| model != target) {
        let mut of_peer = None;
        item.visit_expressions(&mut |expr| match (&expr.kind, before.scope.register(expr)) {
            (ExprKind::Binary("@", register, _), _) => of_peer = Some(register.span),
            (_, Ok(register)) if of_peer != Some(expr.span) && seen.insert(register) => {
                let is_own = !is_converted(register, model, target)
                    && !before.places.is_given(register)
                    && slot_at(register).is_none()
                    && before.scope.terminal(expr).is_none();
                let difference = register_difference(register, model, target).filter(|_| is_own);
                found.extend(difference.map(|difference| (lines.line(expr.span.start), difference)));
            }
            _ => {}
        });
    }
    found
}

/// Said once, at the first line that reads a contact, where turning them round rests on no observed firmware.
pub fn assumed_polarity(before: &Analysis, target: &'static Model) -> Option<(usize, Difference)> {
    let (model, program) = (before.compiled.model, &before.draft);
    let is_turned = model.behaviour.pressed_reads_zero != target.behaviour.pressed_reads_zero;
    let unobserved =
        [target, model].into_iter().find(|it| is_turned && !matches!(it.basis, Basis::Observed { .. }))?;
    let is_contact =
        |register: &Register| model.registers.locate(*register).is_some_and(|at| at.role == Role::Contact);
    let (slot, _) = program.used().find(|&(slot, words)| {
        program.instruction(slot).is_some_and(|it| it.inputs(words).iter().any(is_contact))
    })?;
    let zero = unobserved.behaviour.pressed_reads_zero;
    Some((before.compiled.line_of(slot)?, Difference::PolarityAssumed { model: &unobserved.id, zero }))
}

fn is_converted(register: Register, model: &Model, target: &Model) -> bool {
    let is_contact =
        |model: &Model| model.registers.locate(register).is_some_and(|at| at.role == Role::Contact);
    (is_contact(model) && is_contact(target)) || counterpart(register, model, target).is_some()
}

fn raw_lines(analysis: &Analysis) -> BTreeSet<usize> {
    let lines = Lines::new(&analysis.source);
    let raw = analysis.items.iter().filter_map(|item| match item {
        Item::Slot(Slot { content: Some(Content::Words(_)), span, .. }) => Some(lines.line(span.start)),
        _ => None,
    });
    raw.collect()
}

fn single_slot_lines(analysis: &Analysis) -> impl Iterator<Item = usize> {
    let slots =
        analysis.origins.iter().enumerate().filter(|(_, it)| matches!(it, Some(Origin::SingleSlot(_))));
    slots.filter_map(|(slot, _)| analysis.compiled.line_of(slot))
}

/// Of the slots that the source spells, and of the instructions that it calls inside compiled statements.
fn quirks_by_line(analysis: &Analysis) -> BTreeMap<usize, Vec<Quirk>> {
    let (program, mut lines) = (&analysis.draft, BTreeMap::<_, Vec<_>>::new());
    for (slot, words) in program.used() {
        let Some((line, instruction)) = analysis.compiled.line_of(slot).zip(program.instruction(slot)) else {
            continue;
        };
        let statement =
            analysis.origins[slot].and_then(Origin::span).map(|span| analysis.text(span).to_lowercase());
        let mut names =
            instruction.forms.iter().filter_map(|form| form.text.split_once('(')?.0.rsplit(' ').next());
        let is_called =
            names.any(|name| statement.as_ref().is_some_and(|it| it.contains(&format!("{name}("))));
        let quirks = lines.entry(line).or_default();
        if is_called || matches!(analysis.origins[slot], Some(Origin::SingleSlot(_))) {
            for quirk in program.model.quirks(words) {
                // That one is about a contact, which has been turned round.
                if quirk != Quirk::KeyReleasedIsOne && !quirks.contains(&quirk) {
                    quirks.push(quirk);
                }
            }
        }
    }
    lines
}

/// A reading depends on settings that the program may leave as the factory has them.
fn reading_difference(register: Register, before: &Analysis, after: &Analysis) -> Option<Difference> {
    let input = before.compiled.model.registers.locate(register)?;
    let index = usize::from(input.index);
    let settings = match input.role {
        Role::Scaled => vec![(Role::ScaleK, index), (Role::ScaleN, index), (Role::ScaleB, index)],
        Role::Adc => Vec::new(),
        Role::InputState => vec![(Role::InputThreshold, 0)],
        _ => return None,
    };
    let rule = |Analysis { compiled, .. }: &Analysis| {
        let value = |&(role, index): &(Role, usize)| {
            let setting = compiled.model.registers.nth(role, index)?;
            let factory = compiled.model.registers.info(setting)?.default(setting);
            Some(compiled.settings.get(&setting).map_or(factory, |&value| value.into()))
        };
        let state = (input.role == Role::InputState).then_some(compiled.model.behaviour.input_state);
        let is_off = value(&(Role::AdcOffMask, 0)).is_some_and(|mask| mask >> index & 1 == 1);
        (settings.iter().map(value).collect::<Vec<_>>(), state, is_off)
    };
    (rule(before) != rule(after)).then_some(Difference::ReadingDiffers { register })
}

fn register_difference(
    register: Register,
    model: &'static Model,
    target: &'static Model,
) -> Option<Difference> {
    let (old, new) = (&model.behaviour, &target.behaviour);
    let Some(after) = meaning(register, target) else {
        return Some(Difference::RegisterMissing { register, model: &target.id });
    };
    let before = meaning(register, model).unwrap_or(Message::of(ids::REGISTER_UNLISTED));
    let location = target.registers.locate(register)?;
    let reads_level =
        |model: &&'static Model| model.behaviour.dimming.is_some_and(|dimming| dimming.coil_reads_level);
    match location.role {
        _ if !before.reads_as(&after) => Some(Difference::RegisterDiffers { register, before, after }),
        Role::Contact | Role::InputState | Role::ContactMask
            if old.pressed_reads_zero != new.pressed_reads_zero =>
        {
            Some(Difference::InputReversed { register, zero: new.pressed_reads_zero })
        }
        Role::Channel if reads_level(&model) != reads_level(&target) => [model, target]
            .into_iter()
            .find(reads_level)
            .map(|model| Difference::CoilReadsLevel { register, model: &model.id }),
        Role::Clock | Role::SetClock
            if location.index == YEAR && old.year_has_two_digits != new.year_has_two_digits =>
        {
            Some(Difference::YearDigits { register, two: new.year_has_two_digits })
        }
        Role::Program if !same_layouts(model, target) => Some(Difference::SlotWordsMove { register }),
        _ => None,
    }
}

fn same_layouts(model: &Model, target: &Model) -> bool {
    let mut shared =
        model.instructions.iter().filter_map(|(opcode, ours)| Some((ours, target.instructions.get(opcode)?)));
    shared.all(|(ours, theirs)| ours.id == theirs.id)
}

/// A register's name. Two registers mean the same if they are called the same.
fn meaning(register: Register, model: &Model) -> Option<Message> {
    Some(model.registers.info(register)?.name(register))
}
