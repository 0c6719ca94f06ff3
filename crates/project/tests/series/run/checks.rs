//! What must hold after each step.

use scenarist_catalog::{Contents, Program, Register, Space, stored::tag};
use scenarist_link::{LinkError, Session, StateAfterFailure};
use scenarist_project::{InstallError, Installed};

use super::{Checked, Series, ensure};
use crate::line::{Line, Module, without_values};

/// A setting that two of the programs have a line for.
const AVERAGING: Register = Space::Holding.at(75);

fn total(program: &Program) -> Option<i16> {
    program.stored_values().get(&tag("total")).copied()
}

impl<M: Module> Series<M> {
    /// Its slots, whether they run, and its writes so far.
    pub(super) fn state(&self, owner: usize) -> (Program, bool, usize) {
        let unit = &mut self.wires().units[owner];
        (unit.module.program(), unit.is_running(), unit.writes)
    }

    pub(super) fn judge(
        &mut self,
        outcome: &Result<Installed, InstallError>,
        target: Contents,
        owner: usize,
        (program_before, was_running, writes_before): (Program, bool, usize),
        session: &Session<Line<M>>,
    ) -> Checked<bool> {
        let ((program, is_running, writes), place) = (self.state(owner), self.wires().units[owner].place);
        let expected = &mut self.expected[owner];
        let has_lost_power = self.wires.borrow().has_lost_power;
        let restored = total(&target.program).filter(|_| target.is_whole_module());
        if let Ok(installed @ (Installed::Uploaded(_) | Installed::NotNeeded(_))) = outcome {
            ensure(place == session.master.settings(), "it is not where the user was told")?;
            let says_it_runs = !installed.message().id().ends_with("idle");
            ensure(!says_it_runs || !target.may_be_mixture(), "a doubtful backup was started")?;
            if target.is_whole_module() || total(&target.program).is_none() {
                expected.totals = restored.into_iter().collect();
            } else if expected.totals.is_empty() {
                expected.totals.extend(total(&program));
            }
            expected.settled = without_values(&target.program);
            expected.claim = Some((target, says_it_runs));
            return Ok(true);
        }
        if writes != writes_before {
            expected.claim = None;
        }
        let state = outcome.as_ref().map_or_else(|error| error.state, |_| Some(StateAfterFailure::Untouched));
        // A power cut that nobody can see may undo what was true until then.
        let is_whole_but_for_hold =
            |whole: &Program| without_values(&program).differences(whole).iter().all(|&slot| slot == 0);
        let is_true = match state.filter(|_| !has_lost_power) {
            Some(StateAfterFailure::LeftStopped) => !is_running,
            Some(StateAfterFailure::MaybeStopped) => {
                is_whole_but_for_hold(&without_values(&program_before))
                    && (was_running || program.used().next().is_none())
            }
            Some(StateAfterFailure::MaybeNotEnabled) => {
                is_whole_but_for_hold(&without_values(&target.program))
            }
            _ => true,
        };
        ensure(is_true, format!("it is not {state:?}"))?;
        match state {
            None | Some(StateAfterFailure::Untouched) => {
                ensure(writes == writes_before, "it was not untouched")?
            }
            Some(StateAfterFailure::AddressPending) => {
                (expected.settled, expected.totals) =
                    (without_values(&target.program), restored.into_iter().collect());
            }
            _ => {
                expected.totals.extend(restored.filter(|_| is_running && total(&program) == restored));
                if let Some(newest) = session.backups().first().map(|it| without_values(&it.contents.program))
                {
                    // A cut upload's program that has started is whole, and may be replaced like any other.
                    let has_arrived = was_running && newest == without_values(&program_before);
                    ensure(
                        has_arrived || newest == expected.settled,
                        "the previous program is not the newest backup",
                    )?;
                    expected.settled = newest;
                }
            }
        }
        let is_refused = matches!(outcome, Err(error) if error.cause == LinkError::WouldRunMixture);
        Ok(is_refused)
    }

    pub(super) fn check_backup(&self, contents: &Contents, owner: usize, is_marked: bool) -> Checked {
        let was_held = self.wires().units[owner].held.contains(&without_values(&contents.program));
        let is_empty = contents.program.used().next().is_none();
        ensure(
            was_held || is_empty || is_marked || contents.may_be_mixture(),
            "a backup was never held whole",
        )
    }

    pub(super) fn check(&mut self) -> Checked {
        self.wires().inspect();
        ensure(!self.wires().has_run_mixture, "a mixture has run")?;
        let present = self.wires().present;
        let ((program, is_running, ..), expected) = (self.state(present), &self.expected[present]);
        if let Some(total) = total(&program).filter(|_| is_running && !expected.totals.is_empty()) {
            ensure(
                expected.totals.contains(&total),
                format!("total is {total}, and not {:?}", expected.totals),
            )?;
        }
        let Some((claimed, is_said_to_run)) = &expected.claim else { return Ok(()) };
        ensure(without_values(&program) == without_values(&claimed.program), "it holds another program")?;
        ensure(is_running == *is_said_to_run, format!("running is {is_running}"))?;
        let averaging = claimed.settings.get(&AVERAGING).copied();
        ensure(
            averaging.is_none_or(|it| self.wires().unit().module.get(AVERAGING) == it),
            "a setting differs",
        )
    }
}
