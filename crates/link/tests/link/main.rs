//! The master against a virtual module, in virtual time.

mod bus;
mod faults;
mod models;
mod uploads;

use scenarist_link::{Aftermath, LinkError, Notice, Stage};
use scenarist_text::Message;
use strum::VariantNames;

#[test]
fn every_error_notice_and_stage_has_a_text() {
    for id in [LinkError::VARIANTS, Aftermath::VARIANTS, Notice::VARIANTS, Stage::VARIANTS].concat() {
        assert!(Message::new(id).is_translated(), "{id}");
    }
}
