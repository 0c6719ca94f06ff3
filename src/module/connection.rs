//! Holding the session with one module, and lending it to whoever has work for it.

use std::{cell::RefCell, rc::Rc};

use futures::lock::Mutex;
use leptos::{prelude::*, task::spawn_local};
use scenarist_link::{
    Backup, Cancel, Console, LinkError, Master, Module, Progress, Session, Settings, Stage, Ticket,
    remember_settings,
};
use scenarist_text::{Explain, Message};

use super::{
    connect_form::Route,
    line::{Line, VirtualModule},
};
use crate::{browser::storage::BrowserStore, dialog::Dialogs, document::Document, lasting::Lasting};

pub type Link = Session<Line>;

/// What the panes need to know of the connected module.
#[derive(Clone, PartialEq)]
pub struct Connected {
    pub module: Module,
    pub settings: Settings,
    pub serial: Option<String>,
    pub baud_rates: &'static [u32],
    pub is_virtual: bool,
}

/// Why a piece of work failed, and anything more that there is to say.
pub struct Failure(pub LinkError, pub Option<Message>);

impl From<LinkError> for Failure {
    fn from(error: LinkError) -> Self {
        Self(error, None)
    }
}

#[derive(Default)]
pub(super) struct Shared {
    /// Whoever holds the lock has the bus.
    pub link: Mutex<Option<Link>>,
    pub console: Rc<RefCell<Console>>,
    /// Ends the poll in progress, so that the user's work comes first.
    pub poll: RefCell<Cancel>,
    /// Held for the length of a round.
    pub round: Mutex<()>,
    /// Ends a round that would otherwise go on for ever.
    pub watch: RefCell<Cancel>,
    pub virtual_modules: RefCell<Vec<VirtualModule>>,
}

pub type Connection = Lasting<ConnectionState>;

pub struct ConnectionState {
    pub connected: RwSignal<Option<Connected>>,
    pub backups: RwSignal<Vec<Backup>>,
    /// Whether the last single upload succeeded. It is set at each try.
    pub has_uploaded: RwSignal<bool>,
    /// What the bridge printed. It is never stored.
    pub ticket: RwSignal<Option<Ticket>>,
    pub document: Document,
    pub dialogs: Dialogs,
    shared: StoredValue<Rc<Shared>, LocalStorage>,
    pub(super) last: StoredValue<(Route, Settings)>,
    /// The user has agreed to pause the module's master mode during transfers.
    pub(super) pauses_master: StoredValue<bool>,
}

impl Connection {
    pub fn new(document: Document, dialogs: Dialogs) -> Self {
        Lasting::of(ConnectionState {
            connected: RwSignal::new(None),
            backups: RwSignal::default(),
            has_uploaded: RwSignal::default(),
            ticket: RwSignal::default(),
            document,
            dialogs,
            shared: StoredValue::new_local(Rc::default()),
            last: StoredValue::new((Route::Adapter, Settings::default())),
            pauses_master: StoredValue::new(false),
        })
    }

    pub(super) fn shared(self) -> Rc<Shared> {
        self.shared.get_value()
    }

    pub fn console(self) -> Rc<RefCell<Console>> {
        self.shared().console.clone()
    }

    pub fn module(self) -> Memo<Option<Module>> {
        Memo::new(move |_| self.connected.read().as_ref().map(|connected| connected.module))
    }

