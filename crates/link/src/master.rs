//! Requests and replies on a bus that loses, delays and garbles them.

use std::{cell::RefCell, rc::Rc, time::Duration};

use scenarist_catalog::{Dialect, Model, Register, Space, devices};
use scenarist_text::{Explain, Message, ids};

use crate::{
    Cancel, Carrier, Console, Format, LinkError, Port, Settings,
    device_limits::DeviceLimits,
    fingerprint::Fingerprint,
    frame::{ACKNOWLEDGE, Answer, BUSY, DEVICE_FAILURE, Findings, ILLEGAL_VALUE, Request},
};

/// A module may take 550 ms over a flash save, and USB adapters hold bytes back.
pub(crate) const TURNAROUND: Duration = Duration::from_millis(650);
/// For a module that has nothing else to do.
const QUICK_TURNAROUND: Duration = Duration::from_millis(80);
/// Probes for a restarting module are at least this long. Later reads are shorter, and so need not wait for
/// the probes that went unanswered.
const SHORTEST_QUICK_PROBE: u16 = 8;
/// For a VPN, or a small web server.
const NETWORK_DELAY: Duration = Duration::from_millis(500);
/// A reply that is still trickling in gets this much longer after each piece.
const FRAGMENT_GAP: Duration = Duration::from_millis(100);
/// How long after its time-out a reply may still turn up.
const LATEST_REPLY: Duration = Duration::from_millis(1600);
/// How long to keep trying a module that has answered before.
const PATIENCE: Duration = Duration::from_secs(5);
/// For how long a device may say that it is busy, and the first and the longest pause between tries.
const LONGEST_BUSY: Duration = Duration::from_secs(30);
const BUSY_PAUSES: [Duration; 2] = [Duration::from_millis(100), Duration::from_secs(1)];
const TRIES: usize = 3;
/// No reply lies further in than this, even behind an echo and late replies.
const MAX_RECEIVED: usize = 2048;
/// A read this short that goes unanswered is not blamed on its length.
const SHORT_READ: u16 = 16;

/// Modules and devices alike have this register.
const KNOCKED_AT: Register = Space::Holding.at(0);

pub struct Master<P> {
    pub port: P,
    pub cancel: Cancel,
    /// Shared, so that it can be shown while a transfer holds the master.
    pub console: Rc<RefCell<Console>>,
    settings: Settings,
    /// Whether the adapter returns what it sends. Known from the first answered read on.
    echoes: Option<bool>,
    limits: DeviceLimits,
    /// Requests that timed out, and whose replies may still come.
    overdue: Vec<Overdue>,
    in_step: bool,
    silences: usize,
    /// The one module that may be written to, and the count of silences when it was last seen to be there.
    bound: Option<(Fingerprint, usize)>,
}

struct Overdue {
    reply_start: Vec<u8>,
    until: Duration,
}

impl<P: Port> Master<P> {
    pub fn new(port: P, settings: Settings) -> Self {
        let cancel = Cancel::default();
        Self {
            port,
            cancel,
            console: Rc::default(),
            settings,
            echoes: None,
            limits: DeviceLimits::OF_MODULES,
            overdue: Vec::new(),
            in_step: true,
            silences: 0,
            bound: None,
        }
    }

    pub fn settings(&self) -> Settings {
        self.settings
    }

    /// How many requests have gone unanswered.
    pub(crate) fn silences(&self) -> usize {
        self.silences
    }

    /// An error in words, followed by its likely cause where the bus suggests one.
    pub fn explanation(&self, error: &LinkError) -> Vec<Message> {
        if self.settings.via.is_some() {
            return vec![match error {
                LinkError::NoReply { .. } => {
                    Message::of(ids::NETWORK_SILENCE).with("settings", self.settings.description())
                }
                _ => error.message(),
            }];
        }
        let cause = self.console.borrow().cause.filter(|_| error.is_unanswered());
        let is_marked = self.settings.format == Format::MARKED && error.is_unanswered();
        let marked = is_marked.then(|| Message::of(ids::MARKED_UNANSWERED));
        [error.message()].into_iter().chain(marked.or(cause.map(|cause| cause.message()))).collect()
    }

