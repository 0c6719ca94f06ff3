//! One slot as a form. Its fields, and how they read as a line, come from the catalog's spellings.

use std::collections::BTreeMap;

use scenarist_catalog::{Comparison, Field, FieldKind, Form, Instruction, Model, Register, Runs, Space};
use scenarist_text::{Message, ids};

use super::{Choice, ChoiceGroup, SlotError, choices::is_writable};
use crate::{
    Analysis, Problem, Span, decode_slot,
    semantics::{
        encode::{self, Context},
        scope::{Scope, Term},
    },
    syntax::{
        ast::{Content, Expr, ExprKind, Statement, StatementKind},
        literal::WEEKDAYS,
        parser::{parse_expression, parse_statement},
    },
};

/// The places of a compound field's parts.
const LEFT: usize = 0;
const COMPARISON: usize = 1;
const RIGHT: usize = 2;
const VERB: usize = 0;
const TARGET: usize = 1;
const SOURCE: usize = 2;
const DESTINATION: usize = 3;

const WRITES: &str = "=";

#[derive(Clone)]
pub struct SlotForm {
    model: &'static Model,
    pub instruction: &'static Instruction,
    pub spelling: &'static Form,
    /// The text of each part of each field that has been filled in.
    values: BTreeMap<&'static str, Vec<String>>,
    /// `spare(...)` as it stood in the source.
    spare: String,
    pub comment: String,
}

/// One box of a form.
#[derive(Clone, Debug, PartialEq)]
pub struct Control {
    pub field: &'static str,
    pub part: usize,
    pub label: Message,
    pub choices: Vec<ChoiceGroup>,
    /// Something that is not among the choices may be typed.
    pub is_open: bool,
}

impl SlotForm {
    /// Filled in like the instruction's example.
    pub fn new(model: &'static Model, instruction: &'static Instruction) -> Self {
        let blank = Self::blank(model, instruction, &instruction.forms[0]);
        Self::read(&instruction.example, model, &Scope::default()).unwrap_or(blank)
    }

    /// What most slots are: an assignment.
    pub fn first(model: &'static Model) -> Option<Self> {
        Self::read("Co1 = 1", model, &Scope::default())
    }

    fn blank(model: &'static Model, instruction: &'static Instruction, spelling: &'static Form) -> Self {
        Self {
            model,
            instruction,
            spelling,
            values: BTreeMap::new(),
            spare: String::new(),
            comment: String::new(),
        }
    }

    fn read(line: &str, model: &'static Model, scope: &Scope) -> Option<Self> {
        let fit = encode::fit(
            &parse_statement(line).ok()?,
            Context { model, registers: &model.registers, scope, source: line },
        )?;
        let mut form = Self::blank(model, fit.spelling.instruction, fit.spelling.form);
        form.fill(&fit.fields, line);
        Some(form)
    }

