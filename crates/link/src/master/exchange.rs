//! One request and its reply, kept apart from the late replies to earlier ones.

use std::time::Duration;

use super::{BUSY_PAUSES, MAX_RECEIVED, Master, Overdue, TRIES, TURNAROUND};
use crate::{
    LinkError, Port,
    frame::{ACKNOWLEDGE, Answer, BUSY, DEVICE_FAILURE, Findings, Request},
};

/// For a VPN, or a small web server.
const NETWORK_DELAY: Duration = Duration::from_millis(500);
/// A reply that is still trickling in gets this much longer after each piece.
const FRAGMENT_GAP: Duration = Duration::from_millis(100);
/// How long after its time-out a reply may still turn up.
const LATEST_REPLY: Duration = Duration::from_millis(1600);
/// How long to keep trying a module that has answered before.
const PATIENCE: Duration = Duration::from_secs(5);
/// For how long a device may say that it is busy.
const LONGEST_BUSY: Duration = Duration::from_secs(30);

impl<P: Port> Master<P> {
    pub(super) fn is_out_of_patience(&self, start: Duration, tries: usize) -> bool {
        tries >= TRIES && (self.echoes.is_none() || self.port.now() - start > PATIENCE)
    }

    /// Makes sure that no overdue reply can be taken for the answer to `next`.
    ///
    /// A module answers in order, so the answer to a read of a new length comes after all of them.
    /// In case a gateway does not, a reply shaped like the next one is also waited out.
    pub(super) async fn get_in_step(&mut self, next: &Request) -> Result<(), LinkError> {
        let start = self.port.now();
        let mut tries = 0;
        while !self.in_step {
            tries += 1;
            let (first, longest) = self.limits.probe;
            let mut probes = (1..=longest).map(|count| self.reading(first, count));
            let Some(probe) = probes.find(|probe| self.overdue_until(probe).is_none()) else {
                let oldest = self.overdue.remove(0);
                self.pause(oldest.until.saturating_sub(self.port.now())).await?;
                continue;
            };
            match self.exchange(&probe).await {
                Ok(_) => self.in_step = true,
                // An exception has no length to tell it by.
                Err(LinkError::Refused { .. }) => {
                    self.in_step = self.pause(LATEST_REPLY).await.map(|()| true)?
                }
                Err(error) if !error.is_unanswered() || self.is_out_of_patience(start, tries) => {
                    return Err(error);
                }
                Err(_) => {}
            }
        }
        if let Some(until) = self.overdue_until(next) {
            self.pause(until.saturating_sub(self.port.now())).await?;
        }
        let now = self.port.now();
        self.overdue.retain(|overdue| overdue.until > now);
        Ok(())
    }

    pub(super) fn overdue_until(&self, request: &Request) -> Option<Duration> {
        let alike = self.overdue.iter().filter(|overdue| overdue.reply_start == request.reply_start);
        alike.map(|overdue| overdue.until).max()
    }

    pub(super) async fn send(&mut self, request: &Request) -> Result<(), LinkError> {
        if self.cancel.is_requested() {
            return Err(LinkError::Cancelled);
        }
        // Modbus wants three and a half characters of silence between frames.
        let gap = self.settings.wire_time(4).max(Duration::from_micros(1750));
        self.pause(if self.settings.is_rtu() { gap } else { Duration::ZERO }).await?;
        self.console.borrow_mut().sent(self.port.now(), request, self.settings);
        self.port.send(&request.bytes).await
    }

    /// A busy device is asked again. So is one that has taken a read, but not one that has taken a write.
    pub(super) async fn exchange(&mut self, request: &Request) -> Result<Vec<i16>, LinkError> {
        let delay = if self.settings.via.is_some() { NETWORK_DELAY } else { Duration::ZERO };
        let (deadline, mut pause) = (self.port.now() + LONGEST_BUSY, BUSY_PAUSES[0]);
        loop {
            match self.exchange_within(request, TURNAROUND + delay).await {
                Err(LinkError::Refused { code, .. })
                    if (code == BUSY || code == ACKNOWLEDGE && request.is_read())
                        && self.port.now() < deadline => {}
                result => return result,
            }
            self.pause(pause).await?;
            pause = (pause * 2).min(BUSY_PAUSES[1]);
        }
    }

    /// One request, and its reply or a time-out.
    pub(super) async fn exchange_within(
        &mut self,
        request: &Request,
        turnaround: Duration,
    ) -> Result<Vec<i16>, LinkError> {
        self.send(request).await?;
        let allowed = self.settings.wire_time(request.bytes.len() + request.reply_length) + turnaround;
        let deadline = self.port.now() + allowed;
        let heard = self.listen(request, allowed).await;
        // What answered a second try may be the late reply to the first, and then its own is still to come.
        if !heard.as_ref().is_ok_and(|findings| findings.answer.is_some())
            || self.overdue_until(request).is_some()
        {
            (self.in_step, self.silences) = (false, self.silences + 1);
            let until = deadline.max(self.port.now()) + LATEST_REPLY;
            self.overdue.push(Overdue { reply_start: request.reply_start.clone(), until });
        }
        let findings = heard?;
        if request.is_read() && findings.answer.is_some() {
            self.echoes = Some(findings.echo || self.echoes == Some(true));
        }
        match findings.answer {
            Some(Answer::Values(values)) => Ok(values),
            Some(Answer::Exception(DEVICE_FAILURE)) if self.limits.reports_bad_crc => {
                Err(LinkError::RequestGarbled)
            }
            Some(Answer::Exception(code)) => Err(LinkError::Refused { register: request.first, code }),
            None => Err(self.unanswered(&findings)),
        }
    }

    async fn listen(&mut self, request: &Request, allowed: Duration) -> Result<Findings, LinkError> {
        let may_echo = request.is_read() || self.echoes == Some(true);
        let mut deadline = self.port.now() + allowed;
        let last_deadline = deadline + allowed;
        let mut received = Vec::new();
        let findings = loop {
            let more_may_come = self.port.now() < deadline && received.len() < MAX_RECEIVED;
            let findings = request.find_answer(&received, may_echo, more_may_come);
            if findings.answer.is_some() || !more_may_come {
                break findings;
            }
            let piece = self.port.receive(deadline.saturating_sub(self.port.now())).await?;
            if !piece.is_empty() {
                received.extend(piece.into_iter().take(MAX_RECEIVED));
                deadline = deadline.max(self.port.now() + FRAGMENT_GAP).min(last_deadline);
            }
        };
        self.console.borrow_mut().heard(
            self.port.now(),
            request,
            &received,
            &findings,
            self.echoes.is_some(),
        );
        Ok(findings)
    }

    fn unanswered(&self, findings: &Findings) -> LinkError {
        let unit = self.settings.unit;
        match findings.other_unit {
            _ if findings.other_dialect => LinkError::OtherDialect,
            _ if findings.wrong_shape => LinkError::WrongShape,
            Some(other) => LinkError::OtherUnit { unit, other },
            None if findings.noise => LinkError::Garbled,
            None => LinkError::NoReply { unit },
        }
    }
}
