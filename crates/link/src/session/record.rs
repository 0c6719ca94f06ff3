//! Finding a module's own record, and what that says of the module.

use std::rc::Rc;

use scenarist_catalog::{Contents, Role, slot_address};

use super::{Session, address::answers_at};
use crate::{
    Backup, LinkError, Master, Module, Notice, Port, Settings, Snapshot, Store,
    download::download,
    identify::serial_number,
    journal::{
        Holding, Journal, Record,
        moves::{self, Move},
    },
};

impl<P: Port> Session<P> {
    /// What earlier uploads replaced, newest first.
    pub fn backups(&self) -> Vec<Backup> {
        let backups = self.journal.record.backups.iter().cloned();
        backups.map(|backup| Backup { contents: self.with_own_list(backup.contents), ..backup }).collect()
    }

    /// What an upload that was cut off set out to write.
    pub fn unfinished(&self) -> Option<Contents> {
        Some(self.with_own_list(self.journal.record.unfinished.as_ref()?.to_finish()?.clone()))
    }

    /// Someone else has since given the module a program that runs, so there is nothing left to finish.
    pub(super) async fn close_if_mended(&mut self, present: &Snapshot) {
        // With no serial number it could be another module.
        if self.serial.is_some()
            && present.is_running()
            && self.journal.record.holding(present) == Some(Holding::Other)
            && self.is_same_module().await == Ok(true)
        {
            // If this fails, the module is only taken for worse off than it is.
            let _ = self.note(|record| record.unfinished = None).await;
        }
    }

    /// Why there may be backups, or an unfinished upload, that this session does not know of.
    pub fn record_notice(&self) -> Option<Notice> {
        let cause = self.journal.failure.as_ref().map(scenarist_text::Explain::message);
        let of_twin = self.twin.map(|place| Notice::RecordIsOfTwin { place: place.description() });
        cause.map(|cause| Notice::RecordIsUnknown { cause }).or(of_twin.filter(|_| self.backups().is_empty()))
    }

    /// What to say of slots that have been read, if they may not be one whole program that will go on running.
    pub fn doubt(&self, present: &Snapshot) -> Option<Notice> {
        match self.journal.record.holding(present) {
            Some(Holding::Mixture | Holding::Probe) => Some(Notice::HoldsRemains),
            Some(Holding::Before | Holding::Target) => Some(Notice::HoldsWholeAfterCut),
            _ => present.may_be_mixture().then_some(Notice::MayBeMixture),
        }
    }

    /// To be said on connecting, with no record of a cut. It reads no slots.
    pub async fn stopped_notice(&mut self) -> Result<Option<Notice>, LinkError> {
        let model = self.module.model;
        let is_stopped = match (model.registers.first(Role::Mode), model.hold()) {
            _ if self.unfinished().is_some() => false,
            (Some(mode), _) => self.master.holds(mode, &[0]).await?,
            (None, Some(hold)) => self.master.holds(slot_address(0), &hold).await?,
            (None, None) => false,
        };
        Ok(is_stopped.then_some(Notice::IsStopped))
    }

    /// Ends once the change would survive a crash.
    pub(super) async fn note(&mut self, change: impl FnOnce(&mut Record)) -> Result<(), LinkError> {
        self.journal.update(self.master.settings(), change).await
    }

    /// The module answers at a new address.
    pub(super) async fn move_journal(&mut self) -> Result<(), LinkError> {
        let (keys, here) = (Keys::of(self.module, self.serial.as_deref()), self.master.settings());
        let old_key = self.journal.key.clone();
        if keys.by_serial().as_ref() == Some(&old_key) || keys.at(here) == old_key {
            self.note(|_| ()).await?;
        } else {
            self.journal.move_to(keys.at(here), here).await?;
        }
        let new_key = &self.journal.key;
        let follow = |moves: &mut Vec<Move>| {
            moves.iter_mut().filter(|it| it.journal == old_key).for_each(|it| it.journal.clone_from(new_key))
        };
        moves::update(&*self.journal.store, follow).await?;
        self.moving = Some([here, here]);
        Ok(())
    }

