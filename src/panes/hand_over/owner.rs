//! The owner's sheet: what the house does, in plain words.

use leptos::prelude::*;
use scenarist_lang::explain::{ManualButton, ManualLine};
use scenarist_project::{Adjustable, Building, OwnerSection, OwnerSheet};
use scenarist_text::ids;

use super::{column, heading, paragraph, part, table};
use crate::ui::words::{language, t};

pub fn sheet(building: &Building) -> Vec<AnyView> {
    let OwnerSheet { sections, power_cut, cautions } = building.owner_sheet(language());
    let introduction = [
        (sections.is_empty(), ids::SHEET_OWNER_IS_EMPTY),
        (sections.iter().any(|it| !it.buttons.is_empty()), ids::SHEET_OWNER_PRESSES),
        (sections.iter().any(|it| !it.adjustable.is_empty()), ids::SHEET_OWNER_ADJUSTING),
    ];
    let said = introduction.into_iter().filter(|(is_said, _)| *is_said);
    let mut parts: Vec<_> = said.map(|(_, id)| paragraph("", t(id)())).collect();
    parts.push(list("cautions", cautions));
    parts.extend(sections.into_iter().map(section));
    parts.push(list("power-cut", power_cut));
    parts.push(paragraph("note", t(ids::SHEET_OWNER_BASIS)()));
    parts
}

fn list(name: &str, lines: Vec<String>) -> AnyView {
    let lines: Vec<_> = lines.into_iter().map(|line| view! { <li>{line}</li> }).collect();
    (!lines.is_empty())
        .then(|| view! { <section><h3>{heading(name)}</h3> <ul>{lines}</ul></section> })
        .into_any()
}

fn section(OwnerSection { title, buttons, automatic, adjustable }: OwnerSection) -> AnyView {
    let buttons: Vec<_> = buttons.into_iter().map(button).collect();
    let line = |ManualLine { title, text, .. }| view! { <li>{title.map(|it| view! { <b>{it} ". "</b> })} {unbroken(&text)}</li> };
    let automatic: Vec<_> = automatic.into_iter().map(line).collect();
    let values = adjustable
        .into_iter()
        .map(|Adjustable { name, range, initial }| vec![name, unbroken(&range), unbroken(&initial)]);
    let parts = vec![
        part(
            "buttons",
            (!buttons.is_empty()).then(|| view! { <table class="gestures">{buttons}</table> }.into_any()),
        ),
        part("automatic", (!automatic.is_empty()).then(|| view! { <ul>{automatic}</ul> }.into_any())),
        part(
            "adjustable",
            table("adjustable", ["setting", "range", "initial"].map(column).into(), values.collect()),
        ),
    ];
    view! { <section><h3>{title}</h3> {parts}</section> }.into_any()
}

/// Keeps each number on one line with its unit.
fn unbroken(text: &str) -> String {
    let before = std::iter::once(' ').chain(text.chars());
    let glued = |(letter, before): (char, char)| {
        if letter == ' ' && before.is_ascii_digit() { '\u{a0}' } else { letter }
    };
    text.chars().zip(before).map(glued).collect()
}

fn button(ManualButton { name, presses, .. }: ManualButton) -> AnyView {
    let count = presses.len();
    let mut name = Some(view! { <th scope="rowgroup" rowspan=count>{name}</th> });
    let rows = presses
        .into_iter()
        .map(|[press, does]| view! { <tr>{name.take()} <td>{press}</td> <td>{unbroken(&does)}</td></tr> });
    view! { <tbody>{rows.collect_view()}</tbody> }.into_any()
}
