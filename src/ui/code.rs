use leptos::prelude::*;

/// A line in the editor's colours.
#[component]
pub fn Code(#[prop(into)] line: String) -> impl IntoView {
    let mut end = 0;
    let tokens = scenarist_lang::highlight(&line).into_iter().map(|(span, highlight)| {
        let with_space = line[std::mem::replace(&mut end, span.end)..span.end].to_owned();
        view! { <span class=format!("code-{}", <&str>::from(highlight))>{with_space}</span> }
    });
    view! { <code>{tokens.collect_view()}</code> }
}
