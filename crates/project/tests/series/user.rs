//! Someone who connects as the page and the command line do, and says yes to everything.

use std::rc::Rc;

use scenarist_catalog::Model;
use scenarist_link::{
    LinkError, Master, Plan, Port, Progress, Session, Settings, Store, follow_cut_move, identify,
};
use scenarist_project::{Mismatch, Question, Shell};

pub struct User<'a, P> {
    pub session: &'a mut Session<P>,
    /// What happens while the preview is open.
    pub meanwhile: &'a dyn Fn(),
}

pub async fn connect<P: Port>(
    mut port: P,
    place: Settings,
    model: &'static Model,
    store: Rc<dyn Store>,
) -> Result<Session<P>, LinkError> {
    port.configure(place).await?;
    let mut master = Master::new(port, place);
    follow_cut_move(&mut master, &*store).await?;
    let module = identify(&mut master).await?.settle(Some(model))?;
    let mut session = Session::open(master, module, store).await.map_err(|(error, _)| error)?;
    session.pending_notice().await?;
    Ok(session)
}

impl<P: Port> Shell for User<'_, P> {
    type Port = P;

    async fn lend<T>(
        &mut self,
        work: impl AsyncFnOnce(&mut Session<P>, &mut dyn FnMut(Progress)) -> T,
    ) -> Option<T> {
        Some(work(self.session, &mut |_| ()).await)
    }

    async fn ask(&mut self, _: Question) -> Option<bool> {
        Some(true)
    }

    async fn accepts(&mut self, _: &Plan, _: Option<Mismatch>) -> bool {
        (self.meanwhile)();
        true
    }
}
