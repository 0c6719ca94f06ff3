//! Adding, changing and removing a widget.

use leptos::prelude::*;
use scenarist_catalog::{ModelRef, Register};
use scenarist_project::{BuiltModule, Id, Kind, Widget, WidgetError, parse_quantity};
use scenarist_text::{Explain, Message, ids};

use crate::{
    state::board::Board,
    ui::{
        fields::{as_typed, choice, field, fields, paragraph},
        words::text,
    },
};

type Placed = (Id, usize, Widget);

/// A widget as it stands in the form.
#[derive(Clone, Copy, Default)]
struct Draft {
    module: RwSignal<usize>,
    kind: RwSignal<usize>,
    size: RwSignal<usize>,
    position: RwSignal<usize>,
    register: RwSignal<String>,
    name: RwSignal<String>,
    range: [RwSignal<String>; 2],
    suffix: RwSignal<String>,
    colour: RwSignal<String>,
}

impl Draft {
    fn take(self, widget: Widget) {
        self.kind.set(widget.kind as usize);
        self.size.set(usize::from(widget.size.clamp(1, *Widget::SIZES.end()) - 1));
        self.range.iter().zip(widget.range).for_each(|(typed, bound)| typed.set(bound.to_string()));
        self.name.set(widget.name);
        self.suffix.set(widget.suffix);
        self.colour.set(widget.colour);
    }

    /// A register, or the name that the module's program has for one.
    fn binding(self, module: &BuiltModule) -> Result<(ModelRef, Register, Option<String>), WidgetError> {
        let (typed, names) = (self.register.get(), &module.compiled().names);
        let named = names.iter().find(|(name, _)| name == typed.trim()).map(|&(_, register)| register);
        let register = named
            .or(typed.trim().parse().ok())
            .ok_or(WidgetError::WidgetHasNoRegister { register: typed })?;
        let first_name = module.compiled().name_of(register).map(str::to_owned);
        let name = named.map(|_| self.register.read().trim().to_owned()).or(first_name);
        Ok((module.entry.model_ref().ok_or(WidgetError::WidgetHasNoModel)?, register, name))
    }

    fn read(self, module: &BuiltModule) -> Result<Widget, WidgetError> {
        let (model, register, name) = self.binding(module)?;
        let widget = Widget {
            place: 0,
            kind: Kind::ALL[self.kind.get()],
            name: Some(self.name.get().trim().to_owned())
                .filter(|name| !name.is_empty())
                .unwrap_or(register.to_string()),
            register,
            variable: name.filter(|name| name == self.register.read().trim()),
            range: self.range.map(|typed| parse_quantity(&typed.read()).unwrap_or(f64::NAN)),
            suffix: self.suffix.get(),
            size: self.size.get() as u8 + 1,
            colour: self.colour.get(),
        };
        widget.scale_in(Some(&model), Some(module.compiled())).map(|_| widget)
    }
}

pub async fn edit_widget(board: Board, old: Option<Placed>) {
    let (store, dialogs, draft) = (board.store(), board.bus.dialogs, Draft::default());
    let project = store.project.get_untracked();
    if project.modules.is_empty() {
        return dialogs.tell(Message::of(ids::ADD_WIDGET), vec![Message::of(ids::WIDGET_NEEDS_MODULE)]).await;
    }
    let (widgets, is_new) = (project.widgets(), old.is_none());
    let owner = old.as_ref().map(|old| old.0).or(board.bus.document.module.get_untracked());
    draft.module.set(project.modules.keys().position(|&id| Some(id) == owner).unwrap_or_default());
    draft.position.set(widgets.iter().position(|it| Some(it) == old.as_ref()).unwrap_or(widgets.len()));
    draft.colour.set(Widget::USUAL_COLOUR.to_owned());
    if let Some((.., widget)) = old.clone() {
        draft.register.set(widget.variable.clone().unwrap_or_else(|| widget.register.to_string()));
        draft.take(widget);
    }
    let (modules, places) = (
        StoredValue::new(store.building.get_untracked().modules.clone()),
        widgets.len() + usize::from(is_new),
    );
    let module = move || modules.read_value()[draft.module.get()].clone();
    let suggest = move || {
        let (model, register, name) = draft.binding(&module()).ok().filter(|_| is_new)?;
        let mut widget = Widget::suggested(&model, register, text)?;
        if name.as_deref() == Some(draft.register.read().trim()) {
            widget = widget.fitted(module().compiled());
        }
        untrack(|| {
            draft.take(Widget {
                name: name.unwrap_or(widget.name.clone()),
                colour: draft.colour.get(),
                ..widget
            })
        });
        Some(())
    };
    let body = move || {
        Effect::new(move || _ = suggest());
        let names = modules.read_value().iter().map(|module| as_typed(module.name())).collect();
        let sizes = Widget::SIZES.map(|size| Message::of(ids::WIDGET_SIZE_NAME).with("size", size)).collect();
        let positions = (1..=places).map(|place| as_typed(place.to_string())).collect();
        vec![
            fields(vec![
                choice(ids::WIDGET_MODULE, names, draft.module),
                field(ids::WIDGET_REGISTER, "text", draft.register),
            ]),
            fields(vec![
                choice(ids::WIDGET_KIND, Kind::ALL.map(Kind::title).to_vec(), draft.kind),
                field(ids::WIDGET_NAME, "text", draft.name),
            ]),
            fields(vec![
                field(ids::WIDGET_LOW, "text", draft.range[0]),
                field(ids::WIDGET_HIGH, "text", draft.range[1]),
                field(ids::WIDGET_SUFFIX, "text", draft.suffix),
            ]),
            paragraph("note", Message::of(ids::WIDGET_NOTE)),
            fields(vec![
                choice(ids::WIDGET_SIZE, sizes, draft.size),
                field(ids::WIDGET_COLOUR, "color", draft.colour),
                choice(ids::WIDGET_POSITION, positions, draft.position),
            ]),
        ]
    };
    let read = move || {
        let module = module();
        Ok((module.id, draft.position.get(), draft.read(&module).map_err(|why| why.message())?))
    };
    if let Some(new) =
        dialogs.fill(if is_new { ids::ADD_WIDGET } else { ids::EDIT_WIDGET }, ids::OK, body, read).await
    {
        store.pin_parameters(new.0);
        store.change(|project| project.replace_widget(old.as_ref(), Some(new)));
    }
}

pub fn remove_widget(board: Board, old: Placed) {
    let position =
        board.tiles.read_untracked().iter().position(|tile| tile.placed == old).unwrap_or_default();
    board.store().change(|project| project.replace_widget(Some(&old), None));
    board.removed.write_value().push((old.0, position, old.2));
    offer_last_removed(board);
}

/// Putting one back offers the one before it.
fn offer_last_removed(board: Board) {
    let (store, project) = (board.store(), board.store().id());
    let Some((.., widget)) = board.removed.read_value().last().cloned() else { return };
    let news = Message::of(ids::WIDGET_REMOVED).with("name", widget.name);
    board.bus.dialogs.offer(vec![news], ids::UNDO_REMOVAL, move || {
        if store.id() == project {
            let last = board.removed.write_value().pop();
            store.change(|project| project.replace_widget(None, last));
            offer_last_removed(board);
        }
    });
}
