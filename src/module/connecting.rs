//! From the Connect button to a session, and what is checked on arrival.

use std::rc::Rc;

use leptos::{prelude::*, task::spawn_local};
use scenarist_catalog::Model;
use scenarist_link::{
    Format, LinkError, Master, Module, Progress, Remote, Session, Settings, Stage, Store, identify_expecting,
    parity_question, rescue_address,
};
use scenarist_text::{Explain, Message};

use super::{
    Connection,
    connect_form::{ConnectForm, RescueForm, Route},
    connection::fresh_cancel,
    line::{Line, VirtualModule},
    scan,
};
use crate::{
    browser::{serial::WebPort, storage::BrowserStore, time, tunnel::Tunnel},
    models,
};

/// The paragraphs to show. None, if the user gave up.
type Refusal = Vec<Message>;

impl Connection {
    pub async fn connect(self) {
        let (route, settings) = self.last.get_value();
        let last = match self.document.entry.get_untracked().and_then(|entry| entry.bus) {
            Some(own) if route == Route::Network || own.via.is_some() => (Route::to(own), own),
            own => (route, own.unwrap_or(settings)),
        };
        let form = move |answer| view! { <ConnectForm connection=self last answer /> };
        if let Some((route, settings)) = self.dialogs.open(Message::new("connect-title"), form).await {
            self.last.set_value((route, settings));
            self.follow(route, settings).await;
        }
    }

    async fn follow(self, route: Route, settings: Settings) {
        self.end_watch().await;
        self.arrive(self.establish(route, settings).await).await;
    }

    /// Says what there is to say of a new connection, or of why there is none.
    pub(super) async fn arrive(self, begun: Result<(), Refusal>) -> bool {
        match &begun {
            Ok(()) => self.greet().await,
            Err(paragraphs) if paragraphs.is_empty() => {}
            Err(paragraphs) => {
                self.dialogs.tell(Message::new("not-connected-title"), paragraphs.clone()).await
            }
        }
        begun.is_ok()
    }

    pub(super) async fn adapter(self, settings: Settings, may_be_last: bool) -> Result<WebPort, Message> {
        WebPort::choose(settings, may_be_last, move || spawn_local(self.unplugged())).await
    }

    pub(super) fn real_master(self, adapter: Option<WebPort>, settings: Settings) -> Master<Line> {
        let network = Box::new(Remote::new(Tunnel::new(self.ticket), settings.via));
        self.master(Line::Real { adapter, network, is_remote: settings.via.is_some() }, settings)
    }

    async fn establish(self, route: Route, last: Settings) -> Result<(), Refusal> {
        if route == Route::Virtual {
            let module = self.virtual_module();
            let factory = Settings::of_factory(module.model()).unwrap_or_default();
            let settings = Settings { unit: module.unit(), ..factory };
            let master = self.master(Line::to_virtual(module.clone()), settings);
            return self.begin(master, Some(module.model()), module.store()).await;
        }
        let rescue_form = move |answer| view! { <RescueForm last answer /> };
        let (settings, search) = match route {
            Route::Scan => (last, Some(scan::choose_range(self.dialogs).await.ok_or(Refusal::new())?)),
            Route::Rescue => (
                self.dialogs.open(Message::new("rescue-title"), rescue_form).await.ok_or(Refusal::new())?,
                None,
            ),
            _ => (last, None),
        };
        let adapter = match route {
            Route::Network => None,
            _ => Some(self.adapter(settings, false).await.map_err(|why| vec![why])?),
        };
        let mut master = self.real_master(adapter, settings);
        let found = match search {
            Some(search) => match scan::pick(self.document, &mut master, &search).await {
                Some(picked) => master.switch_to(picked).await,
                None => Err(LinkError::Cancelled),
            },
            None if route == Route::Rescue => {
                self.dialogs
                    .working(fresh_cancel(&mut master), async |_| rescue_address(&mut master).await)
                    .await
            }
            None => Ok(()),
        };
        match found {
            Ok(()) => self.begin(master, None, Rc::new(BrowserStore)).await,
            Err(error) => Err(give_up(master, &error).await),
        }
    }

    fn master(self, line: Line, settings: Settings) -> Master<Line> {
        let mut master = Master::new(line, settings);
        master.console = self.console();
        master
    }

    pub(super) async fn begin(
        self,
        mut master: Master<Line>,
        known: Option<&'static Model>,
        store: Rc<dyn Store>,
    ) -> Result<(), Refusal> {
        let module = match self.settle(&mut master, known).await {
            Ok(module) => module,
            Err(error) => {
                self.forget_lost_bridge(&error);
                let is_plain = error.is_unanswered() && master.settings().format != Format::MARKED;
                let hint =
                    self.expected_at(master.settings()).and_then(Model::silence_hint).filter(|_| is_plain);
                return Err(give_up(master, &error).await.into_iter().chain(hint).collect());
            }
        };
        let link = match self
            .dialogs
            .working(fresh_cancel(&mut master), async |_| Session::open(master, module, store).await)
            .await
        {
            Ok(link) => link,
            Err((error, master)) => return Err(give_up(master, &error).await),
        };
        self.pauses_master.set_value(false);
        self.publish(&link);
        *self.shared().link.lock().await = Some(link);
        Ok(())
    }

