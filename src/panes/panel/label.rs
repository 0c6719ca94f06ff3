use leptos::prelude::*;
use scenarist_catalog::Register;

#[component]
pub fn Label(register: Register, name: Memo<Option<String>>) -> impl IntoView {
    view! {
        <span class="register">{register.to_string()}</span>
        <span class="name" title=name>{name}</span>
    }
}
