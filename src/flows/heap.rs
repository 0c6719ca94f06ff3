use std::pin::Pin;

/// A task on the bus is large. An unoptimised build would keep room on the stack for all of them at once, and run out.
pub fn on_heap<F: Future>(task: impl FnOnce() -> F) -> Pin<Box<F>> {
    Box::pin(task())
}
