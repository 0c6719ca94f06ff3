use leptos::prelude::*;
use scenarist_catalog::{Instruction, Model};
use scenarist_lang::Problem;
use scenarist_text::{Explain, ids};

use super::{Filter, FilteredSheet};
use crate::ui::{
    code::Code,
    words::{say, t, text},
};

#[component]
pub fn Instructions(model: &'static Model) -> impl IntoView {
    let content = move |filter: Filter| {
        let matching = model.instructions.values().filter(|instruction| {
            let description = text(&instruction.description());
            let forms = instruction.forms.iter().map(|form| form.text.as_str());
            filter.passes(&forms.chain([instruction.name.as_str(), &description]).collect::<Vec<_>>())
        });
        let entries: Vec<_> =
            matching.map(|instruction| view! { <InstructionCard model instruction /> }).collect();
        (!entries.is_empty()).then_some(entries)
    };
    view! { <FilteredSheet model content /> }
}

#[component]
fn InstructionCard(model: &'static Model, instruction: &'static Instruction) -> impl IntoView {
    let is_observed = model.revision().is_some();
    let caution = instruction.caution.map(|caution| Problem::from(caution).message());
    let quirks = model.quirks_of(instruction).into_iter().map(|quirk| quirk.message()).chain(caution);
    let forms = instruction.forms.iter().filter(|form| !form.alias).map(|form| {
        view! { <tr><td><Code line=form.text.as_str() /></td> <td class="note">{instruction.layout(form)}</td></tr> }
    });
    view! {
        <article class="instruction">
            <h3>
                {instruction.name.as_str()}
                <span class="note">"R0 = " {instruction.opcode}</span>
                <span class="mark" class:good=is_observed>{if is_observed { t(ids::OBSERVED) } else { t(ids::FROM_MANUAL) }}</span>
            </h3>
            <p>{say(instruction.description())}</p>
            <p class="example"><Code line=instruction.example.as_str() /></p>
            <ul class="quirks">{quirks.map(|quirk| view! { <li>{say(quirk)}</li> }).collect_view()}</ul>
            <details>
                <summary>{t(ids::SPELLINGS)}</summary>
                <table><tbody>{forms.collect_view()}</tbody></table>
            </details>
        </article>
    }
}
