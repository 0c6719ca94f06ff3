use scenarist_lang::Problem;
use scenarist_text::Explain;

/// Its topic in the help. `browser/help/problems.json` says where each leads.
pub fn problem_topic(problem: &Problem) -> String {
    match problem {
        Problem::InBlock { cause, .. } => problem_topic(cause),
        Problem::Guess { guess } => format!("problem/guess.{guess}"),
        _ => format!("problem/{}", problem.message().id()),
    }
}
