//! The terminals of a module, as rows that say what is connected to each.

use std::collections::BTreeSet;

use scenarist_catalog::{Register, Role, Space, Unit};
use scenarist_text::{Language, Message, ids, shown_name};

use super::{
    CardError, Declared, Field, FieldChoice, Target,
    new_names::{NewNames, declared_terminals},
    read::Text,
    value::{Kind, shown, unit_of},
};
use crate::{
    Analysis, Edit, Span,
    syntax::{
        ast::{Call, Expr, ExprKind, Item, Name, Terminal},
        parser::parse_expression,
        wirings::{WIRINGS, WiringForm},
    },
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TerminalId {
    pub is_output: bool,
    /// As printed beside it.
    pub number: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub struct WiringRow {
    pub terminal: TerminalId,
    pub title: String,
    /// The program does nothing with it.
    pub is_free: bool,
    /// Moves what is connected to another terminal.
    pub place: Option<Field>,
    pub kind: Field,
    pub name: Option<Field>,
    /// A sensor's or a button's figures.
    pub details: Vec<Field>,
    /// The register that has its value.
    pub shown_in: Option<Register>,
}

impl TerminalId {
    pub(super) fn title(self, language: Language) -> String {
        let side = if self.is_output { "output" } else { "input" };
        Message::of(ids::WIRING_TERMINAL).with("side", side).with("number", self.number).text(language)
    }
}

/// With the usual figures.
pub fn wiring_at(form: &WiringForm, number: usize) -> String {
    form.sample.replacen("(1", &format!("({number}"), 1)
}

pub fn wiring_title(form: &WiringForm, language: Language) -> String {
    Message::of(ids::WIRING_KIND).with("kind", form.name).text(language)
}

fn declared_at<'a>(text: &Text<'a>, id: TerminalId) -> Option<(&'static WiringForm, &'a Terminal, &'a Call)> {
    let (form, _, terminal) = declared_terminals(text)
        .find(|(form, number, _)| (form.is_output, *number) == (id.is_output, id.number))?;
    Some((form, terminal, terminal.wiring.as_ref()?))
}

/// One of a wiring's figures, which is the usual one if it is left out.
fn detail(text: &Text, form: &WiringForm, call: &Call, label: &str) -> String {
    let usual = || match parse_expression(form.whole)?.kind {
        ExprKind::Call(whole) if form.name != "pulses" => {
            Some(&form.whole[whole.labelled(label)?.value.span.range()])
        }
        _ => None,
    };
    call.labelled(label).map(|it| text.at(it.value.span)).or_else(usual).unwrap_or("1").to_owned()
}

fn typed_detail(label: &str, old: &str, typed: &str) -> Result<String, CardError> {
    let unit = unit_of(old.rsplit("..").next().unwrap_or_default());
    match label {
        "long" | "double" => Kind::Time.literal(typed),
        "trim" => Kind::Quantity(Unit::Temperature).literal(typed),
        "each" => Kind::Number(unit).literal(typed),
        "r25" | "beta" => match typed.replace(char::is_whitespace, "").parse::<u32>() {
            Ok(number) => Ok(number.to_string()),
            Err(_) => Err(scenarist_catalog::ValueError::NotANumber.into()),
        },
        _ => {
            let typed = typed.replace('…', "..").replace("...", "..");
            let (low, high) = typed.split_once("..").ok_or(CardError::CardNeedsRange)?;
            let high = Kind::Number(unit).literal(high)?;
            Ok(format!("{}..{high}", Kind::Number(unit_of(&high)).literal(low)?))
        }
    }
}

impl Analysis {
    fn terminals_for(&self, form: &WiringForm) -> impl Iterator<Item = TerminalId> + use<> {
        let (is_output, count) = (form.is_output, self.model.registers.with_role(form.role).len());
        (1..=count).map(move |number| TerminalId { is_output, number })
    }

    pub(super) fn terminal_of(&self, register: Register) -> Option<TerminalId> {
        let location = self.model.registers.locate(register)?;
        let (is_output, index) = match location.role {
            Role::Relay | Role::Channel | Role::Level => (true, location.index),
            Role::Contact | Role::Adc | Role::Scaled => (false, location.index),
            _ => (false, self.compiled.model.measurement(register)?.0),
        };
        Some(TerminalId { is_output, number: usize::from(index) + 1 })
    }

    pub(super) fn written_by(&self, slot: usize) -> Vec<Register> {
        let fields = self.draft.instruction(slot).into_iter().flat_map(|it| it.fields.values());
        fields.filter_map(|field| field.written(&self.draft.slot(slot))).collect()
    }

    /// The terminals that the program uses by their registers, with one of those for each.
    fn terminals_in_code(&self) -> Vec<(TerminalId, Register)> {
        let written = self.draft.used().flat_map(|(slot, _)| self.written_by(slot));
        let registers = self.draft.inputs().map(|(_, register)| register).chain(written);
        let named = self.compiled.names.iter().map(|(_, register)| *register);
        named.chain(registers).filter_map(|register| Some((self.terminal_of(register)?, register))).collect()
    }

    /// Those that can take a wiring, and that the program has no use for yet.
    pub(super) fn free_terminals(&self, text: &Text, form: &WiringForm) -> Vec<TerminalId> {
        let in_code = self.terminals_in_code();
        let is_free =
            |id: &TerminalId| declared_at(text, *id).is_none() && in_code.iter().all(|(it, _)| it != id);
        self.terminals_for(form).filter(is_free).collect()
    }

    /// The inputs, and then the outputs.
    pub fn wiring(&self, language: Language) -> Vec<WiringRow> {
        let (text, in_code) = (Text::new(self), self.terminals_in_code());
        let terminals: BTreeSet<_> = WIRINGS.iter().flat_map(|form| self.terminals_for(form)).collect();
        let register_of = |id| in_code.iter().find(|(it, _)| *it == id).map(|(_, register)| *register);
        terminals.into_iter().map(|id| self.wiring_row(&text, id, register_of(id), language)).collect()
    }

    fn wiring_row(
        &self,
        text: &Text,
        id: TerminalId,
        in_code: Option<Register>,
        language: Language,
    ) -> WiringRow {
        let (title, declared) = (id.title(language), declared_at(text, id));
        let label = |what| Message::of(what).with("terminal", title.as_str()).text(language);
        let target = Target::Declaration;
        let is_unsaid = declared.is_none() && in_code.is_some();
        let mut kinds = vec![FieldChoice::new(
            "",
            label(if is_unsaid { ids::WIRING_IN_CODE } else { ids::WIRING_NOTHING }),
        )];
        let possible = WIRINGS.iter().filter(|form| self.terminals_for(form).any(|it| it == id));
        kinds.extend(possible.map(|form| FieldChoice::new(form.name, wiring_title(form, language))));
        let chosen = declared.map_or("", |(form, ..)| form.name).to_owned();
        let mut row = WiringRow {
            terminal: id,
            title: title.clone(),
            is_free: declared.is_none() && in_code.is_none(),
            place: None,
            kind: Field::list(label(ids::WIRING_KIND_OF), target(Declared::Wiring(id)), chosen, kinds),
            name: None,
            details: Vec::new(),
            shown_in: in_code,
        };
        let Some((form, terminal, call)) = declared else {
            row.name = in_code.map(|register| {
                let name = self.compiled.name_of(register).map(shown_name).unwrap_or_default();
                let field = Field::text_box(
                    label(ids::WIRING_NAME_OF),
                    target(Declared::RegisterName(register)),
                    name,
                );
                Field { placeholder: register.to_string(), ..field }
            });
            return row;
        };
        let name = &terminal.name.text;
        let places =
            self.terminals_for(form).map(|it| FieldChoice::new(it.number.to_string(), it.title(language)));
        row.place = Some(Field::list(
            label(ids::WIRING_PLACE_OF),
            target(Declared::Number(id)),
            id.number.to_string(),
            places.collect(),
        ));
        row.name = Some(Field::text_box(
            label(ids::WIRING_NAME_OF),
            target(Declared::Name(name.clone())),
            shown_name(name),
        ));
        row.shown_in = self.scope.find(name, 0).and_then(|(_, symbol)| symbol.register());
        for &figure in form.needed.iter().chain(form.optional) {
            let ends: Vec<_> =
                detail(text, form, call, figure).split("..").map(|end| shown(end, language)).collect();
            let label = Message::of(ids::WIRING_DETAIL).with("detail", figure).text(language);
            row.details.push(Field::text_box(label, target(Declared::Detail(id, figure)), ends.join(" .. ")));
        }
        row
    }

    pub(super) fn wired_name(&self, text: &Text, id: TerminalId) -> Option<String> {
        declared_at(text, id).map(|(_, terminal, _)| terminal.name.text.clone())
    }

    /// The name that a `let` line gives one of a terminal's registers.
    fn let_name_of(&self, id: TerminalId) -> Option<(&Name, Register)> {
        self.items.iter().find_map(|item| match item {
            Item::Let { name, value: Some(Expr { kind: ExprKind::Register(register), .. }) } => {
                (self.terminal_of(*register) == Some(id)).then_some((name, *register))
            }
            _ => None,
        })
    }

    pub(super) fn rewiring(
        &self,
        text: &Text,
        id: TerminalId,
        kind: &str,
        language: Language,
    ) -> Result<Vec<Edit>, CardError> {
        let form = WIRINGS.iter().find(|form| form.name == kind).ok_or(CardError::CardIsGone)?;
        let wiring = wiring_at(form, id.number);
        if let Some((_, terminal, call)) = declared_at(text, id) {
            return Ok(vec![Edit::new(call.name.span.to(text.declaration(terminal.name.span)), wiring)]);
        }
        let mut name =
            Message::of(ids::NEW_TERMINAL_NAME).with("role", "any").with("kind", kind).text(language);
        if let Some((own, register)) = self.let_name_of(id) {
            // A declared input or dimmer reads otherwise than its register, so lines that use the name must keep it.
            let is_same = kind == "relay" && register.space == Space::Coil;
            if is_same || text.mentions(own.span).is_empty() {
                let line = format!("{} {} = {wiring}", form.heading(), own.text);
                return Ok(vec![Edit::new(text.declaration(own.span), line)]);
            }
            name = shown_name(&own.text);
        }
        let mut names = NewNames::new(text, language);
        names.wire(form, id.number, &wiring, &format!("{name} {}", id.number))?;
        Ok(names.edits())
    }

    /// What the other terminal has takes this one's place.
    pub(super) fn renumbering(
        &self,
        text: &Text,
        id: TerminalId,
        number: &str,
    ) -> Result<Vec<Edit>, CardError> {
        let other = TerminalId { number: number.parse().map_err(|_| CardError::CardIsGone)?, ..id };
        if self.wired_name(text, other).is_none()
            && self.terminals_in_code().iter().any(|(it, _)| *it == other)
        {
            return Err(CardError::CardTerminalIsTaken { number: other.number });
        }
        let moved = |from, to: TerminalId| {
            Some(Edit::new(declared_at(text, from)?.2.arguments.first()?.value.span, to.number.to_string()))
        };
        Ok(moved(id, other).into_iter().chain(moved(other, id)).filter(|_| other != id).collect())
    }

    pub(super) fn detail_edit(
        &self,
        text: &Text,
        id: TerminalId,
        label: &str,
        typed: &str,
    ) -> Result<Edit, CardError> {
        let (form, _, call) = declared_at(text, id).ok_or(CardError::CardIsGone)?;
        let value = typed_detail(label, &detail(text, form, call, label), typed)?;
        let end = call.arguments.last().map_or(call.name.span.end, |last| last.value.span.end);
        Ok(match call.labelled(label) {
            Some(argument) => Edit::new(argument.value.span, value),
            None => Edit::new(Span::empty_at(end), format!(", {label}: {value}")),
        })
    }
}
