//! Declares what a card has asked for but the program lacks.
//!
//! Until then the card holds a terminal as its wiring, such as `relay(3)`, a value for the owner as
//! `parameter(22°C in 12°C..32°C)`, and a total as `var()`.

use scenarist_text::{Language, Message, ids, shown_name};

use super::{CardError, names::free_name, read::Text};
use crate::{
    Edit, Span,
    syntax::{
        ast::{Expr, ExprKind, Item, Terminal},
        parser::parse_expression,
        wirings::{WIRINGS, WiringForm},
    },
};

pub const NEW_TOTAL: &str = "var()";

pub fn new_parameter(value_and_range: &str) -> String {
    format!("parameter({value_and_range})")
}

/// What stands after the `=` of the parameter that a value asks for.
pub fn asked_parameter(value: &str) -> Option<&str> {
    value.strip_prefix("parameter(")?.strip_suffix(')')
}

/// The wiring that a value asks for, the number of its terminal, and where the value has it.
pub fn asked_wiring(value: &str) -> Option<(&'static WiringForm, usize, Span)> {
    let mut found = None;
    parse_expression(value)?.visit(&mut |expr: &Expr| {
        if let ExprKind::Call(call) = &expr.kind
            && let Some(form) = WIRINGS.iter().find(|form| call.name.is(form.name))
            && let Some(&ExprKind::Number(number)) = call.arguments.first().map(|it| &it.value.kind)
        {
            found = Some((form, number as usize, expr.span));
        }
    });
    found
}

pub struct NewNames<'a> {
    text: &'a Text<'a>,
    language: Language,
    names: Vec<String>,
    /// Each line's first word, and the line.
    lines: Vec<(&'static str, String)>,
    wired: Vec<(&'static WiringForm, usize, String)>,
    /// What the card has used so far, and no longer does.
    pub released: Vec<&'a Item>,
    moves: Vec<Edit>,
}

impl<'a> NewNames<'a> {
    pub fn new(text: &'a Text, language: Language) -> Self {
        Self {
            text,
            language,
            names: Vec::new(),
            lines: Vec::new(),
            wired: Vec::new(),
            released: Vec::new(),
            moves: Vec::new(),
        }
    }

    fn declare(&mut self, heading: &'static str, wanted: &str, rest: &str) -> String {
        let name = free_name(wanted, &self.text.analysis.scope, &self.names);
        self.lines.push((heading, format!("{heading} {name}{rest}")));
        self.names.push(name.clone());
        name
    }

    /// The value with a name in place of what it asks for. `role` selects the name, and a parameter's starts with
    /// that of its `subject`.
    pub fn settle(&mut self, value: &str, role: &str, subject: &str) -> Result<String, CardError> {
        let language = self.language;
        let name_for = |id, kind: &str| Message::of(id).with("role", role).with("kind", kind).text(language);
        if let Some(rest) = asked_parameter(value) {
            let kind = if matches!(rest, "on" | "off") { "switch" } else { "value" };
            let wanted = format!("{} {}", shown_name(subject), name_for(ids::NEW_PARAMETER_NAME, kind));
            Ok(self.declare("parameter", &wanted, &format!(" = {rest}")))
        } else if value == NEW_TOTAL {
            Ok(self.declare("var", &name_for(ids::NEW_TERMINAL_NAME, "total"), ""))
        } else if let Some((form, number, span)) = asked_wiring(value) {
            let name =
                self.wire(form, number, &value[span.range()], &name_for(ids::NEW_TERMINAL_NAME, form.name))?;
            Ok(format!("{}{name}{}", &value[..span.start], &value[span.end..]))
        } else {
            Ok(value.to_owned())
        }
    }

    pub fn wire(
        &mut self,
        form: &'static WiringForm,
        number: usize,
        wiring: &str,
        wanted: &str,
    ) -> Result<String, CardError> {
        let declared =
            declared_terminals(self.text).map(|(form, number, it)| (form, number, it.name.text.clone()));
        let mut known = declared.chain(self.wired.iter().cloned());
        match known.find(|(other, its_number, _)| (other.is_output, *its_number) == (form.is_output, number))
        {
            Some((other, _, name)) if other.name == form.name => Ok(name),
            Some(_) => Err(CardError::CardTerminalIsTaken { number }),
            None => {
                drop(known);
                let moved = self.move_released(form, number, wanted);
                let name =
                    moved.unwrap_or_else(|| self.declare(form.heading(), wanted, &format!(" = {wiring}")));
                self.wired.push((form, number, name.clone()));
                Ok(name)
            }
        }
    }

    /// A second choice of terminal moves the one that the first had wired, unless that has been given a name since.
    fn move_released(&mut self, form: &WiringForm, number: usize, wanted: &str) -> Option<String> {
        let is_as_wired =
            |name: &str| shown_name(name).trim_end_matches(|c: char| c.is_ascii_digit()).trim_end() == wanted;
        let (index, name, call) = self.released.iter().enumerate().find_map(|(index, item)| match item {
            Item::Terminal(Terminal { name, wiring: Some(call), .. })
                if call.name.is(form.name) && is_as_wired(&name.text) =>
            {
                Some((index, name, call))
            }
            _ => None,
        })?;
        self.moves.push(Edit::new(call.arguments.first()?.value.span, number.to_string()));
        self.released.remove(index);
        Some(name.text.clone())
    }

    pub fn edits(self) -> Vec<Edit> {
        [insertions(self.text, self.lines), self.moves].concat()
    }
}

/// With the number of each, where that is written as a number.
pub fn declared_terminals<'a>(
    text: &Text<'a>,
) -> impl Iterator<Item = (&'static WiringForm, usize, &'a Terminal)> {
    let scope = &text.analysis.scope;
    text.analysis.items.iter().filter_map(move |item| {
        let Item::Terminal(terminal) = item else { return None };
        let call = terminal.wiring.as_ref()?;
        let number = scope.constant(&call.arguments.first()?.value, None).ok()?;
        Some((WIRINGS.iter().find(|form| call.name.is(form.name))?, usize::try_from(number).ok()?, terminal))
    })
}

