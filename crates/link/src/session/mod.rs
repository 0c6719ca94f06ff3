//! One module, for as long as it is connected: everything that the page and the command line do to it.

mod address;
mod commission;
mod device;
mod master_mode;
mod network;
mod probe;
mod registers;

use std::{
    collections::{BTreeMap, BTreeSet},
    rc::Rc,
};

pub use address::{parity_question, rescue_address};
pub use master_mode::Resumed;
pub use network::{Lockout, NetworkSettings, check_login};
pub use registers::{Hazard, caution, hazard};
use scenarist_catalog::{Contents, Program, Register, Role, slot_address};

use crate::{
    Backup, Carrier, LinkError, Master, Module, Plan, Port, Progress, Settings, Snapshot, Stage,
    StateAfterFailure, Store, UploadError,
    download::download,
    identify::{identify_expecting, revision_and_type, serial_number},
    journal::Journal,
    poll::read_all,
    upload::{may_edit_itself, upload},
};

pub struct Session<P> {
    pub master: Master<P>,
    pub module: Module,
    pub serial: Option<String>,
    /// What a module with no serial number is known by.
    revision_and_type: Option<[i16; 3]>,
    journal: Journal,
    /// What the module was last seen to hold, while nothing is known to have changed it.
    known: Option<Snapshot>,
}

type Report<'a> = &'a mut dyn FnMut(Progress);

impl<P: Port> Session<P> {
    /// Gives the master back with the error, so that its port can be closed.
    pub async fn open(
        mut master: Master<P>,
        module: Module,
        store: Rc<dyn Store>,
    ) -> Result<Self, (LinkError, Master<P>)> {
        master.talk_to(module.model);
        let introduce = async |master: &mut Master<P>| {
            address::learn_port(master).await?;
            match serial_number(master).await? {
                None => Ok((None, revision_and_type(master).await?)),
                serial => Ok((serial, None)),
            }
        };
        match if module.model.is_device() { Ok((None, None)) } else { introduce(&mut master).await } {
            Ok((serial, revision_and_type)) => {
                let key = journal_key(module, serial.as_deref(), master.settings());
                Ok(Self {
                    master,
                    module,
                    serial,
                    revision_and_type,
                    journal: Journal { store, key },
                    known: None,
                })
            }
            Err(error) => Err((error, master)),
        }
    }

    /// What earlier uploads replaced, newest first.
    pub fn backups(&self) -> Vec<Backup> {
        let backups = self.journal.read().backups().into_iter();
        backups.map(|backup| Backup { contents: self.with_own_list(backup.contents), ..backup }).collect()
    }

    /// What an upload that was cut off set out to write.
    pub fn unfinished(&self) -> Option<Contents> {
        self.journal.read().unfinished().map(|contents| self.with_own_list(contents))
    }

    pub async fn read(&mut self, report: Report<'_>) -> Result<Snapshot, LinkError> {
        self.known = None;
        let snapshot = download(&mut self.master, self.module, report).await?;
        self.known = Some(snapshot.clone());
        Ok(snapshot)
    }

    /// The program and every setting but logins and passwords.
    pub async fn read_whole(&mut self, report: Report<'_>) -> Result<Contents, LinkError> {
        let program = self.read(report).await?.program;
        let settings =
            self.module.model.settings().filter(|&register| self.has(register)).collect::<Vec<_>>();
        let mut settings = self.read_settings(settings).await?;
        // A listed register that this firmware lacks reads -1, which must not be restored as a value.
        let registers = &self.module.model.registers;
        settings.retain(|&register, value| {
            let info = registers.info(register);
            let is_real = *value != -1 || info.is_some_and(|info| info.allows(register, -1));
            is_real && info.is_none_or(|info| info.available(*value).is_some())
        });
        Ok(Contents { program, settings })
    }