    fn fill(&mut self, given: &[(&'static Field, Span)], source: &str) {
        for (name, field) in &self.instruction.fields {
            let text = given
                .iter()
                .find(|(it, _)| std::ptr::eq(*it, field))
                .and_then(|(_, span)| source.get(span.range()));
            self.values.extend(text.and_then(|text| parts(field, text)).map(|parts| (name.as_str(), parts)));
        }
    }

    /// Only the comment stays.
    pub fn change_to(&mut self, instruction: &'static Instruction) {
        *self = Self { comment: std::mem::take(&mut self.comment), ..Self::new(self.model, instruction) };
    }

    pub fn spellings(&self) -> impl Iterator<Item = &'static Form> + use<> {
        self.instruction.forms.iter().filter(|form| !form.alias)
    }

    /// What has been filled in stays, for the fields that the two spellings share.
    pub fn respell(&mut self, spelling: &'static Form) {
        // Some spellings have an action where others have its two halves.
        let has = |name| self.fields().iter().any(|(own, _)| *own == name);
        let mut action = self.parts_of("action");
        if has("action") && action[VERB] == WRITES {
            self.values
                .extend([("out", vec![action[TARGET].clone()]), ("value", vec![action[SOURCE].clone()])]);
        } else if has("out") && has("value") && !action.is_empty() {
            (action[TARGET], action[SOURCE]) =
                (self.parts_of("out").concat(), self.parts_of("value").concat());
            WRITES.clone_into(&mut action[VERB]);
            self.values.insert("action", action);
        }
        self.spelling = spelling;
    }

    fn fields(&self) -> Vec<(&'static str, &'static Field)> {
        let mut fields: Vec<(&str, &Field)> = Vec::new();
        for (place, field) in self.instruction.fields_in(self.spelling) {
            let name = &self.spelling.text[place];
            fields.extend(fields.iter().all(|(known, _)| *known != name).then_some((name, field)));
        }
        fields
    }

    fn parts_of(&self, name: &str) -> Vec<String> {
        let usual = || self.instruction.fields.get(name).map(|field| usual_parts(field, self.model));
        self.values.get(name).cloned().or_else(usual).unwrap_or_default()
    }

    pub fn value(&self, control: &Control) -> String {
        self.parts_of(control.field).get(control.part).cloned().unwrap_or_default()
    }

    pub fn set(&mut self, control: &Control, value: &str) {
        let mut parts = self.parts_of(control.field);
        parts.get_mut(control.part).into_iter().for_each(|part| value.trim().clone_into(part));
        self.values.insert(control.field, parts);
    }

    /// The spelling with each field's text passed through `wrap`.
    pub(crate) fn render(&self, mut wrap: impl FnMut(&str, String) -> String) -> String {
        let (text, mut line, mut copied) = (&self.spelling.text, String::new(), 0);
        for (place, field) in self.instruction.fields_in(self.spelling) {
            let name = &text[place.clone()];
            line += &text[copied..place.start];
            line += &wrap(name, joined(field, &self.parts_of(name)));
            copied = place.end;
        }
        line + &text[copied..]
    }

    pub fn statement(&self) -> String {
        self.render(|_, text| text)
    }

    /// Refused unless what was typed into the boxes leaves it one statement.
    pub(super) fn line(&self) -> Result<String, SlotError> {
        let statement = self.statement();
        let cause = match parse_statement(&statement) {
            Err(errors) => errors.into_iter().next().map(|error| error.problem),
            Ok(parsed) => (parsed.span.end < statement.trim_end().len()).then_some(Problem::ExpectedLineEnd),
        };
        let comment = self.comment.split_whitespace().collect::<Vec<_>>().join(" ");
        let comment = if comment.is_empty() { comment } else { format!("    # {comment}") };
        cause.map_or(Ok(format!("{statement}{}{comment}", self.spare)), |cause| {
            Err(SlotError::WouldNotBuild { cause })
        })
    }

    pub fn controls(&self, analysis: &Analysis) -> Vec<Control> {
        self.fields().into_iter().flat_map(|(name, field)| self.controls_of(name, field, analysis)).collect()
    }

    fn controls_of(&self, name: &'static str, field: &Field, analysis: &Analysis) -> Vec<Control> {
        let control = |part, label, mut choices: Vec<ChoiceGroup>, is_open| {
            choices.retain(|group| !group.choices.is_empty());
            Control { field: name, part, label, choices, is_open }
        };
        let open = |part, label, choices| control(part, label, choices, true);
        let is_timed = field.unit.is_some();
        let numbers = || {
            analysis.constant_choices(|term| {
                matches!((term, is_timed), (Term::Number(_), _) | (Term::Duration(_), true))
            })
        };
        let values = || [numbers(), analysis.register_choices(|_| true)].concat();
        let targets = || analysis.register_choices(|register| is_writable(self.model, register));
        let (label, parts) = (field_label(name, field), self.parts_of(name));
        match field.kind {
            FieldKind::Number => vec![open(0, label, numbers())],
            FieldKind::Slot => vec![open(0, label, analysis.slot_choices())],
            FieldKind::Value => vec![open(0, label, values())],
            FieldKind::Target => vec![open(0, label, targets())],
            FieldKind::Register if field.remote => vec![open(0, label, Vec::new())],
            FieldKind::Register => {
                let fits = |it: Register| {
                    Some(it.space) == field.space && (field.input || is_writable(self.model, it))
                };
                vec![open(0, label, analysis.register_choices(fits))]
            }
            FieldKind::TimeOfDay => {
                vec![open(0, label, analysis.constant_choices(|term| matches!(term, Term::TimeOfDay(_))))]
            }
            FieldKind::Weekdays => {
                let runs = ["Mon..Fri", "Sat..Sun", "Mon..Sun"].into_iter().chain(WEEKDAYS);
                let note = |days: &str| Message::of(ids::CHOICE_DAYS).with("days", days.replace("..", "-"));
                vec![open(0, label, ChoiceGroup::untitled(runs.map(|days| Choice::noted(days, note(days)))))]
            }
            FieldKind::Indexed => {
                let spaces = ChoiceGroup::untitled(Space::ALL.map(|space| Choice::plain(space.prefix())));
                vec![control(0, label, spaces, false), open(1, Message::of(ids::PART_NUMBER), values())]
            }
            FieldKind::Condition | FieldKind::ConstantCondition => {
                let note = |comparison: Comparison| {
                    Message::of(ids::CHOICE_COMPARISON).with("code", comparison.code())
                };
                let comparisons =
                    ChoiceGroup::untitled(Comparison::ALL.map(|it| Choice::noted(it.symbol(), note(it))));
                let right = if field.kind == FieldKind::Condition { values() } else { numbers() };
                let right =
                    (parts[COMPARISON] != "!").then(|| open(RIGHT, Message::of(ids::PART_RIGHT), right));
                let comparison = control(COMPARISON, Message::of(ids::PART_COMPARISON), comparisons, false);
                [open(LEFT, label, values()), comparison].into_iter().chain(right).collect()
            }
            FieldKind::Action => {
                let verbs = [WRITES, "goto", "call"]
                    .into_iter()
                    .filter(|&verb| verb != "call" || self.model.actions_can_call);
                let note = |verb: &str| {
                    Message::of(ids::CHOICE_ACTION).with("verb", if verb == WRITES { "write" } else { verb })
                };
                let verb = control(
                    VERB,
                    label,
                    ChoiceGroup::untitled(verbs.map(|it| Choice::noted(it, note(it)))),
                    false,
                );
                match parts[VERB].as_str() {
                    WRITES => vec![
                        verb,
                        open(TARGET, Message::of(ids::FIELD_OUT), targets()),
                        open(SOURCE, Message::of(ids::FIELD_VALUE), values()),
                    ],
                    _ => vec![verb, open(DESTINATION, Message::of(ids::FIELD_SLOT), analysis.slot_choices())],
                }
            }
        }
    }
}

pub(crate) fn field_label(name: &str, field: &Field) -> Message {
    match field.kind {
        FieldKind::TimeOfDay => Message::of(ids::FIELD_TIME),
        FieldKind::ConstantCondition => Message::new(format!("field-{name}-condition")),
        FieldKind::Register if field.remote => Message::of(ids::FIELD_REMOTE),
        _ => Message::new(format!("field-{name}")),
    }
}

fn usual_parts(field: &Field, model: &Model) -> Vec<String> {
    let parts: &[&str] = match (field.kind, field.space) {
        (_, Some(Space::Coil)) => &["Co1"],
        (_, Some(Space::Discrete)) => &["DI1"],
        (_, Some(Space::Holding)) => &["HR9"],
        (_, Some(Space::Timer)) => &["Tim0"],
        (FieldKind::Register | FieldKind::Target, _) => &["IR500"],
        (FieldKind::Indexed, _) => &["IR", "IR500"],
        (FieldKind::Condition | FieldKind::ConstantCondition, _) => {
            &["DI1", "==", if model.behaviour.pressed_reads_zero { "0" } else { "1" }]
        }
        (FieldKind::Action, _) => &[WRITES, "Co1", "1", "0"],
        (FieldKind::TimeOfDay, _) => &["07:00"],
        (FieldKind::Weekdays, _) => &["Mon..Fri"],
        _ if field.unit.is_some() => &["1s"],
        _ => &["0"],
    };
    parts.iter().map(|&part| part.to_owned()).collect()
}

/// Splits a field's text the way that `joined` puts it together.
fn parts(field: &Field, text: &str) -> Option<Vec<String>> {
    let of = |expr: &Expr| &text[expr.span.range()];
    let parts = match field.kind {
        FieldKind::Action => match parse_statement(text).ok()?.kind {
            StatementKind::Assign { target, value, .. } => vec![WRITES, of(&target), of(&value?), "0"],
            StatementKind::Jump { returns, slot } => {
                vec![if returns { "call" } else { "goto" }, "Co1", "1", of(&slot)]
            }
            _ => return None,
        },
        kind => match (kind, parse_expression(text)?.kind) {
            (FieldKind::Indexed, ExprKind::Indexed(space, index)) => vec![space.prefix(), of(&index)],
            (FieldKind::Condition | FieldKind::ConstantCondition, condition) => match condition {
                ExprKind::Unary("!", operand) => vec![of(&operand), "!", "0"],
                ExprKind::Binary(symbol, a, b) if Comparison::from_symbol(symbol).is_some() => {
                    vec![of(&a), symbol, of(&b)]
                }
                _ => vec![text, "!=", "0"],
            },
            _ => vec![text],
        },
    };
    Some(parts.into_iter().map(str::to_owned).collect())
}

fn joined(field: &Field, parts: &[String]) -> String {
    match (field.kind, parts) {
        (FieldKind::Indexed, [space, index]) => format!("{space}[{index}]"),
        (FieldKind::Action, [verb, target, source, _]) if verb == WRITES => format!("{target} = {source}"),
        (FieldKind::Action, [verb, .., slot]) => format!("{verb} {slot}"),
        (_, [operand, not, _]) if not == "!" => format!("!{operand}"),
        _ => parts.join(" "),
    }
}

impl Analysis {
    /// The form of a slot that one line spells. Names stay as the line has them.
    pub fn slot_form(&self, slot: usize) -> Option<SlotForm> {
        let top_statements = self.top_statements();
        let entry = top_statements.iter().find(|entry| entry.is_single_slot && entry.slots.start == slot)?;
        let (model, line) = (self.draft.model, decode_slot(self.draft.model, &self.draft.slot(slot)));
        let statement_end = line.find(" spare(").unwrap_or(line.len());
        let mut form = SlotForm::read(&line[..statement_end], model, &Scope::default())?;
        if let Some(Content::Statement { statement, .. }) = &entry.item.content {
            form.fill(&self.own_texts(statement), &self.source);
        }
        (form.spare, form.comment) = (line[statement_end..].to_owned(), self.comment_text(entry.statement));
        Some(form)
    }

    /// The 1 of `x++` is nowhere in the text.
    fn own_texts(&self, statement: &Statement) -> Vec<(&'static Field, Span)> {
        let fields = encode::fit(statement, self.context()).map(|fit| fit.fields).unwrap_or_default();
        fields.into_iter().filter(|(_, span)| *span != statement.span).collect()
    }

    /// The instructions that a form can be for.
    pub fn instructions(&self) -> impl Iterator<Item = &'static Instruction> + use<> {
        self.compiled.model.instructions.values().filter(|it| it.runs != Runs::Nothing || it.opcode == 0)
    }
}
