//! Brings the clock, the relays and the lamps through a restart.
//!
//! A restart takes them from the battery, whose copy the stock firmware lets go stale. So the copy is
//! refreshed first, which holds even if the connection is then lost. Afterwards all is compared, and
//! whatever differs is written again.

use std::{collections::BTreeMap, time::Duration};

use scenarist_catalog::{Model, Register, Role, Storage, behaviour::ClockMemory};

use crate::{LinkError, Master, Port, clock::Clock, poll::read_all};

/// A clock stands still during a save and a restart, and shows whole seconds.
const CLOCK_TOLERANCE: Duration = Duration::from_secs(5);
/// The hour is not written when it may change before the write arrives.
const LAST_SAFE_SECOND_OF_HOUR: i32 = 3590;
const FULL_LEVEL: i16 = 1023;

/// How things stood before a restart.
pub(crate) struct Building {
    model: &'static Model,
    /// With the port's time at which it was read.
    clock: Option<(Clock, Duration)>,
    outputs: BTreeMap<Register, i16>,
}

impl Building {
    /// Under a running program the outputs move on, so it changes none of them.
    pub async fn secure(
        master: &mut Master<impl Port>,
        model: &'static Model,
        is_stopped: bool,
    ) -> Result<Self, LinkError> {
        let clock = read_clock(master, model).await?.map(|clock| (clock, master.port.now()));
        // Reading the relay mask is what gives it to the battery.
        let outputs = read_all(master, model, outputs(model)).await?;
        let mut building = Self { model, clock, outputs };
        // What the module refuses here is put right afterwards.
        unless_refused(building.refresh_clock(master).await)?;
        unless_refused(building.refresh_levels(master, is_stopped).await)?;
        if !is_stopped {
            building.outputs.clear();
        }
        Ok(building)
    }

    pub async fn put_right(&self, master: &mut Master<impl Port>) -> Result<(), LinkError> {
        let outputs = self.put_outputs_right(master).await;
        unless_refused(outputs.clone())?;
        self.put_clock_right(master).await.and(outputs)
    }

    /// The battery misses midnight for an hour, and a new week or month for a day.
    async fn refresh_clock(&self, master: &mut Master<impl Port>) -> Result<(), LinkError> {
        let Some((clock, _)) = self.clock else { return Ok(()) };
        let moment = clock.moment;
        let may_be_stale = self.model.behaviour.clock_memory == ClockMemory::CopiedInParts
            && (moment.hour() == 0 || moment.day() == 1 || clock.weekday == 1);
        let second_of_hour = i32::from(moment.minute()) * 60 + i32::from(moment.second());
        if may_be_stale && second_of_hour <= LAST_SAFE_SECOND_OF_HOUR {
            master.write_date_and_hour(self.model, clock).await?;
        }
        Ok(())
    }

    /// The battery has a level only once it has been written. A master level of 0 comes back as 100, so
    /// lamps that it keeps dark go through the restart at level 0.
    async fn refresh_levels(
        &self,
        master: &mut Master<impl Port>,
        is_stopped: bool,
    ) -> Result<(), LinkError> {
        let master_level = self.kept(Role::MasterLevel);
        if is_stopped {
            let is_dark = master_level.first().is_some_and(|&(_, percent)| percent == 0);
            let mut levels = self.kept(Role::Level);
            levels.iter_mut().filter(|_| is_dark).for_each(|(_, level)| *level = 0);
            master.write_all(&levels).await?;
        }
        master.write_all(&master_level).await
    }

    /// The values of a role that the battery keeps. A register that this firmware lacks reads -1.
    fn kept(&self, role: Role) -> Vec<(Register, i16)> {
        let kept = self.model.registers.with_role(role).iter().filter(|(_, at)| at.storage == Storage::Kept);
        let values = kept.filter_map(|&(register, _)| Some((register, *self.outputs.get(&register)?)));
        values.filter(|&(_, value)| value >= 0).collect()
    }

    async fn put_outputs_right(&self, master: &mut Master<impl Port>) -> Result<(), LinkError> {
        let now = read_all(master, self.model, self.outputs.keys().copied()).await?;
        for register in outputs(self.model) {
            let Some(&value) = self.outputs.get(&register) else { continue };
            if now.get(&register) != Some(&value) && !self.would_move_level(register, value) {
                master.set(register, &[value]).await?;
            }
        }
        Ok(())
    }

    /// A channel's coil gives no light or full light, so that of a dimmed lamp is left alone.
    fn would_move_level(&self, register: Register, value: i16) -> bool {
        let registers = &self.model.registers;
        let Some(coil) = registers.locate(register).filter(|at| at.role == Role::Channel) else {
            return false;
        };
        let level = registers.nth(Role::Level, coil.index.into()).and_then(|level| self.outputs.get(&level));
        level.is_some_and(|&level| if value == 0 { level != 0 } else { level < FULL_LEVEL })
    }

    async fn put_clock_right(&self, master: &mut Master<impl Port>) -> Result<(), LinkError> {
        let Some((before, read_at)) = self.clock else { return Ok(()) };
        let Some(register) = self.model.registers.first(Role::SetClock) else { return Ok(()) };
        for has_written in [false, true] {
            let clock = read_clock(master, self.model).await?;
            let due = before.after(master.port.now().saturating_sub(read_at));
            if clock.is_some_and(|clock| clock.is_near(due, CLOCK_TOLERANCE)) {
                return Ok(());
            } else if !has_written {
                master.write_clock(self.model, due).await?;
            }
        }
        Err(LinkError::NotStored { register })
    }
}

/// In the order in which to write them. The master level comes first, so that no lamp flashes.
fn outputs(model: &Model) -> Vec<Register> {
    let has_mask = model.registers.first(Role::RelayMask).is_some();
    let switches = if has_mask { Role::RelayMask } else { Role::Relay };
    let mut roles = vec![Role::MasterLevel, Role::Level, switches];
    if model.behaviour.dimming.is_some_and(|dimming| !dimming.coil_follows_level) {
        roles.push(Role::Channel);
    }
    roles
        .into_iter()
        .flat_map(|role| model.registers.with_role(role))
        .map(|&(register, _)| register)
        .collect()
}

async fn read_clock(master: &mut Master<impl Port>, model: &Model) -> Result<Option<Clock>, LinkError> {
    Ok(master.read_clock_parts(model).await?.and_then(|parts| Clock::from_parts(&parts)))
}

fn unless_refused(written: Result<(), LinkError>) -> Result<(), LinkError> {
    written.or_else(|error| if error.is_refusal() { Ok(()) } else { Err(error) })
}
