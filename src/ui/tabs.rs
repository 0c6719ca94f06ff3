use leptos::prelude::*;

#[component]
pub fn Tab<T: Copy + PartialEq + Send + Sync + 'static>(
    shown: RwSignal<T>,
    tab: T,
    children: Children,
) -> impl IntoView {
    view! {
        <button role="tab" aria-selected=move || (shown.get() == tab).to_string() on:click=move |_| shown.set(tab)>
            {children()}
        </button>
    }
}