    /// The same for a first contact, with what to try if the `expected` device is silent.
    pub fn explanation_expecting(&self, error: &LinkError, expected: Option<&Model>) -> Vec<Message> {
        let mut paragraphs = self.explanation(error);
        if error.is_unanswered() && self.settings.format != Format::MARKED {
            paragraphs.extend(expected.and_then(Model::silence_hint));
        }
        paragraphs
    }

    /// Turns to another unit, baud rate, format or place on the network.
    pub async fn switch_to(&mut self, settings: Settings) -> Result<(), LinkError> {
        if (Settings { unit: self.settings.unit, ..settings }) != self.settings {
            self.port.configure(settings).await?;
        }
        (self.settings, self.echoes, self.limits) = (settings, None, DeviceLimits::OF_MODULES);
        self.bound = None;
        let now = self.port.now();
        self.overdue.retain(|overdue| overdue.until > now);
        self.in_step = self.overdue.iter().all(|overdue| overdue.reply_start[0] != settings.unit);
        Ok(())
    }

    /// Over the network, a module tells what the master had no need to know.
    pub(crate) fn learn(&mut self, settings: Settings) {
        self.settings = settings;
    }

    /// Follows the same device to other settings.
    pub(crate) async fn move_to(&mut self, settings: Settings) -> Result<(), LinkError> {
        let (limits, bound) = (self.limits, self.bound.clone());
        self.switch_to(settings).await?;
        (self.limits, self.bound) = (limits, bound);
        Ok(())
    }

    /// Writes to no other module, until it turns to other settings.
    pub(crate) fn bind(&mut self, module: Fingerprint) {
        self.bound = Some((module, self.silences));
    }

    pub(crate) async fn check_module(&mut self) -> Result<(), LinkError> {
        let Some((module, _)) = self.bound.clone() else { return Ok(()) };
        if !module.matches(self).await? {
            return Err(LinkError::AnotherModuleAnswers);
        }
        self.bind(module);
        Ok(())
    }

    /// Within one procedure, nobody can change modules over without a request going unanswered.
    pub(crate) async fn check_module_after_silence(&mut self) -> Result<(), LinkError> {
        let is_in_doubt = self.bound.as_ref().is_some_and(|(_, seen_at)| *seen_at != self.silences);
        if is_in_doubt { self.check_module().await } else { Ok(()) }
    }

    /// Keeps to a model's dialect and limits, until it turns to other settings.
    pub fn talk_to(&mut self, model: &Model) {
        self.limits = DeviceLimits::of(model);
    }

    pub(crate) fn dialect(&self) -> Dialect {
        self.limits.dialect
    }

    fn reading(&self, first: Register, count: u16) -> Request {
        Request::read(self.settings.unit, first, count).answered_in(self.limits.dialect)
    }

    /// One try at whether anything is there. An exception is an answer too, and so is the other dialect.
    pub(crate) async fn ping(&mut self, turnaround: Duration) -> Result<(), LinkError> {
        match self.exchange_within(&self.reading(KNOCKED_AT, 1), turnaround).await {
            Ok(_) | Err(LinkError::Refused { .. }) => Ok(()),
            Err(LinkError::OtherDialect) => {
                let speaker = devices().find(|device| device.bus.dialect != self.limits.dialect);
                self.limits = speaker.map_or(DeviceLimits::OF_MODULES, DeviceLimits::of);
                Ok(())
            }
            Err(error) => Err(error),
        }
    }