    /// Where the backup came from, for its reader.
    pub fn origin(&self) -> String {
        if self.module.model.is_device() {
            return format!("{}, unit {}", self.module.model.name, self.master.settings().unit);
        }
        let ([major, minor], serial) = (self.module.revision, self.serial.as_deref().unwrap_or("-"));
        format!("{}, firmware {major}.{minor}, serial number {serial}", self.module.model.name)
    }

    fn has(&self, register: Register) -> bool {
        self.module.model.may_have_mode != Some(register) || self.module.mode.is_some()
    }

    async fn read_settings(
        &mut self,
        registers: Vec<Register>,
    ) -> Result<BTreeMap<Register, i16>, LinkError> {
        let mut settings = read_all(&mut self.master, self.module.model, registers).await?;
        if let Some(switch) = self.master_switch().filter(|_| self.is_master_paused()) {
            settings.entry(switch).and_modify(|value| *value = 1);
        }
        Ok(settings)
    }

    /// Reads what an upload would change, and refuses contents that are not for this module.
    pub async fn plan(&mut self, target: Contents, report: Report<'_>) -> Result<Plan, LinkError> {
        self.plan_from(target, false, report).await
    }

    /// A module that `is_just_read` is not read again.
    pub async fn plan_from(
        &mut self,
        mut target: Contents,
        is_just_read: bool,
        report: Report<'_>,
    ) -> Result<Plan, LinkError> {
        let module = self.module;
        if target.program.model != module.model {
            return Err(LinkError::OtherModel {
                program: &target.program.model.id,
                module: &module.model.id,
            });
        }
        target.settings.retain(|&register, _| self.has(register));
        if module.model.is_device() {
            return self.plan_settings(target).await;
        }
        let kept = self.spare_connection(&mut target).await?;
        let is_word_by_word = self.master.settings().is_over(Carrier::Http);
        let port = self.master.settings();
        let new_port = self.port_in(&target.settings)?.filter(|&new| new != port);
        let settings_before = self.read_settings(target.settings.keys().copied().collect()).await?;
        let follows_unfinished = self.unfinished().is_some();
        let switched_off = self.switched_off(&target).await?;
        let plan = |before: Snapshot| Plan {
            module,
            target: target.clone().continuing(&before.program),
            before,
            settings_before: settings_before.clone(),
            switched_off: switched_off.clone(),
            port,
            new_port,
            follows_unfinished,
            is_word_by_word,
            kept: kept.clone(),
        };
        if let Some(quick) = self.known.clone().map(plan)
            && self.is_still_so(&quick).await?
        {
            return Ok(quick);
        }
        let before = match self.known.clone().filter(|_| is_just_read) {
            Some(before) => before,
            None => self.read(report).await?,
        };
        let slots = before.program.slots().len();
        match target.program.used().find(|(slot, _)| *slot >= slots) {
            Some((slot, _)) => Err(LinkError::DoesNotFit { slot, slots }),
            None => {
                Some(plan(before)).filter(|plan| !plan.lacks_parking()).ok_or(LinkError::HttpNeedsFreeSlot)
            }
        }
    }

    /// The inputs that a program would read in vain, with the settings that the module will have.
    async fn switched_off(&mut self, target: &Contents) -> Result<Vec<Register>, LinkError> {
        let model = self.module.model;
        let inputs = target.program.inputs().map(|(_, register)| register);
        let measured: BTreeSet<_> = inputs.filter(|&input| model.measurement(input).is_some()).collect();
        let Some(setting) = model.registers.first(Role::AdcOffMask).filter(|_| !measured.is_empty()) else {
            return Ok(Vec::new());
        };
        let mask = match target.settings.get(&setting) {
            Some(&mask) => Some(mask),
            None => self.read_settings(vec![setting]).await?.remove(&setting),
        };
        let is_off = |&input: &Register| mask.is_some_and(|mask| model.is_switched_off(input, mask));
        Ok(measured.into_iter().filter(is_off).collect())
    }

