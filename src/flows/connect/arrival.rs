//! What is said, and what is checked, once a connection has been tried.

use leptos::{prelude::*, task::spawn_local};
use scenarist_project::Origin;
use scenarist_text::{Explain, Message, ids};

use super::{
    dispute::ask_which_entry,
    session::{News, Refusal},
};
use crate::{
    browser::time,
    flows::{
        commissioning::set_module_clock,
        install::write_to_module,
        transfer::{run_with_progress, run_without_progress},
    },
    state::bus::Bus,
};

/// True if there is a connection.
pub async fn report_connected(bus: Bus, begun: Result<News, Refusal>) -> bool {
    match &begun {
        Ok(news) => check_after_connect(bus, news.clone()).await,
        Err(paragraphs) if paragraphs.is_empty() => {}
        Err(paragraphs) => bus.dialogs.tell(Message::of(ids::NOT_CONNECTED_TITLE), paragraphs.clone()).await,
    }
    begun.is_ok()
}

/// Mends or reports what an earlier connection or a power cut has left behind.
async fn check_after_connect(bus: Bus, mut news: News) {
    let dialogs = bus.dialogs;
    if let Some(found) = bus.connection.connected.get_untracked().and_then(|it| it.as_found()) {
        ask_which_entry(bus.document, &found).await;
    }
    let checked = run_without_progress(bus, async |link| {
        let was_paused = link.is_master_paused();
        link.resume_master().await?;
        let is_real = !link.master.port.is_virtual();
        let assumed = link.module.notices().into_iter().filter(|_| is_real);
        let found = [link.pending_notice().await?, link.record_notice(), link.stopped_notice().await?];
        let notices = found.into_iter().flatten().chain(assumed);
        news.extend(notices.map(|notice| notice.message()));
        news.extend(was_paused.then(|| Message::of(ids::MASTER_RESUMED)));
        let is_clock_wrong = is_real && link.is_clock_wrong(time::local()).await?;
        Ok((link.is_bus_master().await?, link.unfinished().is_some(), is_clock_wrong))
    });
    let Some((is_master, was_cut, is_clock_wrong)) = checked.await else { return };
    if is_master {
        let choices = vec![Message::of(ids::LEAVE_MASTER), Message::of(ids::PAUSE_MASTER)];
        let choice = dialogs.ask(
            Message::of(ids::MASTER_TITLE),
            vec![Message::of(ids::PAUSE_MASTER_QUESTION)],
            choices,
        );
        bus.connection.pauses_master.set_value(choice.await == Some(1));
    }
    if was_cut {
        // The slots show whether another computer has mended it since.
        run_with_progress(bus, ids::NOT_DONE, async |link, report| Ok(link.read(report).await?)).await;
    }
    if bus.connection.unfinished.read_untracked().is_some() && bus.connection.model().is_some() {
        dialogs.announce(Vec::new());
        // Mending it may move the module, and so outdate the news.
        resolve_unfinished(bus, std::mem::take(&mut news)).await;
        news = dialogs.announced();
    }
    if is_clock_wrong {
        news.push(Message::of(ids::CLOCK_IS_WRONG));
        dialogs.offer(news, ids::SET_CLOCK, move || spawn_local(set_module_clock(bus)));
    } else {
        dialogs.announce(news);
    }
}

pub async fn resolve_unfinished(bus: Bus, news: News) {
    let Some(target) = bus.connection.unfinished.get_untracked() else { return };
    let previous = bus.connection.backups.get_untracked().into_iter().next();
    let previous = previous.map(|backup| (Message::of(ids::ROLL_BACK), backup.contents));
    let (choices, mut ways): (Vec<_>, Vec<_>) =
        previous.into_iter().chain([(Message::of(ids::FINISH_UPLOAD), target)]).unzip();
    let paragraphs = [Message::of(ids::UNFINISHED_TEXT)].into_iter().chain(news).collect();
    let way = bus.dialogs.ask(Message::of(ids::UNFINISHED_TITLE), paragraphs, choices);
    if let Some(way) = way.await {
        write_to_module(bus, ways.swap_remove(way), Origin::Journal).await;
    }
}
