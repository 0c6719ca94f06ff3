//! Controls that show a value which changes by itself, and in which the user enters a new one.

use leptos::{
    attr::Attribute,
    ev::{self, on},
    html,
    prelude::*,
    tachys::html::node_ref::node_ref,
};

use crate::browser::dom;

/// Makes a text box follow `text`, which is `None` while the box holds the user's own.
///
/// A new value never changes what the next key does: a selected text stays selected, and one in which the user has put
/// the cursor waits until they leave.
pub fn live_field(text: impl Fn() -> Option<String> + 'static) -> impl Attribute {
    let (field, left) = (NodeRef::<html::Input>::new(), Trigger::new());
    // The focus alone does not say so, since a closing dialog hands it back.
    let has_cursor = StoredValue::new(false);
    let set_cursor = move |has| _ = has_cursor.try_set_value(has);
    Effect::new(move |was_edited: Option<bool>| {
        left.track();
        let Some(text) = text() else { return true };
        match field.get() {
            Some(field) if was_edited == Some(true) => {
                set_cursor(false);
                dom::replace_text(&field, &text);
            }
            Some(field) => dom::refresh_text(&field, &text, has_cursor.get_value()),
            None => {}
        }
        false
    });
    let leave = move |_| {
        set_cursor(false);
        left.notify();
    };
    (
        node_ref(field),
        on(ev::pointerdown, move |_| set_cursor(true)),
        on(ev::keydown, move |_| set_cursor(true)),
        on(ev::blur, leave),
    )
}

/// Where the user holds a slider, so that a new value does not pull it away.
#[derive(Clone, Copy, Default)]
pub struct Grip(StoredValue<Option<String>>);

impl Grip {
    pub fn hold(self, position: String) {
        self.0.set_value(Some(position));
    }

    pub fn release(self) {
        self.0.try_set_value(None);
    }

    pub fn position_or(self, present: String) -> String {
        self.0.get_value().unwrap_or(present)
    }
}