    async fn settle(
        self,
        master: &mut Master<Line>,
        known: Option<&'static Model>,
    ) -> Result<Module, LinkError> {
        let (expected, cancel) = (known.or(self.expected_at(master.settings())), fresh_cancel(master));
        let identifying = async |_: &mut dyn FnMut(Progress)| identify_expecting(master, expected).await;
        let identity = self.dialogs.working(cancel, identifying).await?;
        let chosen = match known.or(identity.decided) {
            Some(model) => model,
            None => models::ask_which(self.dialogs, &identity).await.ok_or(LinkError::Cancelled)?,
        };
        identity.settle(Some(chosen))
    }

    /// Mends or reports what an earlier visit or a power cut left behind.
    async fn greet(self) {
        let arrival = self.quickly(async |link| {
            let was_paused = link.is_master_paused();
            link.resume_master().await?;
            let is_real = !link.master.port.is_virtual();
            let notices =
                link.module.notices().into_iter().filter(|_| is_real).map(|notice| notice.message());
            let news: Vec<_> = notices.chain(was_paused.then(|| Message::new("master-resumed"))).collect();
            let is_clock_wrong = is_real && link.is_clock_wrong(time::local()).await?;
            Ok((news, link.is_bus_master().await?, link.unfinished(), is_clock_wrong))
        });
        let Some((mut news, is_master, unfinished, is_clock_wrong)) = arrival.await else { return };
        if is_master {
            let choices = vec![Message::new("leave-master"), Message::new("pause-master")];
            let choice = self.dialogs.ask(
                Message::new("master-title"),
                vec![Message::new("pause-master-question")],
                choices,
            );
            self.pauses_master.set_value(choice.await == Some(1));
        }
        if let Some(target) = unfinished {
            self.dialogs.announce(Vec::new());
            self.resolve_unfinished(target).await;
            news.splice(..0, self.dialogs.announced());
        }
        news.extend(is_clock_wrong.then(|| Message::new("clock-is-wrong")));
        let set_clock = ("set-clock", Callback::new(move |()| spawn_local(self.set_clock())));
        self.dialogs.offer(news, is_clock_wrong.then_some(set_clock));
    }

    pub async fn set_clock(self) {
        if self.quickly(async |link| link.set_clock(time::local()).await).await.is_some() {
            self.dialogs.announce(vec![Message::new("clock-set")]);
        }
    }

    pub async fn change_port(self, mut new: Settings) {
        let Some(connected) = self.connected.get_untracked() else { return };
        let old = connected.settings;
        if let Some(warning) = parity_question(connected.module.model, old.format, new.format) {
            let Some(is_agreed) = self.agrees_to_parity(warning).await else { return };
            new.format = if is_agreed { new.format } else { old.format };
            if (new.unit, new.baud, new.format) == (old.unit, old.baud, old.format) {
                return self
                    .dialogs
                    .announce(vec![Message::new("format-kept").with("format", old.format.to_string())]);
            }
        }
        let owner = self.owner();
        let changed = self.transfer("not-done", async |link, report| {
            report(Stage::Readdressing.started());
            link.change_port(new).await?;
            Ok(link.master.settings())
        });
        if let Some(new) = changed.await {
            owner.into_iter().for_each(|id| self.bind(id));
            self.dialogs.announce(vec![Message::new("address-changed").with("settings", new.description())]);
        }
    }

    /// `None` if the whole change is given up.
    pub(super) async fn agrees_to_parity(self, warning: Message) -> Option<bool> {
        let choices = vec![Message::new("write-parity"), Message::new("keep-format")];
        Some(self.dialogs.ask(Message::new("parity-title"), vec![warning], choices).await? == 0)
    }

    /// The virtual module of the open program's model.
    fn virtual_module(self) -> VirtualModule {
        let (model, shared) = (self.document.compiled.read_untracked().model, self.shared());
        let mut modules = shared.virtual_modules.borrow_mut();
        modules.iter().find(|module| module.model() == model).cloned().unwrap_or_else(|| {
            modules.push(VirtualModule::new(model));
            modules[modules.len() - 1].clone()
        })
    }

    /// A transfer in progress reports it by itself; this waits for that to end.
    async fn unplugged(self) {
        let Some(settings) = self
            .connected
            .read_untracked()
            .as_ref()
            .map(|connected| connected.settings)
            .filter(|it| it.via.is_none())
        else {
            return;
        };
        self.disconnect().await;
        let reconnect = Callback::new(move |()| spawn_local(self.follow(Route::Adapter, settings)));
        self.dialogs.offer(vec![LinkError::Unplugged.message()], Some(("reconnect", reconnect)));
    }
}

pub(super) async fn give_up(master: Master<Line>, error: &LinkError) -> Refusal {
    let paragraphs = if *error == LinkError::Cancelled { Vec::new() } else { master.explanation(error) };
    master.port.close().await;
    paragraphs
}
