//! The project's indicators and regulators, on the simulator, the real modules or a broker.

mod board;
mod broker;
mod editing;
mod publications;
mod tile;

use leptos::{prelude::*, task::spawn_local};
use scenarist_text::Message;

pub use board::Board;
use board::Feed;

use crate::{
    fields::{button, paragraph},
    words::t,
};

#[component]
pub fn Dashboard(board: Board) -> impl IntoView {
    board.show();
    let feeds = Feed::ALL.map(|feed| {
        let is_chosen = move || (board.feed.get() == feed).to_string();
        view! { <button aria-pressed=is_chosen on:click=move |_| board.choose(feed)>{t(feed.title())}</button> }
    });
    let state = move || {
        match board.feed.get() {
        Feed::Simulator => view! { <span class="state">{t("feed-is-simulated")}</span> }.into_any(),
        Feed::Modules if board.is_watching.get() => view! { <span class="state good">{t("feed-is-real")}</span> }.into_any(),
        Feed::Modules => view! { <span class="state">{t("not-connected-title")}</span> {button("", "feed-start", Box::new(move || board.choose(Feed::Modules)))} }.into_any(),
        Feed::Broker => publications::state(board.broker),
    }
    };
    let troubles = move || {
        let project = board.keeper().project.read_untracked();
        let named = board.troubles.get().into_iter().filter_map(|(id, why)| {
            Some(
                Message::new("module-trouble")
                    .with("name", project.modules.get(&id)?.name.as_str())
                    .with("why", why),
            )
        });
        named.map(|trouble| paragraph("banner", trouble)).collect_view()
    };
    let tiles = move || {
        match board.tiles.get() {
        tiles if tiles.is_empty() => paragraph("empty", Message::new("no-widgets")),
        tiles => view! { <ul class="tiles">{tiles.into_iter().map(|tile| tile::tile(board, tile)).collect_view()}</ul> }.into_any(),
    }
    };
    view! {
        <section class="page overview dashboard" aria-label=t("dashboard") tabindex="0">
            <div class="row">
                <div class="switch">{feeds}</div>
                <div class="row grows" data-testid="feed">{state}</div>
                {button("", "add-widget", Box::new(move || spawn_local(editing::edit(board, None))))}
            </div>
            {move || board.failure().map(|why| paragraph("banner bad", why))}
            {troubles}
            {tiles}
            {move || (board.feed.get() == Feed::Broker).then(|| publications::list(board.broker))}
        </section>
    }
}
