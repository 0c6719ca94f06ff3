//! Expected problems are written in the source: `«…»` is the place, and the comment names the problem.

use scenarist_lang::{Lines, compile};
use scenarist_text::{Explain, Language};

#[track_caller]
pub fn check(marked: &str) {
    let source = marked.replace(['«', '»'], "");
    let mut expected = Vec::new();
    for (line, number) in marked.lines().zip(1..) {
        let places = line.split('«').skip(1).map(|rest| rest.split('»').next().unwrap_or_default());
        let ids = line.split_once("# ").map_or("", |(_, ids)| ids).split(' ');
        expected.extend(places.zip(ids).map(|(place, id)| (number, place.to_owned(), id.to_owned())));
    }
    let lines = Lines::new(&source);
    let found = compile(&source).diagnostics.into_iter().map(|diagnostic| {
        let message = diagnostic.problem.message();
        for language in Language::ALL {
            let text = message.text(language) + &message.hint(language).expect("a hint");
            assert!(!text.contains("{$"), "a variable is missing in {text}");
        }
        (
            lines.line(diagnostic.span.start),
            source[diagnostic.span.range()].to_owned(),
            message.id().to_owned(),
        )
    });
    assert_eq!(found.collect::<Vec<_>>(), expected);
}
