//! What the simulator has to say: why it has stopped, and why an output is as it is.

use leptos::{prelude::*, task::spawn_local};
use scenarist_sim::{Bench, Cause, Stop};
use scenarist_text::{Message, ids, shown_name};

use crate::{
    flows::debugging::finish_recording,
    panes::shared::line_link::module_line,
    state::simulator::{Answer, Simulator},
    ui::words::{Explained, say, t},
};

#[component]
pub fn Banners(simulator: Simulator) -> impl IntoView {
    // Where there are several modules, bad news starts with whose it is.
    let owner = move |module| {
        simulator.is_whole().then(|| view! { <strong>{simulator.module_name(module)}</strong> })
    };
    let fault = simulator.watch(Bench::fault);
    let fault = move || {
        let (module, fault) = fault.get()?;
        let link = simulator.line_in(module, fault.slot).map(|line| module_line(simulator, module, line));
        Some(
            view! { <p class="banner bad explained" role="alert">{owner(module)} <Explained message=fault.message() /> {link}</p> },
        )
    };
    let wiped = simulator.watch(|bench| bench.machines().iter().position(|machine| machine.was_wiped()));
    let wiped = move || {
        let module = wiped.get().filter(|&module| simulator.module(module).is_some())?;
        Some(
            view! { <p class="banner bad explained" role="alert">{owner(module)} <Explained message=Message::of(ids::WIPED_BANNER) /></p> },
        )
    };
    let stop = simulator.watch(|bench| Some((bench.stop()?, bench.stopped_module())));
    let answer = simulator.present_answer();
    view! {
        {fault} {wiped}
        {move || stop.get().and_then(|(stop, module)| stop_banner(simulator, stop, module))}
        {move || answer.get().map(|answer| answer_banner(simulator, answer))}
        <Show when=move || simulator.is_recording.get()>
            <p class="banner row recording" role="status">
                <span class="grows">{t(ids::RECORDING)}</span>
                <button class="link" on:click=move |_| spawn_local(finish_recording(simulator))>{t(ids::RECORD_FINISH)}</button>
                <button class="link" on:click=move |_| simulator.is_recording.set(false)>{t(ids::CANCEL)}</button>
            </p>
        </Show>
    }
}

/// With no `module`, it is the project that has stopped it.
fn stop_banner(simulator: Simulator, stop: Stop, module: Option<usize>) -> Option<AnyView> {
    let link = |line: Option<usize>| Some(module_line(simulator, module?, line?));
    let (message, place) = match stop {
        Stop::Breakpoint { slot } => {
            (Message::of(ids::STOPPED_AT_BREAKPOINT), link(simulator.line_of_breakpoint(module?, slot)))
        }
        Stop::Invariant { line } => {
            let place = link(Some(line)).unwrap_or_else(|| line_of_project(simulator, line));
            (Message::of(ids::STOPPED_BY_INVARIANT), Some(place))
        }
        Stop::Changed { register, from, to } => (
            Message::of(ids::STOPPED_BY_CHANGE)
                .with("name", simulator.label_in(module?, register))
                .with("from", simulator.show(module?, register, from))
                .with("to", simulator.show(module?, register, to)),
            None,
        ),
        Stop::Arrived => return None,
    };
    Some(view! { <p class="banner row" role="status">{say(message)} {place}</p> }.into_any())
}

fn line_of_project(simulator: Simulator, line: usize) -> AnyView {
    let project = simulator.document.store.project.read();
    let code = project.tests.lines().nth(line.saturating_sub(1)).unwrap_or_default().trim().to_owned();
    view! { <code>{code}</code> <span class="note">{say(Message::of(ids::HOUSE_NEVER_LINE).with("line", line))}</span> }
        .into_any()
}

fn answer_banner(simulator: Simulator, answer: Answer) -> AnyView {
    let Answer { register, module, change, shown_at } = answer;
    let because = |cause| Message::of(ids::WHY_ANSWER).with("cause", cause);
    let message = match change.map(|(_, cause)| cause) {
        None => because("nothing"),
        Some(Cause::Slot(_)) if simulator.module(module).is_some() => because("line"),
        Some(Cause::Slot(_)) => because("own-program"),
        Some(Cause::Bus { master, .. }) if simulator.is_whole() => {
            Message::of(ids::HOUSE_WHY_BUS).with("writer", simulator.module_name(master))
        }
        Some(Cause::Outside | Cause::Bus { .. }) => because("outside"),
        Some(Cause::Restart) => because("restart"),
        Some(Cause::PowerOff) => Message::of(ids::HOUSE_WHY_POWER),
    };
    let is_forgotten = change.is_some_and(|(time, _)| time != shown_at);
    let message = message
        .with("name", shown_name(&simulator.output_label(module, register)))
        .with("when", if is_forgotten { "long-ago" } else { "now" });
    let (blamed, lines) = simulator.blamed(answer).unwrap_or_default();
    let links = |module, lines: &[usize]| {
        // A line of a module that is not on show is quoted, since it names the button that began it all.
        let other = simulator.module(module).filter(|_| simulator.focus.get() != Some(module));
        let link = |&line: &usize| {
            let text = other.as_ref().and_then(|it| it.analysis.source().lines().nth(line.checked_sub(1)?));
            let quoted = text.map(|text| view! { <code class="quoted-line">{text.trim().to_owned()}</code> });
            view! { {module_line(simulator, module, line)} {quoted} }
        };
        lines.iter().map(link).collect::<Vec<_>>()
    };
    // A master may do its work through a variable, so that the line which acts is the module's own.
    let from_afar = lines.first().map(|&line| simulator.written_from_afar(blamed, line)).unwrap_or_default();
    let from_afar = from_afar.into_iter().map(|(register, writer, lines)| {
        let message = Message::of(ids::HOUSE_WHY_WRITTEN)
            .with("name", shown_name(&simulator.label_in(blamed, register)))
            .with("writer", simulator.module_name(writer));
        view! { <span>{say(message)}</span> {links(writer, &lines)} }
    });
    view! { <p class="banner row" role="status">{say(message)} {links(blamed, &lines)} {from_afar.collect_view()}</p> }.into_any()
}
