use leptos::prelude::*;
use scenarist_text::ids;

use crate::ui::words::t;

/// Beside a backup that may be no whole program.
pub fn doubtful_mark() -> impl IntoView {
    view! { <span class="mark warn" title=t(ids::BACKUP_IS_DOUBTFUL)>{t(ids::DOUBTFUL_MARK)}</span> }
}