    /// Takes the record of a module that has arrived where a cut change of address sent it.
    pub(super) async fn finish_cut_move(&mut self) {
        let (store, here) = (self.journal.store.clone(), self.master.settings());
        let arrived = moves::all(&*store).await.into_iter().find(|it| {
            (&it.model, &it.serial) == (&self.module.model.id, &self.serial)
                && is_same_address(it.to.0, here)
                && !is_same_address(it.from.0, here)
        });
        if let Some(arrived) = arrived {
            (self.journal, self.twin) = (Journal::open(store, arrived.journal).await, None);
            // If this fails, the change stays on record and leads here again.
            let _ = self.move_journal().await;
            self.moving = None;
        }
    }
}

/// Gives the journal, and where another module with the same serial number seems to be.
pub(super) async fn find_journal(
    master: &mut Master<impl Port>,
    module: Module,
    serial: Option<&str>,
    store: Rc<dyn Store>,
) -> Result<(Journal, Option<Settings>), LinkError> {
    let (keys, here) = (Keys::of(module, serial), master.settings());
    let by_address = Journal::open(store.clone(), keys.at(here)).await;
    let Some(key) = keys.by_serial() else { return Ok((by_address, None)) };
    let mut by_serial = Journal::open(store, key).await;
    let Some(there) = by_serial.record.place.filter(|&place| !is_same_address(place, here)) else {
        return Ok((by_serial, None));
    };
    if by_address.record.place.is_some() || by_address.failure.is_some() {
        return Ok((by_address, None));
    }
    // It has moved, or it is a second module. The first may be switched off, so the slots have to fit the record too.
    let is_second = has_serial_at(master, there, serial).await?
        || by_serial.record.explains(&download(master, module, &mut |_| ()).await?) == Some(false);
    if is_second {
        return Ok((by_address, Some(there)));
    }
    // If this fails, the same is found out at the next connection.
    let _ = by_serial.update(here, |_| ()).await;
    Ok((by_serial, None))
}

/// It looks only on the master's own line, and comes back.
async fn has_serial_at(
    master: &mut Master<impl Port>,
    there: Settings,
    serial: Option<&str>,
) -> Result<bool, LinkError> {
    let here = master.settings();
    if there.via != here.via {
        return Ok(false);
    }
    let look = async {
        Ok(answers_at(master, there, 2).await? && serial_number(master).await?.as_deref() == serial)
    };
    let found: Result<bool, LinkError> = look.await;
    master.move_to(here).await?;
    // A gateway refuses on behalf of a unit that is absent.
    found.or_else(|error| if error.is_refusal() { Ok(false) } else { Err(error) })
}

/// One module may be reached at another speed, or both through the adapter and over the network.
fn is_same_address(one: Settings, other: Settings) -> bool {
    let hosts = one.via.zip(other.via);
    one.unit == other.unit && hosts.is_none_or(|(one, other)| one.host_name() == other.host_name())
}

struct Keys<'a> {
    product: String,
    serial: Option<&'a str>,
}

impl<'a> Keys<'a> {
    fn of(module: Module, serial: Option<&'a str>) -> Self {
        Self { product: module.model.name.to_lowercase(), serial }
    }

    fn by_serial(&self) -> Option<String> {
        Some(format!("{}-{}", self.product, self.serial?))
    }

    /// For a module that can be told only by its address.
    fn at(&self, place: Settings) -> String {
        let name = self.by_serial().unwrap_or_else(|| self.product.clone());
        let host = place.via.map(|via| format!("-at-{}", via.address()).replace([':', '[', ']'], "-"));
        format!("{name}-unit-{}{}", place.unit, host.unwrap_or_default())
    }
}
