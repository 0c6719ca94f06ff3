//! What has passed on the bus, and what it suggests when things go wrong.

use std::{
    collections::{BTreeSet, VecDeque},
    sync::LazyLock,
    time::Duration,
};

use scenarist_catalog::{Register, models};
use scenarist_text::{Explain, Language};
use serde::Serialize;

use crate::{
    Settings,
    frame::{Answer, CRC_LENGTH, Findings, Request, holds_request},
};

/// Minutes of polling, and a bound on memory.
const MOST_FRAMES: usize = 5000;
const LONGEST_FRAME: usize = 512;
/// How long after a request for a password stray bytes may be its reply.
const SECRET_LINGERS: Duration = Duration::from_secs(10);

/// Of all models, because frames pass before the model is known.
static SECRETS: LazyLock<BTreeSet<Register>> = LazyLock::new(|| {
    let registers = models().flat_map(|model| model.registers.all());
    registers.filter(|(_, info)| info.secret).map(|(register, _)| register).collect()
});

#[derive(Default)]
pub struct Console {
    pub frames: VecDeque<Frame>,
    pub counts: Counts,
    /// The likeliest reason for the latest failure.
    pub cause: Option<Cause>,
    /// The settings of the latest request.
    settings: Settings,
    secret_until: Duration,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    /// Rises by one with each frame.
    pub number: usize,
    pub time: Duration,
    /// Empty where they may hold a login or a password.
    pub bytes: Vec<u8>,
    pub meaning: Meaning,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(tag = "id", rename = "bus-counts")]
pub struct Counts {
    pub requests: usize,
    pub silences: usize,
    pub garbled: usize,
    pub exceptions: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Meaning {
    FrameRead { unit: u8, register: Register, count: usize },
    FrameWrite { unit: u8, register: Register, count: usize },
    FrameValues { count: usize },
    FrameAcknowledged,
    FrameException { code: u8 },
    FrameSilence,
    FrameUnusable,
    FrameUnasked,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, strum::VariantNames)]
#[serde(tag = "id", rename_all = "kebab-case")]
#[strum(serialize_all = "kebab-case")]
pub enum Cause {
    LikelyWiring,
    LikelyBaudRate,
    LikelyUnit,
    LikelySharedAddress,
    LikelySecondMaster,
    LikelyEcho,
}

impl Explain for Counts {}
impl Explain for Meaning {}
impl Explain for Cause {}

impl Frame {
    pub fn is_sent(&self) -> bool {
        matches!(self.meaning, Meaning::FrameRead { .. } | Meaning::FrameWrite { .. })
    }

    pub fn is_trouble(&self) -> bool {
        !self.is_sent() && !matches!(self.meaning, Meaning::FrameValues { .. } | Meaning::FrameAcknowledged)
    }

    pub fn hex(&self) -> String {
        self.bytes.iter().map(|byte| format!("{byte:02X}")).collect::<Vec<_>>().join(" ")
    }
}

impl Console {
    /// One frame a line, with tabs between seconds, direction, meaning and bytes.
    pub fn export(&self, language: Language) -> String {
        let frames = self.frames.iter().map(|frame| {
            let (seconds, direction) = (frame.time.as_secs_f64(), if frame.is_sent() { "TX" } else { "RX" });
            format!(
                "{seconds:.3}\t{direction}\t{}\t{}\n",
                frame.meaning.message().text(language),
                frame.hex()
            )
        });
        format!("# {}\n{}", self.counts.message().text(language), frames.collect::<String>())
    }

    pub(crate) fn sent(&mut self, time: Duration, request: &Request, settings: Settings) {
        self.settings = settings;
        if is_secret(request) {
            self.secret_until = time + SECRET_LINGERS;
        }
        let (unit, register, count) = (request.bytes[0], request.first, request.count);
        self.counts.requests += 1;
        let meaning = if request.is_read() {
            Meaning::FrameRead { unit, register, count }
        } else {
            Meaning::FrameWrite { unit, register, count }
        };
        self.push(time, if is_secret(request) { &[] } else { &request.bytes }, meaning);
    }

    pub(crate) fn unasked(&mut self, time: Duration, bytes: &[u8]) {
        self.push(time, if time < self.secret_until { &[] } else { bytes }, Meaning::FrameUnasked);
    }

    pub(crate) fn heard(
        &mut self,
        time: Duration,
        request: &Request,
        bytes: &[u8],
        findings: &Findings,
        has_answered: bool,
    ) {
        // A restart and a broadcast are meant to go unanswered, so only reads give a cause.
        if findings.answer.is_none() && request.is_read() && self.settings.via.is_none() {
            self.cause = Some(self.diagnose(request, bytes, findings, has_answered));
        }
        let (count, meaning) = match &findings.answer {
            Some(Answer::Values(values)) if request.is_read() => {
                (None, Meaning::FrameValues { count: values.len() })
            }
            Some(Answer::Values(_)) => (None, Meaning::FrameAcknowledged),
            Some(Answer::Exception(code)) => {
                (Some(&mut self.counts.exceptions), Meaning::FrameException { code: *code })
            }
            None if bytes.is_empty() || bytes == request.bytes => {
                (Some(&mut self.counts.silences), Meaning::FrameSilence)
            }
            None => (Some(&mut self.counts.garbled), Meaning::FrameUnusable),
        };
        count.into_iter().for_each(|count| *count += 1);
        let is_only_answer = findings.answer.is_some() && bytes.len() == request.reply_length;
        let is_hidden = is_secret(request) || (time < self.secret_until && !is_only_answer);
        self.push(time, if is_hidden { &[] } else { bytes }, meaning);
    }

    fn diagnose(&self, request: &Request, bytes: &[u8], findings: &Findings, has_answered: bool) -> Cause {
        let reply = bytes.strip_prefix(&request.bytes[..]).unwrap_or(bytes);
        let mut lately =
            self.frames.iter().rev().take(20).filter(|frame| frame.meaning == Meaning::FrameUnasked);
        // Two modules start their replies alike, and then talk over each other for the whole length.
        let collided = reply.starts_with(&request.bytes[..2]) && reply.len() >= request.reply_length;
        match findings {
            _ if holds_request(reply) || lately.any(|frame| holds_request(&frame.bytes)) => {
                Cause::LikelySecondMaster
            }
            Findings { wrong_shape: true, .. } => Cause::LikelySecondMaster,
            Findings { other_unit: Some(_), .. } => Cause::LikelyUnit,
            Findings { noise: true, .. } if collided => Cause::LikelySharedAddress,
            _ if has_answered => Cause::LikelyWiring,
            Findings { noise: true, .. } => Cause::LikelyBaudRate,
            Findings { echo: true, .. } => Cause::LikelyEcho,
            _ => Cause::LikelyUnit,
        }
    }

    fn push(&mut self, time: Duration, bytes: &[u8], meaning: Meaning) {
        // Modbus TCP and HTTP have no CRC. The one that the master sees was never on a wire.
        let length =
            if self.settings.is_rtu() { bytes.len() } else { bytes.len().saturating_sub(CRC_LENGTH) };
        let number = self.frames.back().map_or(0, |last| last.number + 1);
        if self.frames.len() == MOST_FRAMES {
            self.frames.pop_front();
        }
        self.frames.push_back(Frame {
            number,
            time,
            bytes: bytes[..length.min(LONGEST_FRAME)].to_vec(),
            meaning,
        });
    }
}

fn is_secret(request: &Request) -> bool {
    (0..request.count as u16).any(|offset| SECRETS.contains(&request.first.plus(offset)))
}