    /// What the connected module is called beside the simulator.
    pub fn title(self) -> &'static str {
        if self.connected.read().as_ref().is_some_and(|it| it.is_virtual) {
            "via-virtual"
        } else {
            "real-module"
        }
    }

    pub async fn disconnect(self) {
        let shared = self.shared();
        shared.poll.borrow().request();
        if let Some(link) = shared.link.lock().await.take() {
            link.master.port.close().await;
        }
        self.connected.set(None);
    }

    /// At the user's wish. The news goes too, as it speaks of this module and may offer to set its clock.
    pub async fn leave(self) {
        self.dialogs.announce(Vec::new());
        self.disconnect().await;
    }

    /// A session does not outlast its bridge. True if that is what the error says.
    pub(super) fn notice_loss(self, error: &LinkError) -> bool {
        self.forget_lost_bridge(error).then(|| spawn_local(self.disconnect())).is_some()
    }

    pub(super) fn publish(self, link: &Link) {
        let (module, settings, is_virtual) =
            (link.module, link.master.settings(), link.master.port.is_virtual());
        let connected = Some(Connected {
            module,
            settings,
            serial: link.serial.clone(),
            baud_rates: link.baud_rates(),
            is_virtual,
        });
        if connected != self.connected.get_untracked() {
            self.connected.set(connected);
        }
        if !is_virtual {
            remember_settings(&BrowserStore, settings);
            self.last.set_value((Route::to(settings), settings));
        }
        self.backups.set(link.backups());
    }

    /// Work that is over in a frame or two, with no dialog unless it fails.
    pub async fn quickly<T>(self, work: impl AsyncFnOnce(&mut Link) -> Result<T, LinkError>) -> Option<T> {
        let outcome = self.lend(Cancel::default(), async |link| Ok(work(link).await?)).await;
        self.conclude("not-done", outcome).await
    }

    /// Work with progress and a Cancel button. A failure is told under `title`.
    pub async fn transfer<T>(
        self,
        title: &'static str,
        work: impl AsyncFnOnce(&mut Link, &mut dyn FnMut(Progress)) -> Result<T, Failure>,
    ) -> Option<T> {
        let cancel = Cancel::default();
        let transfer = async |report: &mut dyn FnMut(Progress)| {
            let paused = async |link: &mut Link| {
                if self.pauses_master.get_value() {
                    link.pause_master().await?;
                }
                work(link, report).await
            };
            let mut resumed = Ok(());
            let whole = async |link: &mut Link| {
                let outcome = paused(link).await;
                resumed = link.resume_master().await;
                outcome
            };
            match (self.lend(cancel.clone(), whole).await, resumed) {
                (outcome, Ok(())) => outcome,
                (outcome, Err(_)) => {
                    Err([outcome.err().unwrap_or_default(), vec![Message::new("master-left-paused")]]
                        .concat())
                }
            }
        };
        let outcome = self.dialogs.working(cancel.clone(), transfer).await;
        self.conclude(title, outcome).await
    }

    /// A transfer that has no result but the news that it is `done`.
    pub async fn carry_out(
        self,
        done: &'static str,
        work: impl AsyncFnOnce(&mut Link) -> Result<(), LinkError>,
    ) -> bool {
        let saving = async |link: &mut Link, report: &mut dyn FnMut(Progress)| {
            report(Stage::Saving.started());
            Ok(work(link).await?)
        };
        let outcome = self.transfer("not-done", saving).await;
        outcome.inspect(|()| self.dialogs.announce(vec![Message::new(done)])).is_some()
    }

    /// An error is the paragraphs to show; none for a cancel that left nothing to tell.
    async fn lend<T>(
        self,
        cancel: Cancel,
        work: impl AsyncFnOnce(&mut Link) -> Result<T, Failure>,
    ) -> Result<T, Vec<Message>> {
        let shared = self.shared();
        shared.poll.borrow().request();
        let mut held = shared.link.lock().await;
        let link = held.as_mut().ok_or_else(|| vec![LinkError::Unplugged.message()])?;
        link.master.cancel = cancel;
        let outcome = work(link).await;
        self.publish(link);
        if let Err(Failure(error, _)) = &outcome {
            self.notice_loss(error);
        }
        outcome.map_err(|failure| match failure {
            Failure(LinkError::Cancelled, None) => Vec::new(),
            Failure(error, more) => link.master.explanation(&error).into_iter().chain(more).collect(),
        })
    }

    async fn conclude<T>(self, title: &'static str, outcome: Result<T, Vec<Message>>) -> Option<T> {
        match outcome {
            Ok(value) => return Some(value),
            Err(paragraphs) if paragraphs.is_empty() => {}
            Err(paragraphs) => self.dialogs.tell(Message::new(title), paragraphs).await,
        }
        None
    }
}

pub(super) fn fresh_cancel(master: &mut Master<Line>) -> Cancel {
    master.cancel = Cancel::default();
    master.cancel.clone()
}
