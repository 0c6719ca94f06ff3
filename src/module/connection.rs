//! Opening, holding and closing the link to one module.

use leptos::{prelude::*, task::spawn_local};
use scenarist_catalog::Model;
use scenarist_link::{BAUD_RATES, Cancel, LinkError, Master, Module, Settings, identify};
use scenarist_text::{Explain, Message};

use super::{
    connect_form::{Choice, ConnectForm},
    line::{Line, VirtualModule},
};
use crate::{browser::serial::WebPort, dialog::Dialogs, document::Document, models};

pub(super) struct Link {
    pub master: Master<Line>,
    pub module: Module,
}

#[derive(Clone, Copy)]
pub struct Connection {
    /// What is connected, in words.
    pub status: RwSignal<Option<Message>>,
    /// Empty while a transfer has borrowed it, so that two can never overlap.
    link: StoredValue<Option<Link>, LocalStorage>,
    /// The adapter went away while the link was borrowed.
    lost: StoredValue<bool>,
    last_choice: StoredValue<Choice>,
    virtual_modules: StoredValue<Vec<VirtualModule>, LocalStorage>,
    pub(super) document: Document,
    pub(super) dialogs: Dialogs,
}

impl Connection {
    pub fn new(document: Document, dialogs: Dialogs) -> Self {
        Self {
            status: RwSignal::new(None),
            link: StoredValue::new_local(None),
            lost: StoredValue::new(false),
            last_choice: StoredValue::default(),
            virtual_modules: StoredValue::new_local(Vec::new()),
            document,
            dialogs,
        }
    }

    pub async fn connect(self) {
        let last = self.last_choice.get_value();
        let form = move |answer| view! { <ConnectForm last answer /> };
        let Some(choice) = self.dialogs.open(Message::new("connect-title"), form).await else { return };
        self.last_choice.set_value(choice);
        self.lost.set_value(false);
        if let Err(Some(why)) = self.establish(choice).await {
            self.dialogs.tell(Message::new("not-connected-title"), vec![why]).await;
        }
    }

    pub async fn disconnect(self) {
        let link = self.link.write_value().take();
        if let Some(link) = link {
            link.master.port.close().await;
            self.status.set(None);
        }
    }

    /// Lends the link to a transfer, and closes it afterwards if the adapter has gone.
    pub(super) async fn with_link<T>(self, transfer: impl AsyncFnOnce(&mut Link) -> T) -> Option<T> {
        let mut link = self.link.write_value().take()?;
        let result = transfer(&mut link).await;
        self.link.set_value(Some(link));
        if self.lost.get_value() {
            self.disconnect().await;
        }
        Some(result)
    }

    /// An error of `None` means that the user gave up.
    async fn establish(self, choice: Choice) -> Result<(), Option<Message>> {
        let (mut master, known) = if choice.is_virtual {
            let module = self.virtual_module();
            let settings = Settings {
                unit: module.unit(),
                baud: BAUD_RATES[BAUD_RATES.len() - 1],
                ..Settings::default()
            };
            (Master::new(Line::to_virtual(module.clone()), settings), Some(module.model()))
        } else {
            let port = WebPort::choose(choice.settings, move || spawn_local(self.unplugged())).await?;
            (Master::new(Line::Adapter(port), choice.settings), None)
        };
        match self.settle(&mut master, known).await {
            Ok(module) => {
                self.status.set(Some(status(module, choice)));
                if !choice.is_virtual {
                    self.dialogs.announce(module.notices().iter().map(Explain::message).collect());
                }
                self.link.set_value(Some(Link { master, module }));
                Ok(())
            }
            Err(error) => {
                master.port.close().await;
                Err((error != LinkError::Cancelled).then(|| error.message()))
            }
        }
    }

    async fn settle(
        self,
        master: &mut Master<Line>,
        known: Option<&'static Model>,
    ) -> Result<Module, LinkError> {
        let identity = self.dialogs.working(fresh_cancel(master), async |_| identify(master).await).await?;
        let chosen = match known.or(identity.decided) {
            Some(model) => model,
            None => models::ask_which(self.dialogs, &identity).await.ok_or(LinkError::Cancelled)?,
        };
        identity.settle(Some(chosen))
    }

    /// The virtual module of the open program's model.
    fn virtual_module(self) -> VirtualModule {
        let model = self.document.compiled.read_untracked().model;
        let mut modules = self.virtual_modules.write_value();
        modules.iter().find(|module| module.model() == model).cloned().unwrap_or_else(|| {
            modules.push(VirtualModule::new(model));
            modules[modules.len() - 1].clone()
        })
    }

    async fn unplugged(self) {
        self.lost.set_value(true);
        // A transfer in progress reports it by itself.
        if self.link.read_value().is_some() {
            self.disconnect().await;
            self.dialogs.announce(vec![LinkError::Unplugged.message()]);
        }
    }
}

pub(super) fn fresh_cancel(master: &mut Master<Line>) -> Cancel {
    master.cancel = Cancel::default();
    master.cancel.clone()
}

fn status(module: Module, choice: Choice) -> Message {
    let Settings { unit, baud, format } = choice.settings;
    let message =
        if choice.is_virtual { Message::new("connected-virtual") } else { Message::new("connected-serial") };
    message
        .with("model", module.model.title())
        .with("unit", unit)
        .with("baud", baud)
        .with("format", format.to_string())
}
