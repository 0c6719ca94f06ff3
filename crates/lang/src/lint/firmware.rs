//! Slots that the source spells, and that this firmware gets wrong.

use scenarist_catalog::{Caution, Instruction, Operand, Operation, Quirk, Runs, Wire, Words, behaviour::Pid};

use super::Linter;
use crate::{
    Diagnostic, Edit, Fix, Problem, Span,
    syntax::{
        ast::{Call, StatementKind},
        parser::parse_statement,
    },
};

impl From<Caution> for Problem {
    fn from(caution: Caution) -> Self {
        match caution {
            Caution::OffOnCortexM3 => Self::OffOnCortexM3,
            Caution::DoesNothing => Self::DoesNothing,
        }
    }
}

impl Linter<'_> {
    pub(super) fn firmware_faults(&self) -> Vec<Diagnostic> {
        let mut found = Vec::new();
        for (slot, span) in self.single_slot() {
            let Some(instruction) = self.program.instruction(slot) else { continue };
            let words = self.program.slot(slot);
            let faults = self
                .context
                .model
                .quirks(&words)
                .into_iter()
                .filter(|&quirk| does_quirk_apply(quirk, instruction, &words));
            found.extend(faults.map(|quirk| {
                Problem::FirmwareFault { quirk }
                    .at(span)
                    .fixed_by(self.if_slots_may_move(self.structured(span)))
            }));
            found.extend(instruction.caution.map(|caution| Problem::from(caution).at(span)));
            found.extend(self.cut_gain(instruction, &words).map(|problem| problem.at(span)));
            found.extend(self.pid_on_output(instruction, &words).map(|problem| problem.at(span)));
            found.extend(self.level_reads(instruction, &words, span));
        }
        found
    }

    /// The statement that means what a call of `ifand`, `ifor` or `rtc` seems to.
    fn structured(&self, span: Span) -> Option<Fix> {
        let text = self.text(span);
        let StatementKind::Call { call, block: Some(_) } = parse_statement(text).ok()?.kind else {
            return None;
        };
        let labelled = |call: &Call, label| Some(&text[call.labelled(label)?.value.span.range()]);
        let heading = match &call.arguments[..] {
            [first, second] if call.name.is("ifand") || call.name.is("ifor") => {
                let side = |side: &str| {
                    if side.contains(['&', '|']) { format!("({side})") } else { side.to_owned() }
                };
                let [first, second] =
                    [first, second].map(|argument| side(&text[argument.value.span.range()]));
                format!("when {first} {} {second}", if call.name.is("ifand") { "&&" } else { "||" })
            }
            [kind, ..] if kind.value.is_word("daily") => format!("at {}", labelled(&call, "at")?),
            [kind, ..] if kind.value.is_word("weekly") => {
                format!("at {} {}", labelled(&call, "at")?, labelled(&call, "days")?)
            }
            _ => return None,
        };
        let end = span.start + text[..text.find('{')?].trim_end().len();
        Some(Fix::replace(Span { start: span.start, end }, heading))
    }

    fn pid_on_output(&self, instruction: &Instruction, words: &Words) -> Option<Problem> {
        let coil =
            instruction.fields.get("coil").filter(|_| instruction.runs == Runs::Pid)?.written(words)?;
        Wire::Output
            .index_of(self.context.model, coil)
            .map(|_| Problem::PidHeatsBothWays { name: self.name(coil) })
    }

    fn cut_gain(&self, instruction: &Instruction, words: &Words) -> Option<Problem> {
        let divides = instruction.runs == Runs::Pid && self.context.model.behaviour.pid == Pid::Thousandths;
        let gains = ["kp", "ki", "kd"]
            .into_iter()
            .filter_map(|name| Some(instruction.fields.get(name)?.word(words, 0)));
        gains
            .filter(|_| divides)
            .find(|gain| gain % 1000 != 0)
            .map(|gain| Problem::GainIsCut { gain, used: gain / 1000 })
    }

    /// A level does as well as a 1 where only 0 is told from the rest, as in `Co2 = Co1` or `!Co1`.
    fn level_reads(&self, instruction: &Instruction, words: &Words, span: Span) -> Option<Diagnostic> {
        let model = self.context.model;
        let is_level = |operand: Operand| operand.register().filter(|&it| model.reads_as_level(it));
        let fields = instruction.used_fields(words)?;
        let writes_coil =
            fields.iter().any(|field| field.written(words).is_some_and(|it| model.reads_as_level(it)));
        let only_copies = instruction.operation(words).is_none_or(|it| it == Operation::Copy);
        let updates = matches!(
            instruction.operation(words),
            Some(
                Operation::Increment
                    | Operation::Decrement
                    | Operation::AddTo
                    | Operation::SubtractFrom
                    | Operation::Limit
            )
        );
        let register = fields.iter().find_map(|field| {
            let (first, second) = (field.operand(words), field.second_operand(words));
            match field.comparison(words) {
                Some(comparison) => {
                    let other = second.filter(|it| it.register().is_none()).map(|it| it.number);
                    let tells_only_zero = |other| {
                        [2, 1023]
                            .iter()
                            .all(|&level| comparison.holds(level, other) == comparison.holds(1, other))
                    };
                    let is_logical = [0, 1, 2].into_iter().all(tells_only_zero);
                    let is_fine =
                        is_logical || other.is_some_and(|other| other <= 1 && tells_only_zero(other));
                    is_level(first).or(second.and_then(is_level)).filter(|_| !is_fine)
                }
                None if updates && field.written(words).is_some() => is_level(first),
                None if writes_coil && only_copies => None,
                None if field.written(words).is_some() => second.and_then(is_level),
                None => is_level(first),
            }
        })?;
        let reads = self.mentions(span, register).into_iter().filter(|at| {
            // What starts a statement is being written.
            at.start != span.start && !self.context.source[..at.start].trim_end().ends_with('{')
        });
        let edits: Vec<_> =
            reads.filter(|_| !updates).map(|at| Edit::new(at, format!("({} != 0)", self.text(at)))).collect();
        let fix = edits
            .first()
            .map(|first| Fix { edits: edits.clone(), ..Fix::replace(first.span, first.text.clone()) });
        Some(Problem::ReadsLevel { register }.at(span).fixed_by(self.if_slots_may_move(fix)))
    }
}

fn does_quirk_apply(quirk: Quirk, instruction: &Instruction, words: &Words) -> bool {
    let input = instruction.fields.get("input").map(|input| input.operand(words));
    quirk.is_fault()
        && !(quirk == Quirk::KeyNumberIsType && input.is_some_and(|input| input.code == input.number))
}
