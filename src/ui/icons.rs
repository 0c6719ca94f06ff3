//! Icons from the Lucide set, by what they are for.

pub use icondata_lu::{
    LuArrowDown as DOWN, LuArrowUp as UP, LuBetweenHorizontalStart as INSERT, LuChevronLeft as LEFT,
    LuChevronRight as RIGHT, LuCopy as COPY, LuDownload as SAVE, LuFolderOpen as OPEN, LuHistory as HISTORY,
    LuLink as LINK, LuLock as LATCH, LuMinus as MINUS, LuMoon as THEME, LuPause as PAUSE, LuPencil as PENCIL,
    LuPlay as RUN, LuPlus as PLUS, LuRedo2 as REDO, LuRotateCcw as RESET, LuSearch as SEARCH,
    LuStepBack as BACK, LuStepForward as STEP, LuTrash2 as DELETE, LuUndo2 as UNDO, LuX as CLOSE,
};
pub use icondata_lu::{
    LuCable as CABLE, LuChevronUp as UNFOLD, LuHouse as HOUSE, LuLayoutTemplate as TEMPLATE,
    LuLightbulb as EXAMPLE, LuMenu as MENU, LuWandSparkles as TIDY,
};
use leptos::prelude::*;
use scenarist_text::MessageId;

use super::words::t;

pub type Shape = icondata_core::Icon;

#[component]
pub fn Icon(shape: Shape) -> impl IntoView {
    view! { <svg class="icon" viewBox=shape.view_box aria-hidden="true" inner_html=shape.data /> }
}

/// It takes `press`, because a listener that is spread onto a component outlives a redraw.
#[component]
pub fn IconButton(
    shape: Shape,
    label: MessageId,
    #[prop(optional, into)] disabled: Signal<bool>,
    /// Both halves of a double click count.
    #[prop(optional)]
    repeats: bool,
    press: impl Fn() + 'static,
) -> impl IntoView {
    view! { <button class="square" title=t(label) aria-label=t(label) disabled=disabled data-repeats=repeats on:click=move |_| press()><Icon shape /></button> }
}