/// The order in which declarations stand.
fn rank(heading: &str) -> usize {
    ["model", "location", "input", "output", "parameter", "var"]
        .iter()
        .position(|it| *it == heading)
        .unwrap_or(0)
}

/// Puts each line below the last declaration of its sort, or else below those that go before it.
pub fn insertions(text: &Text, mut lines: Vec<(&str, String)>) -> Vec<Edit> {
    let declarations = text.analysis.items.iter().filter_map(|item| match item {
        Item::Model(name) => Some((rank("model"), text.declaration(name.span))),
        Item::Location(location) => Some((rank("location"), location.span)),
        Item::Terminal(it) => Some((rank(&it.heading.text.to_lowercase()), text.declaration(it.name.span))),
        Item::Parameter(it) => Some((rank("parameter"), text.declaration(it.name.span))),
        _ => None,
    });
    let alone = declarations.filter(|&(_, span)| text.is_alone_on_its_lines(span));
    let mut ends: Vec<_> = alone.map(|(rank, span)| (rank, text.whole_lines(span).end)).collect();
    let mut edits = Vec::new();
    lines.sort_by_key(|(heading, _)| rank(heading));
    for (heading, line) in lines {
        let Some(&(above, end)) = ends.iter().filter(|(above, _)| *above <= rank(heading)).max() else {
            edits.push(Edit::new(Span::default(), format!("{line}\n\n")));
            continue;
        };
        let follows_on = matches!(heading, "location" | "output") && above + 1 == rank(heading);
        let gap = if follows_on || above == rank(heading) { "" } else { "\n" };
        edits.push(Edit::new(Span::empty_at(end), format!("\n{gap}{line}")));
        ends.push((rank(heading), end));
    }
    edits
}