    /// Two patient tries, which is far quicker than waiting for a read to fail.
    pub async fn is_silent(&mut self) -> Result<bool, LinkError> {
        for _ in 0..2 {
            match self.ping(TURNAROUND).await {
                Err(LinkError::NoReply { .. }) => {}
                Err(error) if !error.is_unanswered() || error.is_of_endpoint() => return Err(error),
                _ => return Ok(false),
            }
        }
        Ok(true)
    }

    /// Whether one request brings two sound replies, as when two modules take turns on the line.
    pub(crate) async fn is_answered_twice(&mut self) -> Result<bool, LinkError> {
        let request = self.reading(self.limits.probe.0, self.limits.probe.1.min(2));
        self.get_in_step(&request).await?;
        self.send(&request).await?;
        let end = self.port.now() + self.settings.wire_time(3 * request.reply_length) + QUICK_TURNAROUND;
        let mut received = Vec::new();
        while self.port.now() < end && received.len() < MAX_RECEIVED {
            received.extend(self.port.receive(end.saturating_sub(self.port.now())).await?);
        }
        self.console.borrow_mut().unasked(self.port.now(), &received);
        Ok(request.count_replies(&received) > 1)
    }

    /// A module may keep silent, or answer from its new address. Neither is an error.
    pub(crate) async fn broadcast(
        &mut self,
        register: Register,
        value: i16,
        then_wait: Duration,
    ) -> Result<(), LinkError> {
        self.send(&Request::write(0, register, &[value])).await?;
        self.pause(then_wait).await
    }

    /// Exactly `count` values, or an error. Blocks shrink until the device accepts them.
    pub async fn read(&mut self, first: Register, count: u16) -> Result<Vec<i16>, LinkError> {
        let mut values = Vec::new();
        while values.len() < count.into() {
            let done = values.len() as u16;
            let block = (count - done).min(self.limits.longest_read);
            match self.read_block(first.plus(done), block).await? {
                Some(more) => values.extend(more),
                None => self.limits.longest_read = block / 2,
            }
        }
        Ok(values)
    }

    pub async fn read_one(&mut self, register: Register) -> Result<i16, LinkError> {
        Ok(self.read(register, 1).await?[0])
    }

    /// Writes one coil, or a run of holding registers. A lost acknowledgement is settled by reading back.
    pub async fn write(&mut self, first: Register, values: &[i16]) -> Result<(), LinkError> {
        self.write_if(first, values, async |_| Ok(())).await
    }

    /// The same, with a check before each try.
    pub(crate) async fn write_if(
        &mut self,
        first: Register,
        values: &[i16],
        mut check: impl AsyncFnMut(&mut Self) -> Result<(), LinkError>,
    ) -> Result<(), LinkError> {
        let longest = if self.settings.is_over(Carrier::Http) { 1 } else { self.limits.longest_write };
        for (block, offset) in values.chunks(longest).zip((0..).step_by(longest)) {
            let first = first.plus(offset);
            for tries in 1.. {
                check(self).await?;
                if self.write_once(first, block).await?
                    || self.read(first, block.len() as u16).await? == block
                {
                    break;
                } else if tries == 2 * TRIES {
                    return Err(LinkError::NotStored { register: first });
                }
            }
        }
        Ok(())
    }

    /// For commands, which must not be repeated blindly. Says whether the write was acknowledged.
    pub(crate) async fn write_once(&mut self, first: Register, values: &[i16]) -> Result<bool, LinkError> {
        let request = Request::write(self.settings.unit, first, values).answered_in(self.limits.dialect);
        // The echo of a single write equals its acknowledgement, so only a read can show an echo.
        self.in_step &= self.echoes.is_some();
        self.check_module_after_silence().await?;
        self.get_in_step(&request).await?;
        match self.exchange(&request).await {
            // It may yet be carried out, so it counts as lost and not as refused.
            Err(LinkError::Refused { code: ACKNOWLEDGE, .. }) => {
                self.pause(BUSY_PAUSES[1]).await.map(|()| false)
            }
            Err(error) if error.is_unanswered() => Ok(false),
            result => result.map(|_| true),
        }
    }

