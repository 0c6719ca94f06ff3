use scenarist_catalog::Program;
use scenarist_lang::Compiled;
use scenarist_sim::{Outcome, run_test};

fn compile(model: &str, source: &str) -> (Program, Compiled) {
    let compiled = scenarist_lang::compile(&format!("model {model}; {source}"));
    (compiled.program.clone().unwrap_or_else(|| panic!("{source}: {:?}", compiled.diagnostics)), compiled)
}

pub fn program(model: &str, source: &str) -> Program {
    compile(model, source).0
}

/// Runs the tests in a source.
pub fn passes(model: &str, source: &str) {
    let (program, compiled) = compile(model, source);
    assert!(!compiled.tests.is_empty());
    for test in &compiled.tests {
        assert_eq!(run_test(&program, test), Outcome::Passed, "{model}: {}", test.name);
    }
}
