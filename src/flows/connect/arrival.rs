//! What is said, and what is checked, once a connection has been tried.

use leptos::{prelude::*, task::spawn_local};
use scenarist_catalog::Contents;
use scenarist_project::Origin;
use scenarist_text::{Explain, Message, ids};

use super::session::Refusal;
use crate::{
    browser::time,
    flows::{commissioning::set_module_clock, install::write_to_module, transfer::run_without_progress},
    state::bus::Bus,
};

/// True if there is a connection.
pub async fn report_connected(bus: Bus, begun: Result<(), Refusal>) -> bool {
    match &begun {
        Ok(()) => check_after_connect(bus).await,
        Err(paragraphs) if paragraphs.is_empty() => {}
        Err(paragraphs) => bus.dialogs.tell(Message::of(ids::NOT_CONNECTED_TITLE), paragraphs.clone()).await,
    }
    begun.is_ok()
}

/// Mends or reports what an earlier connection or a power cut has left behind.
async fn check_after_connect(bus: Bus) {
    let dialogs = bus.dialogs;
    let checked = run_without_progress(bus, async |link| {
        let was_paused = link.is_master_paused();
        link.resume_master().await?;
        let is_real = !link.master.port.is_virtual();
        let notices = link.module.notices().into_iter().filter(|_| is_real).map(|notice| notice.message());
        let news: Vec<_> = notices.chain(was_paused.then(|| Message::of(ids::MASTER_RESUMED))).collect();
        let is_clock_wrong = is_real && link.is_clock_wrong(time::local()).await?;
        Ok((news, link.is_bus_master().await?, link.unfinished(), is_clock_wrong))
    });
    let Some((mut news, is_master, unfinished, is_clock_wrong)) = checked.await else { return };
    if is_master {
        let choices = vec![Message::of(ids::LEAVE_MASTER), Message::of(ids::PAUSE_MASTER)];
        let choice = dialogs.ask(
            Message::of(ids::MASTER_TITLE),
            vec![Message::of(ids::PAUSE_MASTER_QUESTION)],
            choices,
        );
        bus.connection.pauses_master.set_value(choice.await == Some(1));
    }
    if let Some(target) = unfinished {
        dialogs.announce(Vec::new());
        resolve_unfinished(bus, target).await;
        news.splice(..0, dialogs.announced());
    }
    news.extend(is_clock_wrong.then(|| Message::of(ids::CLOCK_IS_WRONG)));
    let set_clock = (ids::SET_CLOCK, Callback::new(move |()| spawn_local(set_module_clock(bus))));
    dialogs.offer(news, is_clock_wrong.then_some(set_clock));
}

async fn resolve_unfinished(bus: Bus, target: Contents) {
    let previous = bus.connection.backups.get_untracked().into_iter().next();
    let previous = previous.map(|backup| (Message::of(ids::ROLL_BACK), backup.contents));
    let (choices, mut ways): (Vec<_>, Vec<_>) =
        previous.into_iter().chain([(Message::of(ids::FINISH_UPLOAD), target)]).unzip();
    let way =
        bus.dialogs.ask(Message::of(ids::UNFINISHED_TITLE), vec![Message::of(ids::UNFINISHED_TEXT)], choices);
    if let Some(way) = way.await {
        write_to_module(bus, ways.swap_remove(way), Origin::Journal).await;
    }
}