    /// A change in place touches one slot, so only that slot and the mode need reading again.
    async fn is_still_so(&mut self, plan: &Plan) -> Result<bool, LinkError> {
        let program: &Program = &plan.before.program;
        let fits = |&slot: &usize| slot < program.slots().len() && !may_edit_itself(program);
        let Some(slot) = plan.in_place().filter(fits) else { return Ok(false) };
        if let Some((register, mode)) = plan.before.mode
            && !self.master.holds(register, &[mode]).await?
        {
            return Ok(false);
        }
        self.master.holds(slot_address(slot), &program.slot(slot)[..program.model.slot_words]).await
    }

    /// Keeps a backup, notes the upload as unfinished, and carries it out.
    pub async fn upload(&mut self, plan: &Plan, report: Report<'_>) -> Result<(), UploadError> {
        self.upload_from(plan, false, report).await
    }

    /// A module that `is_just_read`, for this plan, is not read again before it is stopped.
    pub async fn upload_from(
        &mut self,
        plan: &Plan,
        is_just_read: bool,
        report: Report<'_>,
    ) -> Result<(), UploadError> {
        let leaving = |state| move |cause| UploadError { cause, aftermath: state };
        let mut uploaded = Ok(());
        if plan.rewrites() {
            let now = self.journal.store.now();
            let noted = self.journal.update(|record| record.begin(now, &plan.replaced(), &plan.target));
            noted.map_err(leaving(StateAfterFailure::Untouched))?;
            self.known = None;
            uploaded = upload(&mut self.master, plan, is_just_read, report).await;
            let state = uploaded.as_ref().err().map(|error| error.aftermath);
            let is_done = matches!(state, None | Some(StateAfterFailure::NotAsFound));
            if is_done || (state == Some(StateAfterFailure::Untouched) && !plan.follows_unfinished) {
                // At worst the next upload does more than it needs to.
                let _ = self.journal.update(|record| record.finish());
            }
            if !is_done {
                return uploaded;
            }
            self.known = Some(plan.outcome());
        }
        self.finish_restoring(plan, report).await.map_err(leaving(StateAfterFailure::AddressPending))?;
        uploaded
    }

    /// Master mode and the address come last, because each makes the module harder to talk to.
    async fn finish_restoring(&mut self, plan: &Plan, report: Report<'_>) -> Result<(), LinkError> {
        let wanted = self.master_switch().and_then(|switch| plan.target.settings.get(&switch));
        if let Some((switch, &mode)) = self.master_switch().zip(wanted) {
            self.journal.update(|record| record.master_paused = mode != 0)?;
            if mode == 0 {
                self.master.set(switch, &[0]).await?;
            }
        }
        if let Some(port) = plan.new_port {
            report(Stage::Readdressing.started());
            self.change_port(port).await?;
        }
        if wanted.is_some() { self.resume_master().await } else { Ok(()) }
    }

    /// False if another one has taken this one's place on the bus. With no serial number, only another kind is noticed.
    pub async fn is_same_module(&mut self) -> Result<bool, LinkError> {
        let (master, model) = (&mut self.master, self.module.model);
        if model.is_device() {
            Ok(identify_expecting(master, Some(model)).await?.decided == Some(model))
        } else if self.serial.is_some() {
            Ok(serial_number(master).await? == self.serial)
        } else {
            Ok(revision_and_type(master).await? == self.revision_and_type)
        }
    }
}

/// A module with no serial number can be told only by its address.
fn journal_key(module: Module, serial: Option<&str>, settings: Settings) -> String {
    let name = module.model.name.to_lowercase();
    let host = settings.via.map(|via| format!("-at-{}", via.address()).replace([':', '[', ']'], "-"));
    serial.map_or_else(
        || format!("{name}-unit-{}{}", settings.unit, host.unwrap_or_default()),
        |serial| format!("{name}-{serial}"),
    )
}