    /// The same for a command that silences the module for a moment. It returns as soon as the module
    /// answers again, and not after a whole time-out.
    pub(crate) async fn write_to_silence(
        &mut self,
        first: Register,
        values: &[i16],
    ) -> Result<bool, LinkError> {
        if self.settings.via.is_some() || self.echoes.is_none() {
            return self.write_once(first, values).await;
        }
        let request = Request::write(self.settings.unit, first, values).answered_in(self.limits.dialect);
        self.check_module_after_silence().await?;
        self.get_in_step(&request).await?;
        match self.exchange_within(&request, QUICK_TURNAROUND).await {
            Err(LinkError::Refused { code: BUSY, .. }) => return self.write_once(first, values).await,
            Err(error) if error.is_unanswered() || error.is_busy() => {}
            result => return result.map(|_| true),
        }
        let (probed, longest) = self.limits.probe;
        for count in SHORTEST_QUICK_PROBE..=longest {
            let probe = self.reading(probed, count);
            if self.overdue_until(&probe).is_some() {
                continue;
            }
            match self.exchange_within(&probe, QUICK_TURNAROUND).await {
                Ok(_) => self.in_step = true,
                Err(error) if error.is_unanswered() => continue,
                Err(LinkError::Refused { .. }) => {}
                Err(error) => return Err(error),
            }
            break;
        }
        Ok(false)
    }

    /// Lets time pass, and drops whatever arrives meanwhile.
    pub(crate) async fn pause(&mut self, time: Duration) -> Result<(), LinkError> {
        let end = self.port.now() + time;
        loop {
            let unasked = match self.port.receive(end.saturating_sub(self.port.now())).await {
                // A connection that ends while nothing is asked is made again by the next request.
                Err(error) if error.is_unanswered() => Vec::new(),
                unasked => unasked?,
            };
            if !unasked.is_empty() {
                self.console.borrow_mut().unasked(self.port.now(), &unasked);
            }
            if self.port.now() >= end {
                return Ok(());
            }
        }
    }

    /// `None` if the device answers, but not to a read of this length.
    async fn read_block(&mut self, first: Register, count: u16) -> Result<Option<Vec<i16>>, LinkError> {
        let request = self.reading(first, count);
        self.get_in_step(&request).await?;
        let start = self.port.now();
        let mut tries = 0;
        loop {
            tries += 1;
            // A late reply to an earlier try answers this one just as well.
            let error = match self.exchange(&request).await {
                Ok(values) => return Ok(Some(values)),
                Err(LinkError::Refused { code: ILLEGAL_VALUE, .. }) if count > 1 => return Ok(None),
                Err(error) if error.is_unanswered() => error,
                Err(error) => return Err(error),
            };
            if tries == TRIES && count > SHORT_READ {
                return self.get_in_step(&request).await.map(|()| None);
            } else if self.is_out_of_patience(start, tries) {
                return Err(error);
            }
        }
    }

    fn is_out_of_patience(&self, start: Duration, tries: usize) -> bool {
        tries >= TRIES && (self.echoes.is_none() || self.port.now() - start > PATIENCE)
    }

    /// Makes sure that no overdue reply can be taken for the answer to `next`.
    ///
    /// A module answers in order, so the answer to a read of a new length comes after all of them.
    /// In case a gateway does not, a reply shaped like the next one is also waited out.
    async fn get_in_step(&mut self, next: &Request) -> Result<(), LinkError> {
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

    fn overdue_until(&self, request: &Request) -> Option<Duration> {
        let alike = self.overdue.iter().filter(|overdue| overdue.reply_start == request.reply_start);
        alike.map(|overdue| overdue.until).max()
    }

    async fn send(&mut self, request: &Request) -> Result<(), LinkError> {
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
    async fn exchange(&mut self, request: &Request) -> Result<Vec<i16>, LinkError> {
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
    async fn exchange_within(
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
