use leptos::prelude::*;
use scenarist_catalog::Register;
use scenarist_text::shown_name;

#[component]
pub fn Label(register: Register, name: Memo<Option<String>>) -> impl IntoView {
    let name = move || name.read().as_deref().map(shown_name);
    view! {
        <span class="register">{register.to_string()}</span>
        <span class="name" title=name>{name}</span>
    }
}
