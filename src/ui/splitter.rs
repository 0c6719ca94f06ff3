//! The edge of a pane, which can be dragged or moved with the arrow keys.

use leptos::{ev, html, prelude::*};
use scenarist_text::MessageId;

use super::words::t;
use crate::browser::{page, storage};

const KEY_STEP: i32 = 24;
const SMALLEST: i32 = 100;

#[derive(Clone, Copy, PartialEq)]
pub enum Edge {
    Left,
    Right,
    Top,
}

/// It stands inside the pane, and sets the style variable that has the id of its `label`. A double click gives the usual size back.
#[component]
pub fn Splitter(label: MessageId, edge: Edge) -> impl IntoView {
    let name = label.as_str();
    let (handle, size) = (
        NodeRef::<html::Div>::new(),
        RwSignal::new(storage::preference(name).and_then(|size| size.parse::<i32>().ok())),
    );
    let pane = move || Some(handle.get()?.parent_element()?.get_bounding_client_rect());
    let measured =
        move || pane().map_or(0, |pane| if edge == Edge::Top { pane.height() } else { pane.width() } as i32);
    Effect::new(move || {
        let pixels = size.get().map(|size| format!("{size}px")).unwrap_or_default();
        page::set_style_variable(name, &pixels);
    });
    let resize = move |new: Option<i32>| {
        size.set(new.map(|new| new.max(SMALLEST)));
        storage::prefer(name, &size.get_untracked().map(|size| size.to_string()).unwrap_or_default());
    };
    let grab = move |event: ev::PointerEvent| {
        drop(handle.get_untracked().map(|it| it.set_pointer_capture(event.pointer_id())))
    };
    let drag = move |event: ev::PointerEvent| {
        let is_held = handle.get_untracked().is_some_and(|it| it.has_pointer_capture(event.pointer_id()));
        let Some(pane) = untrack(pane).filter(|_| is_held) else { return };
        let (x, y) = (event.client_x(), event.client_y());
        resize(Some(match edge {
            Edge::Left => pane.right() - x,
            Edge::Right => x - pane.left(),
            Edge::Top => pane.bottom() - y,
        } as i32));
    };
    let key = move |event: ev::KeyboardEvent| {
        let outward = match event.key().as_str() {
            "ArrowLeft" | "ArrowUp" => edge != Edge::Right,
            "ArrowRight" | "ArrowDown" => edge == Edge::Right,
            _ => return,
        };
        event.prevent_default();
        resize(Some(untrack(measured) + if outward { KEY_STEP } else { -KEY_STEP }));
    };
    view! {
        <div
            class=format!("splitter {name}")
            role="separator"
            tabindex="0"
            aria-label=t(label)
            aria-orientation=if edge == Edge::Top { "horizontal" } else { "vertical" }
            aria-valuemax=9999
            aria-valuenow=move || size.get().unwrap_or_else(measured)
            node_ref=handle
            on:pointerdown=grab
            on:pointermove=drag
            on:dblclick=move |_| resize(None)
            on:keydown=key
        />
    }
}
