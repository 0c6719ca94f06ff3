//! A draft owns its register list, and otherwise is what `analyse` gives.

use scenarist_catalog::{Model, Space};
use scenarist_lang::{analyse, analyse_draft, compile, decode, draft_model_of};

const LISTED: &str = "model modbus
register HR40000 \"Set point\" scale 0.1 unit \"°C\"
register Co3 \"Pump\"
let pump = Co3
setting HR40000 = 215
never pump && HR40000 > 900
test \"t\" {
  set Co3 = 1
  expect pump == 1
}
";

fn list_of(model: &Model) -> Vec<String> {
    model.listed().map(|listed| listed.register.to_string()).collect()
}

#[test]
fn a_draft_knows_the_listed_registers_and_no_others() {
    let draft = analyse_draft(LISTED);
    assert_eq!(draft.compiled.diagnostics, []);
    assert_eq!(list_of(draft.model()), ["HR40000", "Co3"]);
    assert_eq!(draft.register("pump"), Ok(Space::Coil.at(3)));
    assert!(draft.register("Co4").is_err() && draft.hover(LISTED.rfind("Co3").unwrap()).is_some());
    assert_eq!(draft.compiled.telling_registers(), [Space::Coil.at(3), Space::Holding.at(40000)]);
    assert!(decode(draft.compiled.program.as_ref().unwrap()).contains("register Co3 \"Pump\""));
    for wrong in ["setting HR1 = 1", "never Co4", "test \"u\" { set Co4 = 1 }"] {
        assert_eq!(analyse_draft(&format!("{LISTED}{wrong}")).compiled.program, None, "{wrong}");
    }
}

#[test]
fn only_what_outlasts_the_editor_keeps_the_list() {
    let draft = analyse_draft(LISTED).compiled;
    assert!(
        list_of(draft.model).is_empty() && list_of(draft_model_of(LISTED).unwrap().as_static()).is_empty()
    );
    let whole = compile(LISTED);
    assert_eq!(draft.program, whole.program);
    for model in [whole.model, whole.program.unwrap().model, draft.contents().unwrap().program.model] {
        assert_eq!(list_of(model), ["HR40000", "Co3"]);
        assert!(std::ptr::eq(model, analyse(LISTED).compiled.model), "it is kept once");
    }
}
