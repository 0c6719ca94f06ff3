//! An expression as text, for one that is not in the source as it stands: a block's, with its holes filled.

use super::{
    ast::{Argument, Block, Expr, ExprKind, Hole, plain},
    literal::{show_duration, show_time_of_day},
};

impl Expr {
    pub fn show(&self) -> String {
        match &self.kind {
            ExprKind::Number(number) => number.to_string(),
            ExprKind::Duration(milliseconds) => show_duration(*milliseconds),
            ExprKind::TimeOfDay(time) => show_time_of_day(*time),
            ExprKind::Quantity(word, unit) => unit.literal(*word),
            ExprKind::Register(register) => register.to_string(),
            ExprKind::Name(name) => plain(name).to_owned(),
            ExprKind::Member(owner, member) => format!("{}.{}", owner.as_operand(), member.text),
            ExprKind::During(periods) => {
                format!("during {}", periods.iter().map(Self::show).collect::<Vec<_>>().join(" "))
            }
            ExprKind::Indexed(space, index) => format!("{}[{}]", space.prefix(), index.show()),
            ExprKind::Unary("!", operand) => format!("not {}", operand.as_operand()),
            ExprKind::Unary("day", days) => format!("day {}", days.show()),
            ExprKind::Unary(operator, operand) => format!("{operator}{}", operand.as_operand()),
            ExprKind::Binary(operator, left, right) => {
                let operator = match *operator {
                    "&&" => " and ".to_owned(),
                    "||" => " or ".to_owned(),
                    ".." | "@" => (*operator).to_owned(),
                    _ => format!(" {operator} "),
                };
                format!("{}{operator}{}", left.as_operand(), right.as_operand())
            }
            ExprKind::Call(call) => {
                let arguments: Vec<_> = call.arguments.iter().map(Argument::show).collect();
                format!("{}({})", plain(&call.name.text), arguments.join(", "))
            }
        }
    }

    fn as_operand(&self) -> String {
        match self.kind {
            ExprKind::Binary(..) | ExprKind::During(_) | ExprKind::Unary("!", _) => {
                format!("({})", self.show())
            }
            _ => self.show(),
        }
    }
}

impl Block {
    /// Such as `warm(load: output, band: temperature = 1°C)`.
    pub fn signature(&self) -> String {
        format!("{}({})", self.name.text, self.holes.iter().map(Hole::show).collect::<Vec<_>>().join(", "))
    }
}

impl Hole {
    pub fn show(&self) -> String {
        let default = self.default.as_ref().map_or(String::new(), |it| format!(" = {}", it.show()));
        format!("{}: {}{default}", self.name.text, <&str>::from(self.kind))
    }
}

impl Argument {
    fn show(&self) -> String {
        match &self.label {
            Some(label) => format!("{}: {}", label.text, self.value.show()),
            None => self.value.show(),
        }
    }
}
