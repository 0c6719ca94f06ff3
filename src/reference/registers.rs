use leptos::prelude::*;
use scenarist_catalog::{Access, Model, Register, Row, Storage};

use super::{Filter, Sheet};
use crate::words::{t, text};

#[component]
pub fn Registers(model: &'static Model) -> impl IntoView {
    let rows = model.registers.rows();
    let content = move |filter: Filter| {
        let wanted = filter.0.read().parse::<Register>().ok();
        let matching = rows.iter().filter(|row| match wanted {
            Some(register) => (row.first..=row.last).contains(&register),
            None => filter.passes(&[&text(&row.info.name(row.first)), &row.first.to_string()]),
        });
        let shown: Vec<_> = matching.map(row).collect();
        let titles = ["column-register", "column-meaning", "column-range", "column-access", "column-stored"];
        (!shown.is_empty()).then(|| {
            view! {
                <table class="register-map">
                    <thead><tr>{titles.map(|title| view! { <th>{t(title)}</th> })}</tr></thead>
                    <tbody>{shown}</tbody>
                </table>
            }
        })
    };
    view! { <Sheet model content /> }
}

fn row(&Row { first, last, info }: &Row) -> impl IntoView + use<> {
    let [low, high] = info.range(first);
    let scale = (info.scale != 1.0).then(|| format!(" × {}", info.scale));
    let unit = info.unit_name().map(|unit| format!(" {}", text(&unit)));
    let storage = match info.storage {
        Storage::Volatile => "stored-no",
        Storage::Stored | Storage::Immediate => "stored-yes",
        Storage::Kept => "stored-kept",
    };
    let access = match info.access {
        Access::Read => "access-read",
        Access::Write => "access-write",
        Access::ReadWrite => "access-read-write",
    };
    view! {
        <tr>
            <th scope="row"><code>{first.to_string()} {(last != first).then(|| format!("..{}", last.number))}</code></th>
            <td>{text(&info.name(first))}</td>
            <td>{format!("{low}..{high}")} {scale} {unit}</td>
            <td>{t(access)}</td>
            <td>{t(storage)}</td>
        </tr>
    }
}
