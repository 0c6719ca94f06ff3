use leptos::prelude::*;
use scenarist_catalog::{Access, ModelRef, Register, Row, Storage};
use scenarist_text::ids;

use super::{Filter, FilteredSheet};
use crate::ui::words::{t, text};

#[component]
pub fn Registers(model: ModelRef) -> impl IntoView {
    let titled = model.as_static();
    let content = move |filter: Filter| {
        let wanted = filter.0.read().parse::<Register>().ok();
        let rows = model.registers.rows();
        let matching = rows.iter().filter(|row| match wanted {
            Some(register) => (row.first..=row.last).contains(&register),
            None => filter.passes(&[&text(&row.info.name(row.first)), &row.first.to_string()]),
        });
        let shown: Vec<_> = matching.map(row).collect();
        let titles = [
            ids::COLUMN_REGISTER,
            ids::COLUMN_MEANING,
            ids::COLUMN_RANGE,
            ids::COLUMN_ACCESS,
            ids::COLUMN_STORED,
        ];
        (!shown.is_empty()).then(|| {
            view! {
                <table class="register-map">
                    <thead><tr>{titles.map(|title| view! { <th>{t(title)}</th> })}</tr></thead>
                    <tbody>{shown}</tbody>
                </table>
            }
        })
    };
    view! { <FilteredSheet model=titled content /> }
}

fn row(&Row { first, last, info }: &Row) -> impl IntoView + use<> {
    let [low, high] = info.range(first);
    let scale = (info.scale != 1.0).then(|| format!(" × {}", info.scale));
    let unit = info.unit_name().map(|unit| format!(" {}", text(&unit)));
    let storage = match info.storage {
        Storage::Volatile => ids::STORED_NO,
        Storage::Stored | Storage::Immediate => ids::STORED_YES,
        Storage::Kept => ids::STORED_KEPT,
    };
    let access = match info.access {
        Access::Read => ids::ACCESS_READ,
        Access::Write => ids::ACCESS_WRITE,
        Access::ReadWrite => ids::ACCESS_READ_WRITE,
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
